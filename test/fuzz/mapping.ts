// What mapping to cells does to a netlist: xors are built from nands, and gates are packed into look-up tables.
import type { Random } from '../../src/base/math/random.js';
import { and, bit, cat, constant, folder, input, not, or, shr, type Term } from './term.js';
import { tabulate } from './truth.js';

const isGate = ({ op, width }: Term): boolean => width === 1 && ['and', 'or', 'xor', 'not'].includes(op);
const nand = (a: Term, b: Term): Term => not(and(a, b));

export function mapToCells(root: Term, random: Random): Term {
  const useTables = random.below(2) === 0;
  return folder<Term>((term, args) => {
    const gate = { ...term, args };
    if (!isGate(gate) || args.length < 2 || random.below(3) === 0) return args.length === 0 ? term : gate;
    if (useTables) return asTable(gate);
    const [a, b] = args;
    if (gate.op !== 'xor') return gate;
    return random.below(2) === 0 ? nand(nand(a, nand(a, b)), nand(b, nand(a, b))) : and(or(a, b), nand(a, b));
  })(root);
}

/** A gate and the gates that it reads, as one table. */
function asTable(gate: Term): Term {
  const leaves = gate.args.flatMap((arg) => (isGate(arg) ? arg.args : [arg]));
  const row = input('r', leaves.length);
  let used = 0;
  const free = (): Term => bit(row, used++);
  const model = {
    ...gate,
    args: gate.args.map((arg) => (isGate(arg) ? { ...arg, args: arg.args.map(free) } : free())),
  };
  const { column } = tabulate([model]);
  const contents = column(model).reduce((bits, value, i) => bits | (value << column(row)[i]), 0);
  return bit(shr(constant(contents, 2 ** leaves.length), cat(...leaves)), 0);
}
