// The step `bounds`: no input satisfies an assumption, since numbers that it makes at least 0 would add up to less than 0.
import type { Budget } from '../../base/budget.js';
import { Op } from '../../graph/operator.js';
import { demand } from '../step.js';
import type { Term } from '../terms.js';
import { algebraOver, conditionsOf, type Cuts } from './difference.js';
import { Facts } from './facts.js';
import { add, affine, constant, ZERO, type Polynomial } from './polynomial.js';

/** coefficient·Π factors */
export interface Product {
  coefficient: bigint;
  factors: readonly Term[];
}

export function isImpossible(assume: Term, cuts: Cuts, products: readonly Product[], budget: Budget): boolean {
  const facts = new Facts(budget);
  const algebra = algebraOver(facts, cuts);
  const conditions = new Map(conditionsOf(assume));
  const isEquation = (factor: Term): boolean => factor.op === Op.Eq && conditions.get(factor) === 1n;

  /** An assumed x < y gives y − x − 1, and x ≥ y or x = y gives x − y. Any other term is an unsigned number. */
  const valueOf = (factor: Term): Polynomial => {
    if (!isEquation(factor) && !(factor.op === Op.Less && conditions.has(factor))) return algebra.exact(factor);
    const [x, y] = factor.operands.map((operand) => algebra.exact(operand));
    const isBelow = factor.op === Op.Less && conditions.get(factor) === 1n;
    return isBelow ? affine(add(y, x, -1n), 1n, -1n) : add(x, y, -1n);
  };

  let total = ZERO;
  for (const { coefficient, factors } of products) {
    // With an equation among its factors the product is 0, so any multiple of it may be added.
    demand(coefficient >= 0n || factors.some(isEquation), 'a product may be below 0');
    const product = factors.reduce((p, factor) => facts.multiply(p, valueOf(factor)), constant(coefficient));
    total = add(total, product);
  }
  return facts.range(total).hi < 0n;
}
