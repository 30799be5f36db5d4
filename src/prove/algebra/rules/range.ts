import { gcd } from '../../../base/math/number-theory.js';
import type { Facts } from '../facts.js';
import { affine, hull, meet, point, preimage, sum, type Interval } from '../polynomial/interval.js';
import {
  add,
  constant,
  filterTerms,
  scale,
  variablesOf,
  type Monomial,
  type Polynomial,
  type Terms,
  type Variable,
} from '../polynomial/polynomial.js';

/** The terms that a search of the corners may visit. */
const CORNER_WORK = 1000;
/** Each floor that is relaxed loosens the bound, so after a few it says nothing. */
const MOST_RELAXED = 8;

/** A closer and dearer bound than `facts.range`: it knows that terms which share a variable do not vary freely. */
export function tightRange(facts: Facts, p: Polynomial): Interval {
  return meet(meet(facts.range(p), cornerRange(facts, p, CORNER_WORK)), relaxedRange(facts, p));
}

/** A polynomial of degree 1 in v is extreme at an end of v's range. */
function cornerRange(facts: Facts, p: Polynomial, work: number): Interval {
  if (work < 2 * p.size || isMonotone(facts, p)) return facts.range(p);
  const groups = independentGroups(p);
  return groups.reduce((total, group) => {
    const variable = isMonotone(facts, group) ? undefined : mostSharedLinearVariable(group);
    if (variable === undefined) return sum(total, facts.range(group));
    const at = (value: bigint): Interval => {
      const corner = facts.ring.substitute(group, (other) => (other === variable ? constant(value) : undefined));
      return cornerRange(facts, corner, (work * group.size) / p.size / 2);
    };
    const { lo, hi } = facts.rangeOf(variable);
    return sum(total, hull(at(lo), at(hi)));
  }, point(0n));
}

/** Then the bound term by term is exact. */
function isMonotone(facts: Facts, p: Polynomial): boolean {
  const signs = new Set([...p].flatMap(([{ degree }, coefficient]) => (degree > 0 ? [coefficient > 0n] : [])));
  return p.size <= 1 || (signs.size === 1 && variablesOf(p).every((variable) => facts.rangeOf(variable).lo >= 0n));
}

/** Sums of terms with no variable in common. */
function independentGroups(p: Polynomial): Polynomial[] {
  const parent = new Map<Variable, Variable>();
  const root = (variable: Variable): Variable => (parent.has(variable) ? root(parent.get(variable)!) : variable);
  for (const { variables } of p.keys()) {
    for (const variable of variables)
      if (root(variable) !== root(variables[0])) parent.set(root(variable), root(variables[0]));
  }
  const groups = new Map<Variable, Terms>();
  for (const [monomial, coefficient] of p) {
    const key = monomial.degree === 0 ? -1 : root(monomial.variables[0]);
    groups.set(key, (groups.get(key) ?? new Map<Monomial, bigint>()).set(monomial, coefficient));
  }
  return [...groups.values()];
}

function mostSharedLinearVariable(p: Polynomial): Variable | undefined {
  const uses = new Map<Variable, number>();
  for (const { variables, exponents } of p.keys()) {
    variables.forEach((variable, i) =>
      uses.set(variable, exponents[i] > 1 ? -Infinity : (uses.get(variable) ?? 0) + 1),
    );
  }
  const [variable, count] = [...uses].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [-1, 0]);
  return count > 1 ? variable : undefined;
}

/** d·⌊R / d⌋ = R − r with 0 ≤ r < d, which lets R cancel against the rest of p. The outermost floor goes first. */
function relaxedRange(facts: Facts, p: Polynomial): Interval | undefined {
  // denominator·p = relaxed + (some integer in error)
  let [relaxed, error, denominator] = [p, point(0n), 1n];
  for (let step = 0; step < MOST_RELAXED; step++) {
    const linear = [...relaxed.keys()].filter(
      ({ degree, variables }) => degree === 1 && facts.asFloor(variables[0]) !== undefined,
    );
    if (linear.length === 0) break;
    const monomial = linear.reduce((outer, other) => (other.variables[0] > outer.variables[0] ? other : outer));
    const { argument, divisor } = facts.asFloor(monomial.variables[0])!;
    const factor = divisor / gcd(divisor, relaxed.get(monomial)!);
    const weight = (relaxed.get(monomial)! * factor) / divisor;
    facts.ring.budget.spend(relaxed.size + argument.size);
    relaxed = add(
      scale(
        filterTerms(relaxed, (other) => other !== monomial),
        factor,
      ),
      argument,
      weight,
    );
    error = sum(affine(error, factor), affine({ lo: 0n, hi: divisor - 1n }, -weight));
    denominator *= factor;
  }
  return relaxed === p ? undefined : preimage(sum(cornerRange(facts, relaxed, CORNER_WORK), error), denominator);
}
