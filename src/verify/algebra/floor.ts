// Floors and signs, in a form in which equal ones tend to be one variable. Each line is an identity over the integers.
import type { Facts } from './facts.js';
import {
  add,
  addRanges,
  affine,
  balanced,
  constant,
  floorOf,
  gcd,
  hull,
  mapTerms,
  monomialOf,
  primitivePart,
  variablesIn,
  variablesOf,
  type Interval,
  type Polynomial,
  type Variable,
} from './polynomial.js';
import { variable } from './ring.js';

/** A function of so few bits is written out as a polynomial in them. */
const FEW_BITS = 8;

/** ⌊p / m⌋ for a positive m. */
export function floor(facts: Facts, p: Polynomial, m: bigint): Polynomial {
  if (m === 1n) return p;
  facts.bounded(p, facts.tightRange(p));
  const range = floors(facts.range(p), m);
  if (range.lo === range.hi) return constant(range.lo);
  const result = byRange(facts, p, m) ?? interpolated(facts, p, (value) => floorOf(value, m)) ?? general(facts, p, m);
  return facts.bounded(result, range);
}

/** 1 if p < 0, and otherwise 0. */
export function isNegative(facts: Facts, p: Polynomial): Polynomial {
  const { lo, hi } = facts.tightRange(p);
  if (hi < 0n || lo >= 0n) return constant(hi < 0n ? 1n : 0n);
  const table = interpolated(facts, p, (value) => (value < 0n ? 1n : 0n));
  if (table !== undefined) return facts.bounded(table, BIT);
  // ⌊R / d⌋ < 0 exactly when R < 0.
  const inner = asOneFloor(facts, p);
  if (inner !== undefined) return isNegative(facts, inner.numerator);
  const product = withFactor(facts, p);
  if (product !== undefined) return facts.bounded(product, BIT);
  const { factor, primitive, offset } = primitivePart(p);
  // p < 0 exactly when −p − 1 < 0 is false.
  if (factor < 0n) return affine(isNegative(facts, affine(p, -1n, -1n)), -1n, 1n);
  // f·N + c < 0 exactly when N + ⌊c / f⌋ < 0.
  const argument = affine(primitive, 1n, floorOf(offset, factor));
  return facts.current(facts.variable('sign', BIT, { arguments: [argument], isSign: true }));
}

export const BIT: Interval = { lo: 0n, hi: 1n };

function floors({ lo, hi }: Interval, m: bigint): Interval {
  return { lo: floorOf(lo, m), hi: floorOf(hi, m) };
}

/** p = m·quotient + rest, so ⌊p / m⌋ = quotient + ⌊rest / m⌋. `residue` keeps each coefficient mod m. */
function divide(facts: Facts, p: Polynomial, m: bigint, residue = balanced) {
  const rest = mapTerms(p, (c, monomial) => (monomial === '' ? c - m * floorOf(c, m) : residue(c, m)));
  const quotient = mapTerms(add(p, rest, -1n), (coefficient) => coefficient / m);
  facts.bounded(rest, addRanges(facts.range(p), facts.range(quotient), -m));
  return { quotient, rest, range: floors(facts.range(rest), m) };
}

/** If the rest lies between two neighbouring multiples of m, its floor is a constant. */
function byRange(facts: Facts, p: Polynomial, m: bigint): Polynomial | undefined {
  for (const residue of [balanced, (coefficient: bigint): bigint => coefficient % m]) {
    const { quotient, range } = divide(facts, p, m, residue);
    if (range.lo === range.hi) return affine(quotient, 1n, range.lo);
  }
  return undefined;
}

