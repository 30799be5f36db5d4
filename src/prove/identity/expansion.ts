import type { Budget } from '../../base/budget.js';
import { leastExponent, type Factor } from '../../base/math/number-theory.js';
import { checkSize, differenceOf, type Expression, type Identity, type Point } from '../../read/identity/expression.js';
import { canonicalForm, reduceDegrees, witness } from '../algebra/polynomial/falling-factorial.js';
import { accumulate, constant, scale, type Polynomial, type Terms } from '../algebra/polynomial/polynomial.js';
import { Ring } from '../algebra/polynomial/ring.js';

/**
 * Decides a claim mod one factor, or over the integers, by the canonical form of left − right. Returns a point where it
 * fails, if there is one.
 */
export function refuteByExpansion(identity: Identity, factor: Factor | undefined, budget: Budget): Point | undefined {
  const ring = new Ring(budget);
  const variables = new Map(
    [...identity.variables].map(([name, { isBit }]) => [name, ring.newVariable(isBit ? 2n : undefined)]),
  );

  function simplify(p: Polynomial): Polynomial {
    if (factor !== undefined) return reduceDegrees(ring, p, factor.modulus);
    for (const coefficient of p.values()) checkSize(coefficient);
    return p;
  }

  function expand(expression: Expression): Polynomial {
    switch (expression.kind) {
      case 'number':
        return constant(expression.value);
      case 'variable':
        return ring.of(variables.get(expression.name)!);
      case 'negation':
        return scale(expand(expression.operand), -1n);
      case 'sum':
        return expression.terms.reduce<Terms>((sum, term) => accumulate(sum, expand(term)), new Map());
      case 'product':
        return expression.factors.map(expand).reduce((product, next) => simplify(ring.multiply(product, next)));
      case 'power':
        return ring.power(
          expand(expression.base),
          factor ? leastExponent(expression.exponent, factor) : expression.exponent,
          simplify,
        );
    }
  }

  const form = canonicalForm(ring, expand(differenceOf(identity)), factor?.modulus);
  if (form.size === 0) return undefined;
  const values = witness(form);
  return new Map([...variables].map(([name, variable]) => [name, values.get(variable) ?? 0n]));
}
