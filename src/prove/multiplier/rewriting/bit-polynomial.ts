import { LimitReached } from '../../../base/budget.js';
import { withRoom } from '../../../base/collections.js';
import type { Gate } from '../../netlist/netlist.js';

/** An index into the polynomial's table of monomials. */
export type Monomial = number;

/** Monomials stay in the table when they cancel, so this bounds memory. */
const MOST_MONOMIALS = 12_000_000;

/** A multilinear polynomial over gates, mod 2^width, changed in place. Each gate knows the monomials that hold it. */
export class BitPolynomial {
  /** The number of terms. */
  size = 0;
  readonly coefficients: bigint[] = [];
  /** The gates of monomial m ascend from pool[starts[m]] to just before pool[starts[m + 1]]. */
  pool = new Int32Array(1 << 12);
  starts = new Int32Array(1 << 10);
  /** For each place in the pool: its monomial, and the previous place of the same gate, plus one. */
  private owners = new Int32Array(1 << 12);
  private previous = new Int32Array(1 << 12);
  private lastPlaces = new Int32Array(0);
  private hashes = new Int32Array(1 << 10);
  private slots = new Int32Array(1 << 11);

  constructor(readonly width: number) {}

  addTo(monomial: Monomial, coefficient: bigint): void {
    const before = this.coefficients[monomial];
    const after = (this.coefficients[monomial] = BigInt.asIntN(this.width, before + coefficient));
    this.size += Number(after !== 0n) - Number(before !== 0n);
  }

  /** The monomial has a coefficient. */
  remove(monomial: Monomial): void {
    this.coefficients[monomial] = 0n;
    this.size--;
  }

  /** The product of the first `degree` gates, which ascend. */
  monomial(gates: ArrayLike<Gate>, degree: number): Monomial {
    const { slots, pool, starts } = this;
    let hash = degree;
    for (let i = 0; i < degree; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ gates[i], 0x9e3779b1);
    hash ^= hash >>> 16;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const monomial = slots[slot] - 1;
      if (this.hashes[monomial] !== hash || this.degree(monomial) !== degree) continue;
      let i = 0;
      while (i < degree && pool[starts[monomial] + i] === gates[i]) i++;
      if (i === degree) return monomial;
    }
    return this.create(gates, degree, hash, slot);
  }

  degree(monomial: Monomial): number {
    return this.starts[monomial + 1] - this.starts[monomial];
  }

  gatesOf(monomial: Monomial): Gate[] {
    const gates: Gate[] = [];
    for (let at = this.starts[monomial]; at < this.starts[monomial + 1]; at++) gates.push(this.pool[at]);
    return gates;
  }

  /** The monomials with a coefficient that hold the gate. */
  termsWith(gate: Gate): Monomial[] {
    const terms: Monomial[] = [];
    for (let place = this.lastPlaces[gate] ?? 0; place !== 0; place = this.previous[place - 1]) {
      if (this.coefficients[this.owners[place - 1]] !== 0n) terms.push(this.owners[place - 1]);
    }
    return terms;
  }

  private create(gates: ArrayLike<Gate>, degree: number, hash: number, slot: number): Monomial {
    const monomial = this.coefficients.push(0n) - 1;
    if (monomial > MOST_MONOMIALS) throw new LimitReached(`backward rewriting passed ${MOST_MONOMIALS} monomials`);
    const start = this.starts[monomial];
    this.starts = withRoom(this.starts, monomial + 2);
    this.hashes = withRoom(this.hashes, monomial + 1);
    this.pool = withRoom(this.pool, start + degree);
    this.owners = withRoom(this.owners, start + degree);
    this.previous = withRoom(this.previous, start + degree);
    if (degree > 0) this.lastPlaces = withRoom(this.lastPlaces, gates[degree - 1] + 1);
    for (let i = 0; i < degree; i++) {
      this.pool[start + i] = gates[i];
      this.owners[start + i] = monomial;
      this.previous[start + i] = this.lastPlaces[gates[i]];
      this.lastPlaces[gates[i]] = start + i + 1;
    }
    this.starts[monomial + 1] = start + degree;
    this.hashes[monomial] = hash;
    this.slots[slot] = monomial + 1;
    if (2 * monomial > this.slots.length) this.rehash();
    return monomial;
  }

  private rehash(): void {
    const slots = new Int32Array(4 * this.slots.length);
    for (let monomial = 0; monomial < this.coefficients.length; monomial++) {
      let slot = this.hashes[monomial] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = monomial + 1;
    }
    this.slots = slots;
  }
}
