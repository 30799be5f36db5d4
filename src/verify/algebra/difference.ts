// The step `algebra`: the difference of the two sides is 0 as a polynomial.
import type { Budget } from '../../base/budget.js';
import { mask, pow2 } from '../../base/math/bits.js';
import { Op } from '../../graph/operator.js';
import { demand } from '../step.js';
import type { Term, TermClaim } from '../terms.js';
import { Algebra, type Field } from './algebra.js';
import { Facts } from './facts.js';
import { add, hull, ZERO, type Polynomial } from './polynomial.js';

/** For each term that is read as variables, the ascending positions at which it is cut into fields. */
export type Cuts = ReadonlyMap<Term, readonly number[]>;

/** What is left of left − right mod 2^width where the assumption holds. If that is nothing, the claim holds. */
export function differenceOf(claim: TermClaim, cuts: Cuts, budget: Budget): { rest: Polynomial; algebra: Algebra } {
  const facts = new Facts(budget);
  // After each assumption the terms are read anew, so that it simplifies them.
  const read = (): Algebra => algebraOver(facts, cuts);
  // The second time, the earlier ones are stated in what the later ones have left of them.
  const conditions = conditionsOf(claim.assume);
  for (const [condition, value] of [...conditions, ...conditions.slice(0, -1)])
    facts.assume(read().exact(condition), hull(value));
  const algebra = read();
  if (facts.isContradictory) return { rest: ZERO, algebra };

  const { width } = claim.left;
  const difference = add(algebra.lift(claim.left), algebra.lift(claim.right), -1n);
  const rest = algebra.wrapped(difference, width, true);
  const isMultiple = (p: Polynomial): boolean => {
    const { lo, hi } = facts.tightRange(p);
    return lo === hi && lo % pow2(width) === 0n;
  };
  const isZero = isMultiple(rest) || isMultiple(difference) || facts.reduce(rest, pow2(width)).size === 0;
  return { rest: isZero || facts.isContradictory ? ZERO : rest, algebra };
}

export function algebraOver(facts: Facts, cuts: Cuts): Algebra {
  return new Algebra(facts, new Map([...cuts].map(([leaf, positions]) => [leaf, fieldsOf(facts, leaf, positions)])));
}

function fieldsOf(facts: Facts, leaf: Term, positions: readonly number[]): Field[] {
  return [0, ...positions].map((low, i) => {
    const width = (positions[i] ?? leaf.width) - low;
    demand(width > 0, 'the cuts do not ascend within the term');
    return { width, value: facts.current(facts.variable(`field ${leaf.node} ${low} ${width}`, hull(0n, mask(width)))) };
  });
}

/** The values that bits must have for the assumption to be 1: both operands of an and that is 1, and of an or that is 0. */
export function conditionsOf(assume: Term): [Term, bigint][] {
  const found: [Term, bigint][] = [];
  const seen = [new Set<Term>(), new Set<Term>()];
  for (const stack: [Term, bigint][] = [[assume, 1n]]; stack.length > 0;) {
    const [term, value] = stack.pop()!;
    if (seen[Number(value)].has(term)) continue;
    seen[Number(value)].add(term);
    if (term.op === Op.Not) stack.push([term.operands[0], 1n - value]);
    else if (term.op === (value === 1n ? Op.And : Op.Or)) for (const part of term.operands) stack.push([part, value]);
    else found.push([term, value]);
  }
  return found.sort(([a], [b]) => a.index - b.index);
}
