// The two ways to show an identity of `polyeq prove`.
import type { Budget } from '../../base/budget.js';
import { degreeIn, differenceOf, valueAt, type Expression, type Identity } from '../../read/identity/expression.js';
import { add, affine, constant, gcd, ZERO, type Polynomial } from './polynomial.js';
import { Ring, variable } from './ring.js';

/** Multiplies out left − right, and takes away what vanishes mod the modulus. */
export function holdsByExpansion(identity: Identity, budget: Budget): boolean {
  const { modulus, variables } = identity;
  const ring = new Ring(budget);
  const names = [...variables.keys()];
  for (const [name, { isBit }] of variables) if (isBit) ring.bits.add(names.indexOf(name));
  const reduced = (p: Polynomial): Polynomial => (modulus === undefined ? p : ring.reduce(p, modulus));
  const times = (p: Polynomial, q: Polynomial): Polynomial => reduced(ring.multiply(p, q));

  function expand(expression: Expression): Polynomial {
    switch (expression.kind) {
      case 'number':
        return constant(expression.value);
      case 'variable':
        return variable(names.indexOf(expression.name));
      case 'negation':
        return affine(expand(expression.operand), -1n);
      case 'sum':
        return expression.terms.reduce((sum, term) => add(sum, expand(term)), ZERO);
      case 'product':
        return expression.factors.map(expand).reduce(times, constant(1n));
      case 'power': {
        // Square and multiply.
        const base = expand(expression.base);
        const next = (p: Polynomial, digit: string): Polynomial =>
          times(times(p, p), digit === '1' ? base : constant(1n));
        return [...expression.exponent.toString(2)].reduce(next, constant(1n));
      }
    }
  }
  return reduced(expand(differenceOf(identity))).size === 0;
}

/**
 * Evaluates left − right on a grid. By Newton's formula, f(x) = Σₖ Δᵏf(0)·C(x, k), where Δᵏf(0) is a sum of multiples of
 * f(0) … f(k). It is 0 above the degree, and a multiple of k!, so 0 mod m once m divides k!. So f is 0 if it is 0 below that k.
 */
export function holdsOnGrid(identity: Identity, budget: Budget): boolean {
  const { modulus } = identity;
  const difference = differenceOf(identity);
  const axes = [...identity.variables].map(([name, { isBit }]) => {
    const highest = isBit ? 1n : degreeIn(difference, name);
    let size = 1n;
    for (let missing = modulus; size <= highest && missing !== 1n; budget.spend(1)) {
      size++;
      if (missing !== undefined) missing /= gcd(missing, size);
    }
    return { name, size };
  });
  const point = new Map<string, bigint>();
  const holdsFrom = (axis: number): boolean => {
    if (axis === axes.length) return valueAt(difference, point, modulus, budget) === 0n;
    for (let value = 0n; value < axes[axis].size; value++) {
      point.set(axes[axis].name, value);
      if (!holdsFrom(axis + 1)) return false;
    }
    return true;
  };
  return holdsFrom(0);
}
