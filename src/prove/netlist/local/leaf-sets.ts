import { hash, nextSlot } from '../../../base/math/hash.js';
import { NO_LEAF } from './cuts.js';

/** A map from the leaves of a cut to a number. A cut is its place in the pool. */
export class LeafSets {
  /** Two entries a slot: a cut and its number, each plus one. */
  private readonly entries: Int32Array;
  private readonly size: number;
  private count = 0;

  constructor(
    private readonly pool: Int32Array,
    most: number,
  ) {
    this.size = 2 ** Math.ceil(Math.log2(1.5 * most + 16));
    this.entries = new Int32Array(2 * this.size);
  }

  /** −1 if there is none. */
  get(cut: number): number {
    return this.entries[2 * this.slotOf(cut) + 1] - 1;
  }

  /** Holds at least `most` entries, and may ignore further ones. */
  set(cut: number, value: number): void {
    const at = 2 * this.slotOf(cut);
    if (this.entries[at] === 0 && ++this.count > 0.75 * this.size) return;
    this.entries[at] = cut + 1;
    this.entries[at + 1] = value + 1;
  }

  private slotOf(cut: number): number {
    const { pool, entries, size } = this;
    const a = pool[cut];
    const b = pool[cut + 1];
    const c = pool[cut + 2];
    let slot = (c === NO_LEAF ? b : c) & (size - 1);
    for (let tries = 1; entries[2 * slot] !== 0; slot = nextSlot(slot, tries++, hash(a, b, c)) & (size - 1)) {
      const other = entries[2 * slot] - 1;
      if (pool[other] === a && pool[other + 1] === b && pool[other + 2] === c) break;
    }
    return slot;
  }
}
