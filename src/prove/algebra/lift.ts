// Arithmetic on lifts: integer polynomials that equal a node's value mod 2^width.
import { mask, pow2 } from '../../base/math/bits.js';
import type { Facts } from './facts.js';
import { reduceDegrees } from './polynomial/falling-factorial.js';
import { affine, floorDiv, hull, isPoint, meet, point, product, sum, type Interval } from './polynomial/interval.js';
import {
  add,
  addConstant,
  constant,
  constantTerm,
  isConstant,
  scale,
  subtract,
  type Polynomial,
} from './polynomial/polynomial.js';
import { floor } from './rules/floor.js';

/** `range` bounds the polynomial itself, over the integers. It can be closer than its terms show. */
export interface Lift {
  readonly polynomial: Polynomial;
  readonly range: Interval;
}

export function constantLift(value: bigint): Lift {
  return { polynomial: constant(value), range: point(value) };
}

/** a + factor·b */
export function addLifts(a: Lift, b: Lift, factor = 1n): Lift {
  return { polynomial: add(a.polynomial, b.polynomial, factor), range: sum(a.range, affine(b.range, factor)) };
}

/** factor·a + offset */
export function scaleLift(a: Lift, factor: bigint, offset = 0n): Lift {
  return { polynomial: addConstant(scale(a.polynomial, factor), offset), range: affine(a.range, factor, offset) };
}

export function multiplyLifts(facts: Facts, a: Lift, b: Lift): Lift {
  const range = product(a.range, b.range);
  const isSquare = a.polynomial === b.polynomial;
  return {
    polynomial: facts.ring.multiply(a.polynomial, b.polynomial),
    range: isSquare && range.lo < 0n ? { lo: 0n, hi: range.hi } : range,
  };
}

/** s·a + (1 − s)·b, for an s that is 0 or 1. */
export function chooseLift(facts: Facts, s: Polynomial, a: Lift, b: Lift): Lift {
  if (isConstant(s)) return constantTerm(s) === 1n ? a : b;
  return {
    polynomial: add(b.polynomial, facts.ring.multiply(s, subtract(a.polynomial, b.polynomial))),
    range: hull(a.range, b.range),
  };
}

/** A lift that may wrap gets its smallest coefficients and degrees mod 2^width. One that cannot only loses needless terms. */
export function wrap(facts: Facts, lift: Lift, width: number): Lift {
  if (isPoint(lift.range)) return constantLift(BigInt.asIntN(width, lift.range.lo));
  const fits = ({ lo, hi }: Interval): boolean => hi - lo <= mask(width);
  if (
    fits(lift.range) &&
    [...lift.polynomial.values()].every((coefficient) => BigInt.asUintN(width, coefficient) !== 0n)
  )
    return lift;
  const polynomial = reduceDegrees(facts.ring, lift.polynomial, pow2(width));
  const change = subtract(polynomial, lift.polynomial);
  const range = meet(
    facts.range(polynomial),
    isConstant(change) ? affine(lift.range, 1n, constantTerm(change)) : undefined,
  );
  return fits(lift.range) && !fits(range) ? lift : { polynomial, range };
}

/** ⌊lift / 2^position⌋ */
export function shiftLift(facts: Facts, { polynomial, range }: Lift, position: number): Lift {
  const shift = BigInt(position);
  return {
    polynomial: floor(facts, polynomial, 1n << shift, range),
    range: { lo: range.lo >> shift, hi: range.hi >> shift },
  };
}

/** lift − m·quotient, which the caller knows to lie in `within`, a range of m integers. */
export function remainderLift(facts: Facts, lift: Lift, quotient: Polynomial, within: Interval): Lift {
  const m = within.hi - within.lo + 1n;
  const polynomial = add(lift.polynomial, quotient, -m);
  const turns = floorDiv(lift.range.lo - within.lo, m);
  if (turns === floorDiv(lift.range.hi - within.lo, m))
    return { polynomial, range: affine(lift.range, 1n, -m * turns) };
  return { polynomial, range: meet(within, facts.range(polynomial)) };
}
