import { pow2 } from '../../base/math/bits.js';
import type { Atom, Atoms } from './polynomial/atom.js';
import {
  affine,
  areDisjoint,
  isPoint,
  magnitudeBits,
  meet,
  point,
  power,
  preimage,
  product,
  sum,
  type Interval,
} from './polynomial/interval.js';
import {
  constant,
  constantTerm,
  filterTerms,
  isConstant,
  keyOf,
  primitivePart,
  scale,
  subtract,
  variablesOf,
  type Monomial,
  type Polynomial,
  type Variable,
} from './polynomial/polynomial.js';
import type { Ring } from './polynomial/ring.js';

/** Bounds that narrow each other in a cycle may gain only 1 in a round. */
const PROPAGATION_ROUNDS = 8;

export interface Quotient {
  value: Polynomial;
  argument: Polynomial;
  divisor: bigint;
}

/** What is known in one case of a proof: a range for each atom, bounds on polynomials, and solved equations. */
export class Facts {
  readonly ring: Ring;
  /** Roundings that were split into two floors: `value` is ⌊argument / divisor⌋. */
  roundings: readonly Quotient[] = [];
  /** No input reaches this case. */
  contradictory = false;
  private ranges: Interval[] = [];
  private spans: number[] = [];
  private solved = new Map<Variable, Polynomial>();
  /** By the key of the primitive part. */
  private bounds = new Map<string, { primitive: Polynomial; range: Interval }>();

  constructor(readonly atoms: Atoms) {
    this.ring = atoms.ring;
  }

  clone(): Facts {
    this.ring.budget.spend(1 + ((this.ranges.length + this.bounds.size) >> 3));
    const copy = new Facts(this.atoms);
    copy.contradictory = this.contradictory;
    copy.ranges = this.ranges.slice();
    copy.roundings = this.roundings;
    copy.spans = this.spans.slice();
    copy.solved = new Map(this.solved);
    copy.bounds = new Map(this.bounds);
    return copy;
  }

  /** The polynomial for an atom whose value is known to lie in `range`. */
  atom(atom: Atom, range: Interval): Polynomial {
    const variable = this.atoms.intern(atom);
    this.ranges[variable] = meet(this.ranges[variable] ?? range, range);
    if (isPoint(this.ranges[variable])) return constant(this.ranges[variable].lo);
    return this.simplify(this.ring.of(variable));
  }

  rangeOf(variable: Variable): Interval {
    return this.ranges[variable];
  }

  /** Notes a bound on the argument of a 'negative' atom. */
  boundArgument(variable: Variable, range: Interval): void {
    this.spans[variable] = Math.min(this.spans[variable] ?? Infinity, magnitudeBits(range));
  }

  /** The variable as ⌊argument / divisor⌋, if it is one. For −m ≤ P < m, [P < 0] = ⌊(m − 1 − P) / m⌋. */
  asFloor(variable: Variable): { argument: Polynomial; divisor: bigint } | undefined {
    const atom = this.atoms.get(variable);
    if (atom.kind !== 'negative' || this.spans[variable] === undefined) return atom.kind === 'floor' ? atom : undefined;
    const divisor = pow2(this.spans[variable]);
    return { argument: subtract(constant(divisor - 1n), atom.argument), divisor };
  }

  /** The variables that have a range in this case. */
  known(): Variable[] {
    return this.ranges.flatMap((_, variable) => [variable]);
  }

  /** The bounds that were assumed, for a solver. */
  assumed(): { primitive: Polynomial; range: Interval }[] {
    return [...this.bounds.values()];
  }

  /** Eliminates the variables that equations have solved. */
  simplify(p: Polynomial): Polynomial {
    if (this.solved.size === 0) return p;
    return this.ring.substitute(p, (variable) => {
      const solution = this.solved.get(variable);
      return solution && this.simplify(solution);
    });
  }

  /** Term by term, and by what was assumed of p itself. */
  range(p: Polynomial): Interval {
    this.ring.budget.spend(p.size);
    let range = point(0n);
    for (const [monomial, coefficient] of p) range = sum(range, affine(this.monomialRange(monomial), coefficient));
    if (this.bounds.size === 0 || isConstant(p)) return range;
    const { factor, primitive, offset } = primitivePart(p);
    const known = this.bounds.get(keyOf(primitive));
    return meet(range, known && affine(known.range, factor, offset));
  }

