import { bitLength } from '../../../base/math/bits.js';

/** The integers from `lo` to `hi`, both included. */
export interface Interval {
  readonly lo: bigint;
  readonly hi: bigint;
}

export const BIT: Interval = { lo: 0n, hi: 1n };

export function point(value: bigint): Interval {
  return { lo: value, hi: value };
}

export function isPoint({ lo, hi }: Interval): boolean {
  return lo === hi;
}

export function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

export function abs(a: bigint): bigint {
  return a < 0n ? -a : a;
}

/** ⌊a / b⌋ for a positive b. */
export function floorDiv(a: bigint, b: bigint): bigint {
  return a >= 0n ? a / b : -((b - 1n - a) / b);
}

export function sum(a: Interval, b: Interval): Interval {
  return { lo: a.lo + b.lo, hi: a.hi + b.hi };
}

/** factor·a + offset */
export function affine(a: Interval, factor: bigint, offset = 0n): Interval {
  const [first, second] = [a.lo * factor + offset, a.hi * factor + offset];
  return factor < 0n ? { lo: second, hi: first } : { lo: first, hi: second };
}

/** The integers x for which factor·x + offset lies in a; `lo` is above `hi` if there is none. */
export function preimage(a: Interval, factor: bigint, offset = 0n): Interval {
  const shifted = factor < 0n ? affine(a, -1n, offset) : affine(a, 1n, -offset);
  return { lo: -floorDiv(-shifted.lo, abs(factor)), hi: floorDiv(shifted.hi, abs(factor)) };
}

export function product(a: Interval, b: Interval): Interval {
  return hull(affine(a, b.lo), affine(a, b.hi));
}

export function power(a: Interval, exponent: number): Interval {
  if (exponent === 1) return a;
  const ends = hull(point(a.lo ** BigInt(exponent)), point(a.hi ** BigInt(exponent)));
  return a.lo < 0n && a.hi > 0n ? hull(ends, point(0n)) : ends;
}

export function floorOf(a: Interval, divisor: bigint): Interval {
  return { lo: floorDiv(a.lo, divisor), hi: floorDiv(a.hi, divisor) };
}

export function hull(a: Interval, b: Interval): Interval {
  return { lo: min(a.lo, b.lo), hi: max(a.hi, b.hi) };
}

export function areDisjoint(a: Interval, b: Interval): boolean {
  return max(a.lo, b.lo) > min(a.hi, b.hi);
}

/** Two bounds on one value. They can be disjoint only in a case that no input reaches, where any bound will do. */
export function meet(a: Interval, b: Interval | undefined): Interval {
  return b === undefined || areDisjoint(a, b) ? a : { lo: max(a.lo, b.lo), hi: min(a.hi, b.hi) };
}

/** The least k for which the interval lies within −2^k … 2^k − 1. */
export function magnitudeBits({ lo, hi }: Interval): number {
  return Math.max(bitLength(lo < 0n ? ~lo : lo), bitLength(hi < 0n ? ~hi : hi));
}
