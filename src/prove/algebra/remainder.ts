import { pow2 } from '../../base/math/bits.js';
import { conjuncts } from '../../graph/conjuncts.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';
import type { Facts } from './facts.js';
import { Normaliser } from './normaliser.js';
import { canonicalForm, reduceDegrees, witness } from './polynomial/falling-factorial.js';
import { abs, isPoint, min, point } from './polynomial/interval.js';
import {
  add,
  addConstant,
  reduce,
  subtract,
  valueAt,
  variablesOf,
  ZERO,
  type Polynomial,
  type Variable,
} from './polynomial/polynomial.js';
import { tightRange } from './rules/range.js';

/** In terms. */
const MOST_EXPANDED = 30_000;

/** left − right mod 2^width. It is empty if they are proved equal under the normaliser's facts. */
export function remainder(normaliser: Normaliser, left: Node, right: Node): Polynomial {
  const { facts, setting } = normaliser;
  if (facts.contradictory) return ZERO;
  const modulus = pow2(setting.graph.width(left));
  const raw = subtract(normaliser.lift(left).polynomial, normaliser.lift(right).polynomial);
  const difference = reduceDegrees(facts.ring, raw, modulus);
  const vanishes = (p: Polynomial): boolean => {
    const range = facts.assumed().length > 0 ? tightRange(facts, p) : facts.range(p);
    return (isPoint(range) && range.lo % modulus === 0n) || canonicalForm(facts.ring, p, modulus).size === 0;
  };
  if (vanishes(difference) || (facts.assumed().length > 0 && vanishes(reduceByEquations(facts, difference, modulus))))
    return ZERO;
  const expanded = expandBits(facts, difference, modulus);
  return expanded !== difference && vanishes(expanded) ? ZERO : difference;
}

/** An equation that solves for no variable may still cancel a product. */
function reduceByEquations(facts: Facts, p: Polynomial, modulus: bigint): Polynomial {
  return facts.assumed().reduce((rest, { primitive }) => {
    const pivot = [...primitive].find(
      ([monomial, coefficient]) => monomial.degree > 1 && abs(coefficient) === 1n && rest.has(monomial),
    );
    const range = pivot && tightRange(facts, primitive);
    if (pivot === undefined || range === undefined || !isPoint(range)) return rest;
    return reduce(add(rest, addConstant(primitive, -range.lo), -pivot[1] * rest.get(pivot[0])!), modulus);
  }, p);
}

/** Bits of one word cancel only as the floors that they stand for. */
function expandBits(facts: Facts, p: Polynomial, modulus: bigint): Polynomial {
  const definition = (variable: Variable): Polynomial | undefined => {
    const atom = facts.atoms.get(variable);
    return atom.kind === 'alias' && atom.isBit ? facts.simplify(atom.argument) : undefined;
  };
  const sizes = new Map(variablesOf(p).map((variable) => [variable, definition(variable)?.size]));
  const expanded = [...p.keys()].reduce(
    (total, { variables }) => total + variables.reduce((size, variable) => size * (sizes.get(variable) ?? 1), 1),
    0,
  );
  const hasBits = [...sizes.values()].some((size) => size !== undefined);
  return hasBits && expanded <= MOST_EXPANDED ? facts.ring.substitute(p, definition, modulus) : p;
}

/** A normaliser that knows the one-bit node `assumption` to be true. */
export function assuming(normaliser: Normaliser, assumption: Node): Normaliser {
  const { setting } = normaliser;
  let current = normaliser;
  for (const { node, value } of conjuncts(setting.graph, assumption)) {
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
  const form = canonicalForm(facts.ring, difference, pow2(width));
  const chosen = form.size > 0 ? witness(form) : new Map<Variable, bigint>();
  return inputsAt(facts, (variable) => {
    const { lo, hi } = facts.rangeOf(variable);
    return min(hi, lo + (chosen.get(variable) ?? 0n));
  });
}

/** The inputs whose fields have these values, or the values that the facts' equations then give. */
export function inputsAt(facts: Facts, valueOf: (variable: Variable) => bigint): Assignment {
  const { atoms, ring } = facts;
  const inputs = new Map<Node, bigint>();
  for (const variable of facts.known()) {
    const atom = atoms.get(variable);
    if (atom.kind !== 'field') continue;
    const value = BigInt.asUintN(atom.width, valueAt(facts.simplify(ring.of(variable)), valueOf));
    inputs.set(atom.input, (inputs.get(atom.input) ?? 0n) | (value << BigInt(atom.low)));
  }
  return inputs;
}
