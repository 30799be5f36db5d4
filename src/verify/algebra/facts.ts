// Integer variables, each a function of the inputs, and what is true of them on every input that is assumed.
import {
  add,
  addRanges,
  affine,
  asConstant,
  constant,
  gcd,
  hull,
  keyOf,
  mapTerms,
  meet,
  multiplyRanges,
  preimage,
  primitivePart,
  variablesIn,
  variablesOf,
  type Interval,
  type Monomial,
  type Polynomial,
  type Variable,
} from './polynomial.js';
import { Ring, variable } from './ring.js';

/** What a variable is a function of. With a divisor it is ⌊argument / divisor⌋; as a sign it is 1 where the argument is below 0. */
export interface Definition {
  arguments: readonly Polynomial[];
  divisor?: bigint;
  isSign?: boolean;
}

/** Bounds can creep towards each other for as long as the words are wide. Those that matter arrive in a few rounds. */
const ROUNDS = 4;
/** Each variable that is put at its ends doubles the work. */
const MOST_ENDS = 3;
const LONGEST_AT_ENDS = 24;
/** Each floor that is written out widens the error, so more of them seldom tell anything. */
const MOST_FLOORS = 8;

export class Facts extends Ring {
  /** No input satisfies the assumptions, so every claim holds. */
  isContradictory = false;
  readonly definitions: Definition[] = [];
  private readonly variables = new Map<string, Variable>();
  private readonly ranges: Interval[] = [];
  /** Bounds on primitive polynomials. */
  private readonly bounds = new Map<string, Interval>();
  private readonly solutions = new Map<Variable, Polynomial>();

  /** The variable for a function, which `name` and the arguments must determine. Its value lies in `range`. */
  variable(name: string, range: Interval, definition: Definition = { arguments: [] }): Variable {
    const key = [name, ...definition.arguments.map(keyOf)].join(';');
    if (!this.variables.has(key)) {
      if (range.lo >= 0n && range.hi <= 1n) this.bits.add(this.ranges.length);
      this.variables.set(key, this.ranges.push(range) - 1);
      this.definitions.push(definition);
    }
    return this.variables.get(key)!;
  }

  /** The variable, or what an equation has shown it to be. */
  current(x: Variable): Polynomial {
    const { lo, hi } = this.ranges[x];
    if (lo === hi) return constant(lo);
    return this.solutions.has(x) ? this.simplified(this.solutions.get(x)!) : variable(x);
  }

  /** Term by term, and by what is known of the polynomial as a whole. */
  range(p: Polynomial): Interval {
    const range = this.termRange(p);
    if (range.lo === range.hi) return range;
    const { factor, primitive, offset } = primitivePart(p);
    const known = this.bounds.get(keyOf(primitive));
    return known === undefined ? range : this.both(range, addRanges(hull(offset), known, factor));
  }

  /** The caller knows that p lies in the range. Returns p, or the constant that it then is. */
  bounded(p: Polynomial, known: Interval): Polynomial {
    const before = this.range(p);
    const range = this.both(before, known);
    if (range.lo > before.lo || range.hi < before.hi) {
      const { factor, primitive, offset } = primitivePart(p);
      const bound = preimage(range, factor, offset);
      if (bound.lo > bound.hi) this.isContradictory = true;
      else this.bounds.set(keyOf(primitive), bound);
    }
    return range.lo === range.hi ? constant(range.lo) : p;
  }

  /** From now on only inputs count on which p lies in the range. A missing end is open. */
  assume(polynomial: Polynomial, ends: Partial<Interval>): void {
    const p = this.simplified(polynomial);
    this.bounded(p, { ...this.range(p), ...ends });
    const range = this.range(p);
    for (let round = 0; round < ROUNDS && !this.isContradictory; round++) {
      // A linear term lies within the range less all the other terms.
      for (const [monomial, coefficient] of p) {
        if (variablesIn(monomial).length !== 1) continue;
        const others = this.range(add(p, variable(Number(monomial)), -coefficient));
        this.narrow(Number(monomial), preimage(addRanges(range, others, -1n), coefficient));
      }
    }
    if (range.lo === range.hi) this.solve(this.simplified(add(p, constant(-range.lo))));
  }

  /** Closer and dearer than `range`. The primitive part is an integer, so its bounds are rounded inwards. */
  tightRange(p: Polynomial): Interval {
    if (asConstant(p) !== undefined) return this.range(p);
    const { factor, primitive, offset } = primitivePart(p);
    const range = this.both(this.rangeThroughFloors(primitive), this.rangeAtEnds(primitive, MOST_ENDS));
    return addRanges(hull(offset), range, factor);
  }

