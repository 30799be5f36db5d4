import { pow2 } from '../../../base/math/bits.js';
import type { Facts } from '../facts.js';
import { constantLift, multiplyLifts, wrap, type Lift } from '../lift.js';
import { affine, type Interval } from '../polynomial/interval.js';
import { add, ONE, term, UNIT, type Polynomial } from '../polynomial/polynomial.js';

/** The product form has 2^bits terms. */
const EXPANDED_BITS = 7;

/**
 * 2^amount mod 2^width, for a non-negative amount.
 * 2^(P + Q) = 2^P·2^Q where no term can be negative, and 2^(c·s) = 1 + (2^c − 1)·s for a bit s.
 */
export function powerOfTwo(facts: Facts, amount: Lift, width: number): Lift {
  const terms = [...amount.polynomial].map(([monomial, coefficient]) => ({
    monomial,
    coefficient,
    range: facts.monomialRange(monomial),
  }));
  if (terms.some(({ coefficient, range }) => coefficient < 0n || range.lo < 0n))
    return powerAtom(facts, amount.polynomial, amount.range, width);
  const expand = terms.filter(({ monomial, range }) => monomial !== UNIT && range.hi <= 1n).length <= EXPANDED_BITS;
  const power = (exponent: bigint): bigint => (exponent < width ? 1n << exponent : 0n);
  let result = constantLift(1n);
  for (const { monomial, coefficient, range } of terms) {
    let factor: Lift;
    if (monomial === UNIT) factor = constantLift(power(coefficient));
    else if (range.hi > 1n || !expand)
      factor = powerAtom(facts, term(monomial, coefficient), affine(range, coefficient), width);
    else {
      const polynomial = add(ONE, term(monomial, power(coefficient) - 1n));
      factor = { polynomial, range: facts.range(polynomial) };
    }
    result = wrap(facts, multiplyLifts(facts, result, factor), width);
  }
  return result;
}

function powerAtom(facts: Facts, argument: Polynomial, { lo, hi }: Interval, width: number): Lift {
  if (lo >= width) return constantLift(0n);
  const range =
    hi < width ? { lo: 1n << (lo < 0n ? 0n : lo), hi: 1n << (hi < 0n ? 0n : hi) } : { lo: 0n, hi: pow2(width - 1) };
  return { polynomial: facts.atom({ kind: 'power', argument, width }, range), range };
}
