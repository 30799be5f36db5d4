import type { Facts } from '../facts.js';
import { abs, isPoint, max, point } from '../polynomial/interval.js';
import { add, constant, subtract, type Polynomial, type Variable } from '../polynomial/polynomial.js';

/** A function of a polynomial, where the facts decide it without a new atom. */
export type Decider = (facts: Facts, p: Polynomial) => Polynomial | undefined;

/** A table over this many bits is interpolated; beside wider variables only a few bits are tried, and in a long polynomial one. */
const TABLE_BITS = 6;
const MIXED_BITS = 4;
const MIXED_TERMS = 48;
const SMALL_RESULT = 24;

/** f(p) = s·f(p | s = 1) + (1 − s)·f(p | s = 0), over the bits of p that weigh most, if that decides every case. */
export function decideByCases(facts: Facts, p: Polynomial, decide: Decider): Polynomial | undefined {
  const weights = variableWeights(facts, p);
  const bits = [...weights.keys()].filter(
    (variable) => facts.ring.isBit(variable) && !isPoint(facts.rangeOf(variable)),
  );
  bits.sort((a, b) => Number(weights.get(b)! - weights.get(a)!) || a - b);
  const isTable = bits.length === weights.size && bits.length <= TABLE_BITS;
  return expand(
    facts,
    p,
    isTable ? bits : bits.slice(0, p.size <= MIXED_TERMS ? MIXED_BITS : 1),
    decide,
    Math.max(SMALL_RESULT, 2 * p.size),
  );
}

function expand(
  facts: Facts,
  p: Polynomial,
  bits: readonly Variable[],
  decide: Decider,
  largest: number,
): Polynomial | undefined {
  const direct = decide(facts, p);
  if (direct !== undefined || bits.length === 0) return direct;
  const [bit, ...others] = bits;
  const branch = (value: bigint): Polynomial | undefined => {
    const cofactor = facts.ring.substitute(p, (variable) => (variable === bit ? constant(value) : undefined));
    if (facts.atoms.get(bit).kind === 'field') return expand(facts, cofactor, others, decide, largest);
    const inner = facts.clone();
    inner.assume(facts.ring.of(bit), point(value));
    return inner.contradictory ? constant(0n) : expand(inner, inner.simplify(cofactor), others, decide, largest);
  };
  const ifOne = branch(1n);
  const ifZero = ifOne && branch(0n);
  const result = ifOne && ifZero && add(ifZero, facts.ring.multiply(facts.ring.of(bit), subtract(ifOne, ifZero)));
  return result !== undefined && result.size <= largest ? result : undefined;
}

/** The largest magnitude among the terms of each variable. */
function variableWeights(facts: Facts, p: Polynomial): Map<Variable, bigint> {
  const weights = new Map<Variable, bigint>();
  for (const [monomial, coefficient] of p) {
    const { lo, hi } = facts.monomialRange(monomial);
    const weight = abs(coefficient) * max(abs(lo), abs(hi));
    for (const variable of monomial.variables) weights.set(variable, max(weights.get(variable) ?? 0n, weight));
  }
  return weights;
}
