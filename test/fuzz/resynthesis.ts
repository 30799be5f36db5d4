// What synthesis does to a netlist: a gate is made anew from other signals, wherever the result is the same.
// That blurs the boundaries of adders. A replacement that is wrong on an input or two is the hardest bug to see.
import type { Random } from '../../src/base/math/random.js';
import { and, not, or, replacer, subterms, xor, type Term } from './term.js';
import { tabulate } from './truth.js';

const NEIGHBOURS = 14;
const TRIES = 12;
const FORMS: [build: (a: Term, b: Term) => Term, table: number][] = [
  [and, 0b1000],
  [or, 0b1110],
  [xor, 0b0110],
  [(a, b) => and(a, not(b)), 0b0010],
  [(a, b) => or(a, not(b)), 0b1011],
];

/** Replaces up to `count` gates, each by one that differs from it on `mostWrong` inputs at most, and on some if that allows any. */
export function resynthesise(root: Term, random: Random, count: number, mostWrong = 0): Term {
  const { column } = tabulate([root]);
  let result = root;
  for (let tries = count * TRIES, done = 0; tries > 0 && done < count; tries--) {
    const gates = subterms([result]).filter(({ op, width }) => width === 1 && ['and', 'or', 'xor'].includes(op));
    if (gates.length === 0) break;
    // Late gates are those of the final adder.
    const gate = gates[Math.max(random.below(gates.length), random.below(gates.length))];
    const near = below(gate);
    const candidates = near
      .flatMap((a) =>
        near.flatMap((b) =>
          FORMS.filter(([, table]) => {
            const wrong = wrongRows(column(gate), table, column(a), column(b), mostWrong);
            return a !== b && wrong <= mostWrong && wrong >= Math.min(1, mostWrong);
          }).map(([build]) => build(a, b)),
        ),
      )
      .filter(({ op, args }) => op !== gate.op || !args.every((arg) => gate.args.includes(arg)));
    if (candidates.length === 0) continue;
    result = replacer(gate, random.pick(candidates))(result);
    done++;
  }
  return result;
}

/** The nearest bits that the gate depends on. */
function below(gate: Term): Term[] {
  const near = new Set(gate.args);
  for (const term of near) for (const arg of term.args) if (arg.width === 1 && near.size < NEIGHBOURS) near.add(arg);
  return [...near];
}

/** Counts no further than one past `most`. */
function wrongRows(wanted: Int32Array, table: number, a: Int32Array, b: Int32Array, most: number): number {
  let wrong = 0;
  for (let row = wanted.length - 1; row >= 0 && wrong <= most; row--)
    wrong += ((table >> (a[row] + 2 * b[row])) & 1) ^ wanted[row];
  return wrong;
}