  monomialRange({ variables, exponents }: Monomial): Interval {
    if (variables.length === 0) return point(1n);
    let range = power(this.ranges[variables[0]], exponents[0]);
    for (let i = 1; i < variables.length; i++) range = product(range, power(this.ranges[variables[i]], exponents[i]));
    return range;
  }

  /** From now on p lies in `range`. A missing end is open. */
  assume(polynomial: Polynomial, { lo, hi }: Partial<Interval>): void {
    if (this.contradictory) return;
    const p = this.simplify(polynomial);
    const before = this.range(p);
    const wanted = { lo: lo ?? before.lo, hi: hi ?? before.hi };
    if (areDisjoint(before, wanted)) this.contradictory = true;
    if (this.contradictory || (wanted.lo <= before.lo && before.hi <= wanted.hi)) return;
    const { factor, primitive, offset } = primitivePart(p);
    const range = preimage(meet(before, wanted), factor, offset);
    if (range.lo > range.hi) return void (this.contradictory = true);
    this.bounds.set(keyOf(primitive), { primitive, range });
    this.propagate(primitive, range);
    if (isPoint(range) && !this.contradictory) this.solve(this.simplify(subtract(primitive, constant(range.lo))));
  }

  /** Each linear term lies within the bound less all the other terms. */
  private propagate(p: Polynomial, range: Interval): void {
    for (let round = 0, changed = true; changed && round < PROPAGATION_ROUNDS; round++) {
      changed = false;
      this.ring.budget.spend(p.size);
      const shares = [...p].map(([monomial, coefficient]) => affine(this.monomialRange(monomial), coefficient));
      const total = shares.reduce(sum);
      [...p].forEach(([{ variables, degree }, coefficient], i) => {
        if (degree !== 1) return;
        const room = { lo: range.lo - (total.hi - shares[i].hi), hi: range.hi - (total.lo - shares[i].lo) };
        changed = this.narrow(variables[0], preimage(room, coefficient)) || changed;
      });
    }
  }

  private narrow(variable: Variable, allowed: Interval): boolean {
    const before = this.ranges[variable];
    if (areDisjoint(before, allowed)) this.contradictory = true;
    if (this.contradictory || (allowed.lo <= before.lo && before.hi <= allowed.hi)) return false;
    const range = (this.ranges[variable] = meet(before, allowed));
    if (isPoint(range) && !this.solved.has(variable)) this.eliminate(variable, constant(range.lo));
    this.assumeMeaning(this.atoms.get(variable), range);
    return true;
  }

  /** What a narrower range of an atom says about its argument. */
  private assumeMeaning(atom: Atom, { lo, hi }: Interval): void {
    if (atom.kind === 'negative') this.assume(atom.argument, lo === 1n ? { hi: -1n } : { lo: 0n });
    else if (atom.kind === 'alias') this.assume(atom.argument, { lo, hi });
    else if (atom.kind === 'floor')
      this.assume(atom.argument, { lo: lo * atom.divisor, hi: (hi + 1n) * atom.divisor - 1n });
    else if (atom.kind === 'zero' && lo === 1n) this.assume(atom.argument, point(0n));
    else if (atom.kind === 'zero') {
      const range = this.range(this.simplify(atom.argument));
      if (range.lo === 0n) this.assume(atom.argument, { lo: 1n });
      else if (range.hi === 0n) this.assume(atom.argument, { hi: -1n });
    }
  }

  /** p = 0 with p = ±v + rest, and v nowhere in the rest, gives v = ∓rest. The outermost such v goes. */
  private solve(p: Polynomial): void {
    if (isConstant(p)) return void (this.contradictory ||= constantTerm(p) !== 0n);
    for (const variable of variablesOf(p).reverse()) {
      const rest = filterTerms(p, (monomial) => !monomial.variables.includes(variable));
      const coefficient = p.get(this.ring.monomial([variable], [1]));
      if (rest.size !== p.size - 1 || (coefficient !== 1n && coefficient !== -1n) || this.ring.isBit(variable))
        continue;
      const solution = scale(rest, -coefficient);
      this.eliminate(variable, solution);
      return this.assume(solution, this.ranges[variable]);
    }
  }

  /** Bounds that name the variable are stated again without it. */
  private eliminate(variable: Variable, solution: Polynomial): void {
    this.solved.set(variable, solution);
    for (const { primitive, range } of this.assumed()) {
      if (variablesOf(primitive).includes(variable)) this.assume(primitive, range);
    }
  }
}