  /** A polynomial of degree 1 in x is extreme at an end of x's range. That helps for the x that the most terms share. */
  private rangeAtEnds(p: Polynomial, depth: number): Interval {
    if (depth === 0 || p.size > LONGEST_AT_ENDS) return this.termRange(p);
    const terms = [...p.keys()].map(variablesIn);
    const uses = (x: Variable): number => terms.filter((term) => term.includes(x)).length;
    const isLinear = (x: Variable): boolean => terms.every((term) => term.indexOf(x) === term.lastIndexOf(x));
    const [x] = variablesOf(p)
      .filter(isLinear)
      .sort((a, b) => uses(b) - uses(a));
    if (x === undefined || uses(x) < 2) return this.termRange(p);
    const [a, b] = [this.ranges[x].lo, this.ranges[x].hi].map((end) =>
      this.rangeAtEnds(
        this.substitute(p, (y) => (y === x ? constant(end) : variable(y))),
        depth - 1,
      ),
    );
    return hull(a.lo, a.hi, b.lo, b.hi);
  }

  /** d·⌊R / d⌋ = R − r with 0 ≤ r < d. Writing each floor so, from the outermost in, lets the arguments cancel. */
  private rangeThroughFloors(p: Polynomial): Interval {
    // scale·p = rest + (some integer in error)
    let [rest, error, scale, range] = [p, hull(0n), 1n, this.range(p)];
    for (let count = 0; count < MOST_FLOORS; count++) {
      const x = variablesOf(rest).findLast(
        (each) => this.definitions[each].divisor !== undefined && rest.has(`${each}`),
      );
      if (x === undefined) break;
      const [[argument], divisor, coefficient] = [
        this.definitions[x].arguments,
        this.definitions[x].divisor!,
        rest.get(`${x}`)!,
      ];
      const factor = divisor / gcd(divisor, coefficient);
      const weight = (coefficient * factor) / divisor;
      rest = add(affine(add(rest, variable(x), -coefficient), factor), this.simplified(argument), weight);
      error = addRanges(addRanges(hull(0n), error, factor), hull(0n, divisor - 1n), -weight);
      scale *= factor;
      range = this.both(range, preimage(addRanges(this.range(rest), error), scale));
    }
    return range;
  }

  monomialRange(monomial: Monomial): Interval {
    return variablesIn(monomial).reduce((range, x) => multiplyRanges(range, this.ranges[x]), hull(1n));
  }

  private termRange(p: Polynomial): Interval {
    this.budget.spend(1 + p.size);
    let range = hull(0n);
    for (const [monomial, coefficient] of p) range = addRanges(range, this.monomialRange(monomial), coefficient);
    return range;
  }

  private simplified(p: Polynomial): Polynomial {
    return this.substitute(p, (x) => this.current(x));
  }

  /** Two bounds on one value that exclude each other show that there is no input. */
  private both(a: Interval, b: Interval): Interval {
    const range = meet(a, b);
    if (range.lo <= range.hi) return range;
    this.isContradictory = true;
    return a;
  }

  /** A narrower range of a floor or a sign says as much of its argument. */
  private narrow(x: Variable, allowed: Interval): void {
    const before = this.ranges[x];
    const { lo, hi } = (this.ranges[x] = this.both(before, allowed));
    if (lo === before.lo && hi === before.hi) return;
    const { arguments: inner, divisor, isSign } = this.definitions[x];
    if (isSign) this.assume(inner[0], lo === 1n ? { hi: -1n } : { lo: 0n });
    if (divisor !== undefined) this.assume(inner[0], { lo: lo * divisor, hi: (hi + 1n) * divisor - 1n });
  }

  /** ±x + rest = 0, with no x in the rest, gives x = ∓rest. The newest such x is solved for. */
  private solve(p: Polynomial): void {
    if (asConstant(p) !== undefined) return;
    for (const x of variablesOf(p).reverse()) {
      const sign = p.get(`${x}`);
      const rest = mapTerms(p, (coefficient, monomial) => (monomial === `${x}` ? 0n : coefficient));
      if ((sign !== 1n && sign !== -1n) || variablesOf(rest).includes(x)) continue;
      const solution = affine(rest, -sign);
      this.solutions.set(x, solution);
      return void this.bounded(solution, this.ranges[x]);
    }
  }
}
