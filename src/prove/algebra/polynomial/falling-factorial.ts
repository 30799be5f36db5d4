// Polynomials as functions mod m, after Shekhar, Kalla, Meredith and Enescu.
// (x)ₖ is the falling factorial x(x − 1)…(x − k + 1). It is a multiple of k! for every integer x, and 0 for 0 ≤ x < k.
import { gcd } from '../../../base/math/number-theory.js';
import {
  addTerm,
  balanced,
  mapCoefficients,
  reduce,
  variablesOf,
  type Monomial,
  type Polynomial,
  type Terms,
  type Variable,
} from './polynomial.js';
import type { Ring } from './ring.js';

/** SF(m): the least k for which m divides k!, or Infinity if that is above `limit`. */
export function smarandache(modulus: bigint, limit = Infinity): number {
  let missing = modulus;
  for (let k = 0; k <= limit; k++) {
    if (k > 1) missing /= gcd(missing, BigInt(k));
    if (missing === 1n) return k;
  }
  return Infinity;
}

/**
 * The same function mod m with small coefficients, and each variable's degree below SF(m) and below its size.
 * Apply it after every product to keep degrees bounded.
 */
export function reduceDegrees(ring: Ring, p: Polynomial, modulus: bigint): Polynomial {
  let result = reduce(p, modulus);
  const degrees = highestDegrees(result);
  const vanishing = smarandache(modulus, Math.max(0, ...degrees.values()));
  for (const [variable, degree] of degrees) {
    const size = ring.size(variable);
    const bound = size !== undefined && size < vanishing ? Number(size) : vanishing;
    if (degree >= bound)
      result = changeBasis(ring, result, variable, powersModFalling(ring, bound, degree, modulus), modulus);
  }
  return result;
}

/**
 * The coefficients of p in the basis (x₁)ₖ₁·…·(x_d)ₖ_d, where a monomial's exponents stand for k₁ … k_d.
 * Each counts only mod m / gcd(m, k₁!·…·k_d!). The form is empty exactly when p is 0 mod m everywhere;
 * without a modulus, exactly when p is 0 everywhere.
 */
export function canonicalForm(ring: Ring, p: Polynomial, modulus?: bigint): Polynomial {
  let form = modulus === undefined ? p : reduceDegrees(ring, p, modulus);
  for (const [variable, degree] of highestDegrees(form)) {
    form = changeBasis(ring, form, variable, stirlingRows(ring, degree, modulus), modulus);
  }
  return mapCoefficients(form, (coefficient, monomial) => {
    if (monomial.variables.some((variable, i) => monomial.exponents[i] >= (ring.size(variable) ?? Infinity))) return 0n;
    return modulus === undefined ? coefficient : balanced(coefficient, coefficientModulus(monomial, modulus));
  });
}

/**
 * A point where the function of a non-empty canonical form is not 0; variables that are missing are 0.
 * At xᵢ = kᵢ every term with some degree above kᵢ vanishes, so a term of least degree is left alone there.
 */
export function witness(form: Polynomial): Map<Variable, bigint> {
  const least = [...form.keys()].reduce((a, b) => (b.degree < a.degree ? b : a));
  return new Map(least.variables.map((variable, i) => [variable, BigInt(least.exponents[i])]));
}

function coefficientModulus({ exponents }: Monomial, modulus: bigint): bigint {
  let rest = modulus;
  for (const exponent of exponents) {
    for (let k = 2; k <= exponent && rest > 1n; k++) rest /= gcd(rest, BigInt(k));
  }
  return rest;
}

/** Of the variables that have a degree of 2 or more. */
function highestDegrees(p: Polynomial): Map<Variable, number> {
  const degrees = new Map(variablesOf(p).map((variable) => [variable, 0]));
  for (const { variables, exponents } of p.keys()) {
    variables.forEach((variable, i) => degrees.set(variable, Math.max(degrees.get(variable)!, exponents[i])));
  }
  return new Map([...degrees].filter(([, degree]) => degree >= 2));
}

/** Replaces each x^n by Σₖ rows[n][k]·x^k. */
function changeBasis(
  ring: Ring,
  p: Polynomial,
  variable: Variable,
  rows: readonly bigint[][],
  modulus?: bigint,
): Polynomial {
  const terms: Terms = new Map();
  for (const [monomial, coefficient] of p) {
    const index = monomial.variables.indexOf(variable);
    if (index < 0) {
      addTerm(terms, monomial, coefficient);
      continue;
    }
    const row = rows[monomial.exponents[index]];
    ring.budget.spend(row.length);
    row.forEach((factor, k) => {
      if (factor !== 0n) addTerm(terms, ring.withExponent(monomial, index, k), coefficient * factor);
    });
  }
  return modulus === undefined ? terms : reduce(terms, modulus);
}

/** x^n = Σₖ S(n, k)·(x)ₖ, with S(n, k) = k·S(n − 1, k) + S(n − 1, k − 1). */
function stirlingRows(ring: Ring, degree: number, modulus?: bigint): bigint[][] {
  const rows = [[1n]];
  for (let n = 1; n <= degree; n++) {
    ring.budget.spend(n);
    const above = rows[n - 1];
    const row = Array.from({ length: n + 1 }, (_, k) => BigInt(k) * (above[k] ?? 0n) + (above[k - 1] ?? 0n));
    rows.push(modulus === undefined ? row : row.map((entry) => entry % modulus));
  }
  return rows;
}

/** The remainders of x^0 … x^degree on division by (x)_bound. */
function powersModFalling(ring: Ring, bound: number, degree: number, modulus: bigint): bigint[][] {
  ring.budget.spend(bound * (bound + degree));
  let falling = [1n];
  for (let k = 0n; k < bound; k++) {
    const lower = falling;
    falling = [...lower, 0n].map((entry, i) => ((lower[i - 1] ?? 0n) - k * entry) % modulus);
  }
  const rows = [[1n]];
  for (let n = 1; n <= degree; n++) {
    const row = [0n, ...rows[n - 1]];
    const leading = row.length > bound ? row.pop()! : 0n;
    rows.push(row.map((entry, i) => (entry - leading * falling[i]) % modulus));
  }
  return rows;
}