function general(facts: Facts, p: Polynomial, m: bigint): Polynomial {
  const { quotient, rest, range } = divide(facts, p, m);
  // A floor that is k − 1 or k is k less the sign of p − k·m, which is the same variable at every width.
  const asSign = (q: Polynomial, k: bigint): Polynomial => affine(isNegative(facts, affine(q, 1n, -k * m)), -1n, k);
  if (range.hi - range.lo === 1n) return add(quotient, asSign(rest, range.hi));
  const whole = floors(facts.range(p), m);
  if (whole.hi - whole.lo === 1n) return asSign(p, whole.hi);

  // ⌊⌊R / d⌋ / m⌋ = ⌊R / (d·m)⌋, read from left to right, and from right to left where ranges give ⌊R / d⌋.
  const inner = asOneFloor(facts, rest);
  if (inner !== undefined) return add(quotient, floor(facts, inner.numerator, inner.divisor * m));
  const divisors = new Set([...rest.values()].map((coefficient) => gcd(coefficient, m)));
  for (const d of [...divisors].filter((each) => each > 1n).sort((a, b) => (a < b ? 1 : -1))) {
    const smaller = byRange(facts, rest, d);
    if (smaller === undefined) continue;
    return add(quotient, floor(facts, facts.bounded(smaller, floors(facts.range(rest), d)), m / d));
  }
  // Rounding, by Hermite's identity: ⌊(R + h) / 2h⌋ = ⌊R / h⌋ − ⌊R / 2h⌋
  const half = rest.get('') ?? 0n;
  if (2n * half === m) {
    const unrounded = affine(rest, 1n, -half);
    return add(add(quotient, floor(facts, unrounded, half)), floor(facts, unrounded, m), -1n);
  }
  // Rounding a magnitude: ⌊(h − 1 − R) / 2h⌋ = −⌊(R + h) / 2h⌋
  if (half > 0n && 2n * (half + 1n) === m && primitivePart(rest).factor < 0n)
    return add(quotient, floor(facts, affine(rest, -1n, m - 1n), m), -1n);
  return add(quotient, facts.current(facts.variable(`floor ${m}`, range, { arguments: [rest], divisor: m })));
}

/** Q + ⌊R / d⌋ = ⌊(d·Q + R) / d⌋ and Q − ⌊R / d⌋ = ⌊(d·Q − R + d − 1) / d⌋, where Q has no floor. */
function asOneFloor(facts: Facts, p: Polynomial): { numerator: Polynomial; divisor: bigint } | undefined {
  const [x, ...others] = variablesOf(p).filter((each) => facts.definitions[each].divisor !== undefined);
  const sign = p.get(`${x}`);
  if (others.length > 0 || (sign !== 1n && sign !== -1n)) return undefined;
  const rest = add(p, variable(x), -sign);
  if (variablesOf(rest).includes(x)) return undefined;
  const [argument] = facts.definitions[x].arguments;
  const d = facts.definitions[x].divisor!;
  const { lo, hi } = facts.range(p);
  const numerator = add(affine(rest, d, sign === 1n ? 0n : d - 1n), argument, sign);
  return { numerator: facts.bounded(numerator, hull(lo * d, hi * d + d - 1n)), divisor: d };
}

/** For x ≥ 0, x·Q < 0 exactly when −x < 0 and Q < 0. */
function withFactor(facts: Facts, p: Polynomial): Polynomial | undefined {
  const terms = [...p].map(([monomial, coefficient]) => ({ variables: variablesIn(monomial), coefficient }));
  const isCommon = (x: Variable): boolean => terms.every(({ variables }) => variables.includes(x));
  const x = terms[0].variables.find((each) => isCommon(each) && facts.range(variable(each)).lo >= 0n);
  if (x === undefined || terms.every(({ variables }) => variables.length === 1)) return undefined;
  const cofactor = new Map(
    terms.map(({ variables, coefficient }) => [monomialOf(variables.toSpliced(variables.indexOf(x), 1)), coefficient]),
  );
  return facts.multiply(isNegative(facts, affine(variable(x), -1n)), isNegative(facts, cofactor));
}

/** f(p) = f(p at s = 0) + s·(f(p at s = 1) − f(p at s = 0)) for each bit s, if p has nothing but a few bits. */
function interpolated(facts: Facts, p: Polynomial, f: (value: bigint) => bigint): Polynomial | undefined {
  const variables = variablesOf(p);
  if (variables.length > FEW_BITS || !variables.every((x) => facts.bits.has(x))) return undefined;
  if (variables.length === 0) return constant(f(p.get('') ?? 0n));
  const [s] = variables;
  const [ifZero, ifOne] = [0n, 1n].map((value) => {
    const cofactor = facts.substitute(p, (x) => (x === s ? constant(value) : variable(x)));
    return interpolated(facts, cofactor, f)!;
  });
  return add(ifZero, facts.multiply(variable(s), add(ifOne, ifZero, -1n)));
}
