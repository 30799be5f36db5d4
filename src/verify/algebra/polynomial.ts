// Polynomials with integer coefficients, and intervals of integers.

export type Variable = number;
/** Its variables in ascending order, each as often as its exponent, with commas between. The empty product is ''. */
export type Monomial = string;
/** No coefficient is 0. */
export type Polynomial = ReadonlyMap<Monomial, bigint>;

export const ZERO: Polynomial = new Map();

export function monomialOf(variables: readonly Variable[]): Monomial {
  return variables.toSorted((a, b) => a - b).join();
}

export function variablesIn(monomial: Monomial): Variable[] {
  return monomial === '' ? [] : monomial.split(',').map(Number);
}

export function variablesOf(p: Polynomial): Variable[] {
  return [...new Set([...p.keys()].flatMap(variablesIn))].sort((a, b) => a - b);
}

export function constant(value: bigint): Polynomial {
  return new Map(value === 0n ? [] : [['', value]]);
}

/** Undefined if it has a variable. */
export function asConstant(p: Polynomial): bigint | undefined {
  return p.size === 0 ? 0n : p.size === 1 ? p.get('') : undefined;
}

export function addTerm(terms: Map<Monomial, bigint>, monomial: Monomial, coefficient: bigint): void {
  const sum = (terms.get(monomial) ?? 0n) + coefficient;
  if (sum === 0n) terms.delete(monomial);
  else terms.set(monomial, sum);
}

/** p + factor·q */
export function add(p: Polynomial, q: Polynomial, factor = 1n): Polynomial {
  const terms = new Map(p);
  for (const [monomial, coefficient] of q) addTerm(terms, monomial, factor * coefficient);
  return terms;
}

/** factor·p + offset */
export function affine(p: Polynomial, factor: bigint, offset = 0n): Polynomial {
  return add(constant(offset), p, factor);
}

export function mapTerms(p: Polynomial, change: (coefficient: bigint, monomial: Monomial) => bigint): Polynomial {
  const terms = new Map<Monomial, bigint>();
  for (const [monomial, coefficient] of p) addTerm(terms, monomial, change(coefficient, monomial));
  return terms;
}

/** Equal exactly for equal polynomials. */
export function keyOf(p: Polynomial): string {
  const terms = [...p].map(([monomial, coefficient]) => `${monomial}:${coefficient.toString(16)}`);
  return terms.sort().join(' ');
}

/** p = factor·primitive + offset, where all multiples and shifts of p have the same primitive part. p is not constant. */
export function primitivePart(p: Polynomial): { factor: bigint; primitive: Polynomial; offset: bigint } {
  const monomials = [...p.keys()].filter((monomial) => monomial !== '');
  const content = monomials.reduce((common, monomial) => gcd(common, p.get(monomial)!), 0n);
  const factor = p.get(monomials.reduce((a, b) => (a < b ? a : b)))! < 0n ? -content : content;
  const primitive = mapTerms(p, (coefficient, monomial) => (monomial === '' ? 0n : coefficient / factor));
  return { factor, primitive, offset: p.get('') ?? 0n };
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** ⌊a / b⌋ for a positive b. */
export function floorOf(a: bigint, b: bigint): bigint {
  return a >= 0n ? a / b : -((b - 1n - a) / b);
}

/** The integer in (−m/2, m/2] that equals a mod m. */
export function balanced(a: bigint, m: bigint): bigint {
  return a + m * floorOf(m - 2n * a, 2n * m);
}

/** The integers from `lo` to `hi`, both included. */
export interface Interval {
  lo: bigint;
  hi: bigint;
}

/** The least interval that holds the values. */
export function hull(...values: bigint[]): Interval {
  return { lo: values.reduce((a, b) => (a < b ? a : b)), hi: values.reduce((a, b) => (a > b ? a : b)) };
}

export function meet(a: Interval, b: Interval): Interval {
  return { lo: a.lo > b.lo ? a.lo : b.lo, hi: a.hi < b.hi ? a.hi : b.hi };
}

/** a + factor·b */
export function addRanges(a: Interval, b: Interval, factor = 1n): Interval {
  if (factor < 0n) return { lo: a.lo + factor * b.hi, hi: a.hi + factor * b.lo };
  return { lo: a.lo + factor * b.lo, hi: a.hi + factor * b.hi };
}

export function multiplyRanges(a: Interval, b: Interval): Interval {
  return hull(a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi);
}

/** The integers x for which factor·x + offset lies in the interval. */
export function preimage({ lo, hi }: Interval, factor: bigint, offset = 0n): Interval {
  if (factor < 0n) return preimage({ lo: -hi, hi: -lo }, -factor, -offset);
  return { lo: -floorOf(offset - lo, factor), hi: floorOf(hi - offset, factor) };
}
