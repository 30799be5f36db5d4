import { LimitReached } from '../../../base/budget.js';
import { withRoom } from '../../../base/collections.js';
import { hash } from '../../../base/math/hash.js';

/** Numbered from 1. */
export type Variable = number;
/** A product of variables: its highest, times the rest. A variable is its own monomial, and 0 is the empty product. */
export type Monomial = number;

export const ONE: Monomial = 0;

/** A polynomial with small coefficients. */
export type Terms = { monomial: Monomial; factor: number }[];

/** Monomials stay in the table when they cancel, so this bounds memory. */
const MOST_MONOMIALS = 30_000_000;

/** A multilinear polynomial mod 2^width, changed in place. Its terms are kept by their highest variable. */
export class Polynomial {
  /** The number of terms. */
  size = 0;
  private readonly coefficients: bigint[];
  private tops: Int32Array<ArrayBuffer>;
  private rests: Int32Array<ArrayBuffer>;
  /** From each variable, a list of the monomials of which it is the highest. */
  private links: Int32Array<ArrayBuffer>;
  private slots = new Int32Array(1 << 12);

  constructor(
    readonly width: number,
    private readonly variables: number,
  ) {
    this.coefficients = [];
    this.tops = new Int32Array(2 * variables + 2);
    this.rests = new Int32Array(this.tops.length);
    this.links = new Int32Array(this.tops.length);
    for (let variable = 0; variable <= variables; variable++) this.tops[variable] = this.coefficients.push(0n) - 1;
  }

  coefficient(monomial: Monomial): bigint {
    return this.coefficients[monomial];
  }

  add(monomial: Monomial, coefficient: bigint): void {
    const before = this.coefficients[monomial];
    const after = (this.coefficients[monomial] = BigInt.asIntN(this.width, before + coefficient));
    this.size += Number(after !== 0n) - Number(before !== 0n);
  }

  /** Adds `multiple`·`monomial`·`terms`. */
  addProduct(multiple: bigint, monomial: Monomial, terms: Terms): void {
    for (const term of terms) {
      const coefficient = term.factor === 1 ? multiple : multiple * BigInt(term.factor);
      this.add(this.times(monomial, term.monomial), coefficient);
    }
  }

  /** Removes a term, and returns its coefficient. */
  take(monomial: Monomial): bigint {
    const coefficient = this.coefficients[monomial];
    this.coefficients[monomial] = 0n;
    if (coefficient !== 0n) this.size--;
    return coefficient;
  }

  /** The terms whose highest variable this is. */
  termsUnder(variable: Variable): Monomial[] {
    const terms: Monomial[] = [];
    for (let monomial = variable; monomial !== ONE; monomial = this.links[monomial]) {
      if (this.coefficients[monomial] !== 0n) terms.push(monomial);
    }
    return terms;
  }

  /** The highest variable, or 0. */
  top(monomial: Monomial): Variable {
    return this.tops[monomial];
  }

  /** The monomial without its highest variable. */
  rest(monomial: Monomial): Monomial {
    return this.rests[monomial];
  }

  /** Highest first. */
  variablesOf(monomial: Monomial): Variable[] {
    const variables: Variable[] = [];
    for (let rest = monomial; rest !== ONE; rest = this.rests[rest]) variables.push(this.tops[rest]);
    return variables;
  }

  productOf(variables: readonly Variable[]): Monomial {
    return variables.reduce((product, variable) => this.times(product, variable), ONE);
  }

  /** x·x = x */
  times(a: Monomial, b: Monomial): Monomial {
    if (a === ONE || a === b) return b;
    if (b === ONE) return a;
    const top = Math.max(this.tops[a], this.tops[b]);
    const rest = this.times(this.tops[a] === top ? this.rests[a] : a, this.tops[b] === top ? this.rests[b] : b);
    if (rest === ONE) return top;
    const slot = this.slotOf(top, rest);
    return this.slots[slot] || this.create(top, rest, slot);
  }

  private slotOf(top: Variable, rest: Monomial): number {
    const { slots, tops, rests } = this;
    let slot = hash(top, rest, 0) & (slots.length - 1);
    while (slots[slot] !== 0 && (tops[slots[slot]] !== top || rests[slots[slot]] !== rest))
      slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private create(top: Variable, rest: Monomial, slot: number): Monomial {
    const monomial = this.coefficients.push(0n) - 1;
    if (monomial > MOST_MONOMIALS) throw new LimitReached(`backward rewriting passed ${MOST_MONOMIALS} monomials`);
    this.tops = withRoom(this.tops, monomial + 1);
    this.rests = withRoom(this.rests, monomial + 1);
    this.links = withRoom(this.links, monomial + 1);
    this.tops[monomial] = top;
    this.rests[monomial] = rest;
    this.links[monomial] = this.links[top];
    this.links[top] = this.slots[slot] = monomial;
    if (2 * (monomial - this.variables) > this.slots.length) this.rehash();
    return monomial;
  }

  private rehash(): void {
    this.slots = new Int32Array(4 * this.slots.length);
    for (let monomial = this.variables + 1; monomial < this.coefficients.length; monomial++)
      this.slots[this.slotOf(this.tops[monomial], this.rests[monomial])] = monomial;
  }
}
