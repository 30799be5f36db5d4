// Comparisons with zero, as polynomials that are 0 or 1.
import { decideByCases, type Decider } from './by-cases.js';
import type { Facts } from './facts.js';
import { affine, BIT, floorDiv, isPoint, meet, preimage, type Interval } from './interval.js';
import {
  add, addConstant, filterTerms, ONE, primitivePart, scale, subtract, ZERO, type Polynomial,
} from './polynomial.js';
import { tightRange } from './range.js';

/** [p < 0]. `known` is a bound on p from elsewhere. */
export function isNegative(facts: Facts, p: Polynomial, known?: Interval): Polynomial {
  const range = meet(facts.range(p), known);
  const decided = signOf(range) ?? decideByCases(facts, p, decideSign);
  if (decided !== undefined) return decided;
  // ⌊R / d⌋ < 0 exactly when R < 0.
  const merged = mergeInnerFloor(facts, p);
  if (merged !== undefined) return isNegative(facts, merged.numerator);
  // For f > 0:  f·N + c < 0  ⟺  N + ⌊c / f⌋ < 0,  and  −f·N + c < 0  ⟺  not (f·N − c − 1 < 0).
  const { factor, primitive, offset } = primitivePart(p);
  const shift = factor > 0n ? floorDiv(offset, factor) : floorDiv(-offset - 1n, -factor);
  const atom = { kind: 'negative', argument: addConstant(primitive, shift) } as const;
  facts.boundArgument(facts.atoms.intern(atom), affine(preimage(range, factor, offset), 1n, shift));
  return factor > 0n ? facts.atom(atom, BIT) : subtract(ONE, facts.atom(atom, BIT));
}

/** [p = 0] */
export function isZero(facts: Facts, p: Polynomial, known?: Interval): Polynomial {
  const range = meet(tightRange(facts, p), known);
  const decided = zeroOf(range) ?? decideByCases(facts, p, (inner, cofactor) => zeroOf(inner.range(cofactor)));
  if (decided !== undefined) return decided;
  // At an end of the range it is an inequality, and so meets the same test written as one.
  if (range.lo === 0n) return isNegative(facts, addConstant(p, -1n));
  if (range.hi === 0n) return subtract(ONE, isNegative(facts, p));
  const { factor, primitive, offset } = primitivePart(p);
  if (offset % factor !== 0n) return ZERO;
  return facts.atom({ kind: 'zero', argument: addConstant(primitive, offset / factor) }, BIT);
}

/**
 * Writes p as ⌊numerator / divisor⌋ if it has a floor with coefficient ±1:
 * Q + ⌊R / d⌋ = ⌊(d·Q + R) / d⌋  and  Q − ⌊R / d⌋ = ⌊(d·Q − R + d − 1) / d⌋.
 */
export function mergeInnerFloor(facts: Facts, p: Polynomial): { numerator: Polynomial; divisor: bigint } | undefined {
  const floors = [...p].flatMap(([monomial, coefficient]) => {
    const atom = monomial.degree === 1 ? facts.atoms.get(monomial.variables[0]) : undefined;
    return atom?.kind === 'floor' && (coefficient === 1n || coefficient === -1n) ? [{ monomial, coefficient, ...atom }] : [];
  });
  if (floors.length !== 1) return undefined;
  const { monomial, coefficient, argument, divisor } = floors[0];
  const numerator = add(scale(filterTerms(p, (other) => other !== monomial), divisor), argument, coefficient);
  return { numerator: coefficient === 1n ? numerator : addConstant(numerator, divisor - 1n), divisor };
}

const decideSign: Decider = (facts, p) => signOf(facts.range(p)) ?? signOf(tightRange(facts, p));

function signOf({ lo, hi }: Interval): Polynomial | undefined {
  return lo >= 0n ? ZERO : hi < 0n ? ONE : undefined;
}

function zeroOf(range: Interval): Polynomial | undefined {
  return range.lo > 0n || range.hi < 0n ? ZERO : isPoint(range) ? ONE : undefined;
}
