import { trailingZeros } from '../../../base/math/bits.js';
import { gcd } from '../../../base/math/number-theory.js';
import type { Facts } from '../facts.js';
import { abs, floorDiv } from '../polynomial/interval.js';
import { add, addConstant, mapCoefficients, scale, UNIT, type Polynomial } from '../polynomial/polynomial.js';

/** Each costs a search for a range, and a packed word has few fields. */
const MOST_CANDIDATES = 12;

/**
 * Finds P and the least d < m with ⌊R / m⌋ = ⌊P / d⌋.
 * If E = d·R − m·P lies in 0 … m − 1, then R / m = (P + E / m) / d, and a fraction below 1 added to P changes no floor.
 * One rule thus cancels a common factor, drops low bits that cannot carry, and reads a product with a reciprocal as a division.
 */
export function smallerDivisor(
  facts: Facts,
  rest: Polynomial,
  m: bigint,
): { numerator: Polynomial; divisor: bigint } | undefined {
  for (const divisor of candidates(facts, rest, m)) {
    const scaled = scale(rest, divisor);
    const nearest = mapCoefficients(scaled, (coefficient, monomial) =>
      monomial === UNIT ? 0n : floorDiv(2n * coefficient + m, 2n * m),
    );
    const towardZero = mapCoefficients(scaled, (coefficient, monomial) => (monomial === UNIT ? 0n : coefficient / m));
    for (const numerator of [nearest, towardZero]) {
      const error = facts.range(add(scaled, numerator, -m));
      const offset = floorDiv(error.lo, m);
      if (offset === floorDiv(error.hi, m)) return { numerator: addConstant(numerator, offset), divisor };
    }
  }
  return undefined;
}

function candidates(facts: Facts, rest: Polynomial, m: bigint): bigint[] {
  const terms = [...rest].filter(([monomial]) => monomial !== UNIT);
  const content = terms.reduce((common, [, coefficient]) => gcd(common, coefficient), m);
  const alignments = [...new Set(terms.map(([, coefficient]) => trailingZeros(coefficient)))].sort((a, b) => b - a);
  const spread = ([monomial]: (typeof terms)[number]): bigint =>
    facts.monomialRange(monomial).hi - facts.monomialRange(monomial).lo;
  const widest = terms.reduce((best, term) => (spread(term) > spread(best) ? term : best));
  const divisors = new Set([
    m / content,
    ...alignments.slice(0, MOST_CANDIDATES).map((zeros) => m / gcd(m, 1n << BigInt(zeros))),
    ...convergentDenominators(abs(widest[1]), m, spread(widest)),
  ]);
  return [...divisors].filter((divisor) => divisor < m).sort((a, b) => (a < b ? -1 : 1));
}

/** The denominators d of the convergents of c / m whose error, over a variable with this spread, stays below m. */
function convergentDenominators(c: bigint, m: bigint, spread: bigint): bigint[] {
  const found: bigint[] = [];
  let [previous, denominator] = [0n, 1n];
  for (let [above, error] = [m, c]; error !== 0n && found.length < 2; [above, error] = [error, above % error]) {
    [previous, denominator] = [denominator, (above / error) * denominator + previous];
    if ((above % error) * spread < m) found.push(denominator);
  }
  return found;
}
