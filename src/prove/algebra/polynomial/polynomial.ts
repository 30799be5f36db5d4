// Polynomials with integer coefficients. Products need a `Ring`; all else is here.
import { gcd } from '../../../base/math/number-theory.js';

/** An index into a ring's variables. */
export type Variable = number;

/** Interned by its ring, so equal monomials are one object. */
export interface Monomial {
  readonly id: number;
  /** Ascending. */
  readonly variables: readonly Variable[];
  readonly exponents: readonly number[];
  readonly degree: number;
}

/** No coefficient is zero. */
export type Polynomial = ReadonlyMap<Monomial, bigint>;
export type Terms = Map<Monomial, bigint>;

export const UNIT: Monomial = { id: 0, variables: [], exponents: [], degree: 0 };
export const ZERO: Polynomial = new Map();
export const ONE: Polynomial = constant(1n);

export function constant(value: bigint): Polynomial {
  return term(UNIT, value);
}

export function term(monomial: Monomial, coefficient: bigint): Polynomial {
  return new Map(coefficient === 0n ? [] : [[monomial, coefficient]]);
}

export function constantTerm(p: Polynomial): bigint {
  return p.get(UNIT) ?? 0n;
}

export function isConstant(p: Polynomial): boolean {
  return p.size === (p.has(UNIT) ? 1 : 0);
}

export function addTerm(terms: Terms, monomial: Monomial, coefficient: bigint): void {
  const sum = (terms.get(monomial) ?? 0n) + coefficient;
  if (sum === 0n) terms.delete(monomial);
  else terms.set(monomial, sum);
}

/** terms += factor·p */
export function accumulate(terms: Terms, p: Polynomial, factor = 1n): Terms {
  for (const [monomial, coefficient] of p) addTerm(terms, monomial, coefficient * factor);
  return terms;
}

/** p + factor·q */
export function add(p: Polynomial, q: Polynomial, factor = 1n): Polynomial {
  return q.size === 0 ? p : accumulate(new Map(p), q, factor);
}

export function subtract(p: Polynomial, q: Polynomial): Polynomial {
  return add(p, q, -1n);
}

export function addConstant(p: Polynomial, value: bigint): Polynomial {
  return add(p, constant(value));
}

export function mapCoefficients(
  p: Polynomial,
  change: (coefficient: bigint, monomial: Monomial) => bigint,
): Polynomial {
  const terms: Terms = new Map();
  for (const [monomial, coefficient] of p) {
    const changed = change(coefficient, monomial);
    if (changed !== 0n) terms.set(monomial, changed);
  }
  return terms;
}

export function scale(p: Polynomial, factor: bigint): Polynomial {
  return factor === 1n ? p : mapCoefficients(p, (coefficient) => coefficient * factor);
}

export function filterTerms(p: Polynomial, keep: (monomial: Monomial) => boolean): Polynomial {
  return mapCoefficients(p, (coefficient, monomial) => (keep(monomial) ? coefficient : 0n));
}

/** The representative of value mod m in (−m/2, m/2]. */
export function balanced(value: bigint, modulus: bigint): bigint {
  const rest = value % modulus;
  if (2n * rest > modulus) return rest - modulus;
  return -2n * rest >= modulus ? rest + modulus : rest;
}

/** The same polynomial mod m, with the smallest coefficients. */
export function reduce(p: Polynomial, modulus: bigint): Polynomial {
  return mapCoefficients(p, (coefficient) => balanced(coefficient, modulus));
}

export function variablesOf(p: Polynomial): Variable[] {
  const variables = new Set<Variable>();
  for (const monomial of p.keys()) for (const variable of monomial.variables) variables.add(variable);
  return [...variables].sort((a, b) => a - b);
}

export function valueAt(p: Polynomial, valueOf: (variable: Variable) => bigint): bigint {
  let sum = 0n;
  for (const [{ variables, exponents }, coefficient] of p) {
    sum += variables.reduce((product, variable, i) => product * valueOf(variable) ** BigInt(exponents[i]), coefficient);
  }
  return sum;
}

/** In an order that depends only on the monomials. */
export function sortedTerms(p: Polynomial): [Monomial, bigint][] {
  return [...p].sort(([a], [b]) => a.id - b.id);
}

/** Equal exactly for equal polynomials of one ring. */
export function keyOf(p: Polynomial): string {
  return sortedTerms(p)
    .map(([monomial, coefficient]) => `${monomial.id}:${coefficient.toString(16)}`)
    .join();
}

/** Splits a non-constant p into factor·primitive + offset, where all multiples and shifts of p share `primitive`. */
export function primitivePart(p: Polynomial): { factor: bigint; primitive: Polynomial; offset: bigint } {
  let content = 0n;
  let leading = UNIT;
  for (const [monomial, coefficient] of p) {
    if (monomial === UNIT) continue;
    if (content !== 1n) content = gcd(coefficient, content);
    if (leading === UNIT || monomial.id < leading.id) leading = monomial;
  }
  const factor = p.get(leading)! < 0n ? -content : content;
  const primitive = mapCoefficients(p, (coefficient, monomial) => (monomial === UNIT ? 0n : coefficient / factor));
  return { factor, primitive, offset: constantTerm(p) };
}
