// Division by a variable. The facts about it hold only where the divisor is known not to be 0; a case split sees to that.
import { gcd } from '../../../base/math/number-theory.js';
import type { Facts } from '../facts.js';
import { addLifts, constantLift, multiplyLifts, type Lift } from '../lift.js';
import { affine, floorOf, meet, type Interval } from '../polynomial/interval.js';
import {
  add,
  addConstant,
  scale,
  subtract,
  variablesOf,
  ZERO,
  type Polynomial,
  type Terms,
  type Variable,
} from '../polynomial/polynomial.js';
import { isNegative } from './comparison.js';
import { floor } from './floor.js';
import { tightRange } from './range.js';

/** Each earlier quotient is tried with each bound. A claim about rounding has two or three of either. */
const MOST_ESTIMATES = 4;
const MOST_BOUNDS = 8;

/** ⌊a / b⌋ of non-negative values, and 0 for b = 0. */
export function quotient(facts: Facts, a: Lift, b: Lift): Lift {
  const { lo, hi } = meet(b.range, facts.range(b.polynomial));
  if (hi === 0n) return constantLift(0n);
  if (lo === hi) return { polynomial: floor(facts, a.polynomial, lo, a.range), range: floorOf(a.range, lo) };
  const range = { lo: 0n, hi: lo > 0n ? a.range.hi / lo : a.range.hi };
  if (lo > 0n) return { polynomial: byPositive(facts, a.polynomial, b.polynomial, range), range };
  return { polynomial: facts.atom({ kind: 'quotient', operands: [a.polynomial, b.polynomial] }, range), range };
}

/** a − b·⌊a / b⌋, which is at most a, and below b unless b is 0. */
export function remainderOf(facts: Facts, a: Lift, b: Lift): Lift {
  const { polynomial } = addLifts(a, multiplyLifts(facts, b, quotient(facts, a, b)), -1n);
  const { lo, hi } = meet(b.range, facts.range(b.polynomial));
  return { polynomial, range: { lo: 0n, hi: lo > 0n && hi <= a.range.hi ? hi - 1n : a.range.hi } };
}

/** For a ≥ 0 and b > 0. The quotient lies in `range`. */
function byPositive(facts: Facts, a: Polynomial, b: Polynomial, range: Interval): Polynomial {
  const { ring } = facts;
  // ⌊⌊a / c⌋ / b⌋ = ⌊a / bc⌋ for c > 0
  const inner = quotientOperands(facts, a);
  if (inner !== undefined && facts.range(inner[1]).lo > 0n)
    return byPositive(facts, inner[0], ring.multiply(b, inner[1]), range);

  // ⌊(b·Q + R) / b⌋ = Q + ⌊R / b⌋, which is Q for 0 ≤ R < b.
  const restOf = (q: Polynomial): Polynomial => subtract(a, ring.multiply(b, q));
  const near = polynomialQuotient(facts, a, b);
  const estimates = [near, ...knownQuotients(facts).map((variable) => ring.of(variable))];
  const lower = estimates
    .flatMap((q) => [q, addConstant(q, -1n), addConstant(q, 1n)])
    .filter((q) => isAtLeast(facts, restOf(q), 0n));
  const exact = lower.find((q) => isAtLeast(facts, subtract(b, restOf(q)), 1n));
  if (exact !== undefined) return exact;
  // It is Q + [R ≥ b] for 0 ≤ R < 2b. That ties a quotient that is rounded otherwise to one that is known.
  const close = lower.find((q) => isAtLeast(facts, subtract(scale(b, 2n), restOf(q)), 1n));
  if (close !== undefined) return subtract(addConstant(close, 1n), isNegative(facts, subtract(restOf(close), b)));
  if (near.size === 0 || !isAtLeast(facts, restOf(near), 0n)) return quotientAtom(facts, a, b, range);
  const rest = restOf(near);
  return add(near, quotientAtom(facts, rest, b, { lo: 0n, hi: facts.range(rest).hi }));
}

/** For a ≥ 0 and b > 0, without their common factor. It notes that a = b·q + r with 0 ≤ r < b. */
function quotientAtom(facts: Facts, dividend: Polynomial, divisor: Polynomial, range: Interval): Polynomial {
  const factor = [...dividend.values(), ...divisor.values()].reduce(gcd, 0n);
  const reduced = (p: Polynomial): Polynomial => new Map([...p].map(([monomial, c]) => [monomial, c / factor]));
  const [a, b] = [reduced(dividend), reduced(divisor)];
  const q = facts.atom({ kind: 'quotient', operands: [a, b] }, range);
  const r = subtract(a, facts.ring.multiply(b, q));
  facts.assume(b, { lo: 1n });
  facts.assume(r, { lo: 0n });
  facts.assume(subtract(b, r), { lo: 1n });
  return q;
}

/** Whether p ≥ least follows from its range, or from that of p − c·P and an assumed bound on P. */
function isAtLeast(facts: Facts, p: Polynomial, least: bigint): boolean {
  if (tightRange(facts, p).lo >= least) return true;
  const bounds = facts.assumed().filter(({ primitive }) => primitive.size > 1);
  return bounds.slice(-MOST_BOUNDS).some(({ primitive, range }) => {
    const factors = new Set([...primitive].map(([monomial, c]) => (p.get(monomial) ?? 0n) / c));
    if (factors.has(0n)) return false;
    return [...factors].some((c) => affine(range, c).lo + tightRange(facts, add(p, primitive, -c)).lo >= least);
  });
}

function knownQuotients(facts: Facts): Variable[] {
  const quotients = facts.known().filter((variable) => facts.atoms.get(variable).kind === 'quotient');
  return quotients.slice(0, MOST_ESTIMATES);
}

/** If p is a quotient and nothing else. */
function quotientOperands(facts: Facts, p: Polynomial): Polynomial[] | undefined {
  if (p.size !== 1) return undefined;
  const [[{ degree, variables }, coefficient]] = p;
  const atom = degree === 1 && coefficient === 1n ? facts.atoms.get(variables[0]) : undefined;
  return atom?.kind === 'quotient' ? [...atom.operands] : undefined;
}

/** Long division in a variable that b has once, with the coefficient ±1. Without one it gives 0. */
function polynomialQuotient({ ring }: Facts, a: Polynomial, b: Polynomial): Polynomial {
  const termsWith = (p: Polynomial, variable: Variable) =>
    [...p].filter(([{ variables }]) => variables.includes(variable));
  const variable = variablesOf(b).findLast((each) => {
    const [[monomial, coefficient], ...others] = termsWith(b, each);
    return others.length === 0 && monomial.degree === 1 && coefficient ** 2n === 1n && !ring.isBit(each);
  });
  if (variable === undefined) return ZERO;
  const [[, sign]] = termsWith(b, variable);
  let [found, rest] = [ZERO, a];
  // Each round lowers the degree of the rest in that variable.
  for (let terms = termsWith(rest, variable); terms.length > 0; terms = termsWith(rest, variable)) {
    const part: Terms = new Map();
    for (const [monomial, coefficient] of terms) {
      const index = monomial.variables.indexOf(variable);
      part.set(ring.withExponent(monomial, index, monomial.exponents[index] - 1), sign * coefficient);
    }
    [found, rest] = [add(found, part), subtract(rest, ring.multiply(b, part))];
  }
  return found;
}
