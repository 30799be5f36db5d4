// The canonical form of ⌊P / m⌋. Every rule is an identity over the integers, under the facts.
import type { Facts } from '../facts.js';
import { affine, floorDiv, floorOf, isPoint, meet, sum, type Interval } from '../polynomial/interval.js';
import {
  add,
  addConstant,
  balanced,
  constant,
  constantTerm,
  isConstant,
  mapCoefficients,
  scale,
  sortedTerms,
  subtract,
  UNIT,
  type Polynomial,
} from '../polynomial/polynomial.js';
import { decideByCases } from './by-cases.js';
import { isNegative, mergeInnerFloor } from './comparison.js';
import { tightRange } from './range.js';
import { smallerDivisor } from './smaller-divisor.js';

/** A rounded value is used soon after it is made, and each one is tried at every later floor. */
const RECENT_ROUNDINGS = 8;

/** ⌊p / m⌋ for a positive m. `known` is a bound on p from elsewhere. */
export function floor(facts: Facts, p: Polynomial, m: bigint, known?: Interval): Polynomial {
  if (m === 1n) return p;
  const range = meet(facts.range(p), known);
  if (isPoint(floorOf(range, m))) return constant(floorDiv(range.lo, m));
  // ⌊(m·Q + R) / m⌋ = Q + ⌊R / m⌋
  const { quotient, rest } = divide(p, m);
  const decided = decideByCases(facts, p, (inner, cofactor) => decideByRange(inner, cofactor, m));
  if (decided !== undefined) return decided;
  const restRange = meet(tightRange(facts, rest), sum(range, affine(facts.range(quotient), -m)));
  const twoValued = asComparison(facts, rest, m, restRange);
  if (twoValued !== undefined) return add(quotient, twoValued);
  return (
    asComparison(facts, p, m, meet(range, tightRange(facts, p))) ??
    add(quotient, floorOfRest(facts, rest, m, restRange))
  );
}

/** p = m·quotient + rest, with the rest's constant in 0 … m − 1 and its other coefficients as small as can be. */
function divide(p: Polynomial, m: bigint): { quotient: Polynomial; rest: Polynomial } {
  const rest = mapCoefficients(p, (coefficient, monomial) =>
    monomial === UNIT ? coefficient - m * floorDiv(coefficient, m) : balanced(coefficient, m),
  );
  return { quotient: exactQuotient(subtract(p, rest), m), rest };
}

function exactQuotient(p: Polynomial, m: bigint): Polynomial {
  return mapCoefficients(p, (coefficient) => coefficient / m);
}

/** Some R ≡ p (mod m) lies between two neighbouring multiples of m. */
function decideByRange(facts: Facts, p: Polynomial, m: bigint): Polynomial | undefined {
  const towardZero = mapCoefficients(p, (coefficient) => coefficient % m);
  const smallest = divide(p, m).rest;
  for (const rest of isConstant(subtract(towardZero, smallest)) ? [smallest] : [smallest, towardZero]) {
    const floors = floorOf(tightRange(facts, rest), m);
    if (isPoint(floors)) return addConstant(exactQuotient(subtract(p, rest), m), floors.lo);
  }
  return undefined;
}

/** Where the floor is k − 1 or k, it is k − [p < k·m]. That is the same atom at every width. */
function asComparison(facts: Facts, p: Polynomial, m: bigint, range: Interval): Polynomial | undefined {
  const { lo, hi } = floorOf(range, m);
  if (hi - lo > 1n) return undefined;
  return lo === hi ? constant(hi) : subtract(constant(hi), isNegative(facts, addConstant(p, -hi * m)));
}

function floorOfRest(facts: Facts, rest: Polynomial, m: bigint, range: Interval): Polynomial {
  // ⌊⌊R / d⌋ / m⌋ = ⌊R / (d·m)⌋
  const merged = mergeInnerFloor(facts, rest);
  if (merged !== undefined) {
    const { numerator, divisor } = merged;
    return floor(facts, numerator, divisor * m, { lo: range.lo * divisor, hi: (range.hi + 1n) * divisor - 1n });
  }
  const smaller = smallerDivisor(facts, rest, m);
  if (smaller !== undefined) return floor(facts, smaller.numerator, smaller.divisor);
  // Rounding, by Hermite's identity: ⌊(R + h) / 2h⌋ = ⌊R / h⌋ − ⌊R / 2h⌋
  const half = constantTerm(rest);
  if (2n * half === m) {
    const [unrounded, bound] = [addConstant(rest, -half), affine(range, 1n, -half)];
    const value = subtract(floor(facts, unrounded, half, bound), floor(facts, unrounded, m, bound));
    facts.roundings = [...facts.roundings.slice(-RECENT_ROUNDINGS), { value, argument: rest, divisor: m }];
    return value;
  }
  const leading = sortedTerms(rest).find(([monomial, coefficient]) => monomial !== UNIT && 2n * coefficient !== m);
  if (leading === undefined || leading[1] > 0n)
    return facts.atom({ kind: 'floor', argument: rest, divisor: m }, floorOf(range, m));
  // ⌊R / m⌋ = −⌊(m − 1 − R) / m⌋, so that R and −R share an atom.
  const mirror = divide(addConstant(scale(rest, -1n), m - 1n), m);
  const mirrorRange = meet(
    tightRange(facts, mirror.rest),
    sum(affine(range, -1n, m - 1n), affine(facts.range(mirror.quotient), -m)),
  );
  return scale(add(mirror.quotient, floorOfRest(facts, mirror.rest, m, mirrorRange)), -1n);
}
