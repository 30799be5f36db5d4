import { pow2 } from '../ir/bits.js';
import type { Assignment } from '../ir/evaluate.js';
import type { Node } from '../ir/graph.js';
import { Op } from '../ir/operator.js';
import type { Facts } from './facts.js';
import { canonicalForm, reduceDegrees, witness } from './falling-factorial.js';
import { isPoint, point } from './interval.js';
import { Normaliser } from './normaliser.js';
import { subtract, valueAt, variablesOf, ZERO, type Polynomial, type Variable } from './polynomial.js';

/** left − right mod 2^width. It is empty if they are proved equal under the normaliser's facts. */
export function remainder(normaliser: Normaliser, left: Node, right: Node): Polynomial {
  const { facts, setting } = normaliser;
  if (facts.contradictory) return ZERO;
  const modulus = pow2(setting.graph.width(left));
  const raw = subtract(normaliser.lift(left).polynomial, normaliser.lift(right).polynomial);
  const difference = reduceDegrees(facts.ring, raw, modulus);
  const vanishes = (p: Polynomial): boolean => {
    const range = facts.range(p);
    return (isPoint(range) && range.lo % modulus === 0n) || canonicalForm(facts.ring, p, modulus).size === 0;
  };
  if (vanishes(difference)) return ZERO;
  const expanded = expandBits(facts, difference, modulus);
  return expanded !== difference && vanishes(expanded) ? ZERO : difference;
}

/** Bits of one word cancel only as the floors that they stand for. */
function expandBits(facts: Facts, p: Polynomial, modulus: bigint): Polynomial {
  const definition = (variable: Variable): Polynomial | undefined => {
    const atom = facts.atoms.get(variable);
    return atom.kind === 'alias' && atom.isBit ? facts.simplify(atom.argument) : undefined;
  };
  const isCheap = [...p.keys()].every(({ variables }) => variables.reduce((size, variable) => size * (definition(variable)?.size ?? 1), 1) <= 64);
  return isCheap && variablesOf(p).some(definition) ? facts.ring.substitute(p, definition, modulus) : p;
}

/** A normaliser that knows the one-bit node `assumption` to be true. */
export function assuming(normaliser: Normaliser, assumption: Node): Normaliser {
  const { setting } = normaliser;
  const { graph } = setting;
  const literals: [Node, boolean][] = [];
  const seen = new Set<number>();
  for (const stack: [Node, boolean][] = [[assumption, true]]; stack.length > 0; ) {
    const [node, value] = stack.pop()!;
    if (seen.size === seen.add(2 * node + Number(value)).size) continue;
    if (graph.op(node) === Op.Not) stack.push([graph.operand(node, 0), !value]);
    else if (graph.op(node) === (value ? Op.And : Op.Or)) for (const operand of graph.operands(node)) stack.push([operand, value]);
    else literals.push([node, value]);
  }
  let current = normaliser;
  for (const [node, value] of literals.sort(([a], [b]) => a - b)) {
    const condition = current.condition(node);
    const facts = current.facts.clone();
    facts.assume(condition, point(value ? 1n : 0n));
    current = new Normaliser(setting, facts);
    if (facts.contradictory) break;
  }
  return current;
}

/**
 * Inputs on which a remainder may be non-zero. It is certainly so if the remainder is over the inputs alone and
 * nothing is assumed; otherwise it is a candidate to replay.
 */
export function candidateInputs(facts: Facts, difference: Polynomial, width: number): Assignment {
  const { atoms, ring } = facts;
  const form = canonicalForm(ring, difference, pow2(width));
  const chosen = form.size > 0 ? witness(form) : new Map<Variable, bigint>();
  const valueOf = (variable: Variable): bigint => {
    const { lo, hi } = facts.rangeOf(variable);
    const value = lo + (chosen.get(variable) ?? 0n);
    return value > hi ? hi : value;
  };
  const inputs = new Map<Node, bigint>();
  for (const variable of facts.known()) {
    const atom = atoms.get(variable);
    if (atom.kind !== 'field') continue;
    const value = BigInt.asUintN(atom.width, valueAt(facts.simplify(ring.of(variable)), valueOf));
    inputs.set(atom.input, (inputs.get(atom.input) ?? 0n) | (value << BigInt(atom.low)));
  }
  return inputs;
}
