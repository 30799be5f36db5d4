import type { Facts } from './facts.js';
import { affine, hull, meet, point, preimage, sum, type Interval } from './interval.js';
import { accumulate, constant, scale, variablesOf, type Polynomial, type Terms, type Variable } from './polynomial.js';

/** The terms that a search of the corners may visit. */
const CORNER_WORK = 2000;

/** A closer and dearer bound than `facts.range`: it knows that terms which share a variable do not vary freely. */
export function tightRange(facts: Facts, p: Polynomial): Interval {
  return meet(meet(facts.range(p), cornerRange(facts, p, CORNER_WORK)), relaxedRange(facts, p));
}

/** A polynomial of degree 1 in v is extreme at an end of v's range. */
function cornerRange(facts: Facts, p: Polynomial, work: number): Interval {
  if (work < 2 * p.size) return facts.range(p);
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
  const signs = new Set([...p.values()].map((coefficient) => coefficient > 0n));
  return p.size === 1 || (signs.size === 1 && variablesOf(p).every((variable) => facts.rangeOf(variable).lo >= 0n));
}

/** Sums of terms with no variable in common. */
function independentGroups(p: Polynomial): Polynomial[] {
  const parent = new Map<Variable, Variable>();
  const root = (variable: Variable): Variable => (parent.has(variable) ? root(parent.get(variable)!) : variable);
  for (const { variables } of p.keys()) {
    for (const variable of variables) if (root(variable) !== root(variables[0])) parent.set(root(variable), root(variables[0]));
  }
  const groups = new Map<Variable, Terms>();
  for (const [monomial, coefficient] of p) {
    const key = monomial.degree === 0 ? -1 : root(monomial.variables[0]);
    groups.set(key, (groups.get(key) ?? new Map()).set(monomial, coefficient));
  }
  return [...groups.values()];
}

function mostSharedLinearVariable(p: Polynomial): Variable | undefined {
  const uses = new Map<Variable, number>();
  for (const { variables, exponents } of p.keys()) {
    variables.forEach((variable, i) => uses.set(variable, exponents[i] > 1 ? -Infinity : (uses.get(variable) ?? 0) + 1));
  }
  const [variable, count] = [...uses].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [-1, 0]);
  return count > 1 ? variable : undefined;
}

/** d·⌊R / d⌋ = R − r with 0 ≤ r < d, which lets R cancel against the rest of p. */
function relaxedRange(facts: Facts, p: Polynomial): Interval | undefined {
  const floors = [...p].flatMap(([monomial, coefficient]) => {
    const atom = monomial.degree === 1 ? facts.atoms.get(monomial.variables[0]) : undefined;
    return atom?.kind === 'floor' ? [{ monomial, coefficient, ...atom }] : [];
  });
  if (floors.length === 0) return undefined;
  const denominator = floors.reduce((multiple, { divisor }) => (multiple % divisor === 0n ? multiple : divisor % multiple === 0n ? divisor : multiple * divisor), 1n);
  const relaxed: Terms = new Map(scale(p, denominator));
  let error = point(0n);
  for (const { monomial, coefficient, divisor } of floors) {
    relaxed.delete(monomial);
    error = sum(error, affine({ lo: 0n, hi: divisor - 1n }, (-coefficient * denominator) / divisor));
  }
  for (const { coefficient, divisor, argument } of floors) accumulate(relaxed, argument, (coefficient * denominator) / divisor);
  return preimage(sum(cornerRange(facts, relaxed, CORNER_WORK), error), denominator);
}
