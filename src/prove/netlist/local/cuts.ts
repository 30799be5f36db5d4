import type { Budget } from '../../../base/budget.js';
import { withRoom } from '../../../base/collections.js';
import type { Gate, Netlist } from '../netlist.js';

/** A cut is three ascending leaves, padded with NO_LEAF, and the gate's truth table over them. */
export const CUT_SIZE = 4;
export const NO_LEAF = 0x7fffffff;
/** The work for a gate is the product of its operands' numbers of cuts. */
const MOST_CUTS = 12;
/** Room is made for so many at once. */
const USUAL_CUTS = 6;
const FIRST_LEAF = 0xaa;

/** SPREAD[256·places + table]: the table with its leaves moved to the places whose bits are set. */
const SPREAD = new Uint8Array(8 * 256);
for (let places = 0; places < 8; places++) {
  const taken = [0, 1, 2].filter((place) => places & (1 << place));
  for (let row = 0; row < 8; row++) {
    const source = taken.reduce((bits, place, i) => bits | (((row >> place) & 1) << i), 0);
    for (let table = 0; table < 256; table++) SPREAD[256 * places + table] |= ((table >> source) & 1) << row;
  }
}

/** The ways to write each gate as a function of at most three others. */
export class Cuts {
  /** The cuts of gate g are from starts[g] to ends[g]; the first is the gate itself. */
  pool = new Int32Array(1 << 12);
  starts = new Int32Array(0);
  ends = new Int32Array(0);
  private end = 0;

  /** No cut reaches below a leaf. */
  constructor(
    private readonly netlist: Netlist,
    readonly isLeaf: (gate: Gate) => boolean = () => false,
  ) {}

  /** Finds the cuts of those gates that have none yet. They are a cone, operands first. */
  enumerate(gates: readonly Gate[], budget: Budget): this {
    const { netlist, isLeaf } = this;
    this.starts = withRoom(this.starts, netlist.size);
    this.ends = withRoom(this.ends, netlist.size);
    if (this.end === 0) this.pool = withRoom(this.pool, CUT_SIZE * USUAL_CUTS * gates.length);
    for (const gate of gates) {
      if (this.ends[gate] !== 0) continue;
      budget.spend(1);
      const pool = (this.pool = withRoom(this.pool, this.end + CUT_SIZE * (MOST_CUTS + 1)));
      const start = (this.starts[gate] = this.end);
      pool[start] = gate;
      pool[start + 1] = pool[start + 2] = NO_LEAF;
      pool[start + 3] = FIRST_LEAF;
      this.end += CUT_SIZE;
      if (netlist.isGate(gate) && !isLeaf(gate)) this.combine(netlist, gate);
      this.ends[gate] = this.end;
    }
    return this;
  }

  /** The cuts of a gate over two or three leaves whose table passes the test. */
  matching(gate: Gate, test: (table: number, size: number) => boolean): { leaves: Gate[]; table: number }[] {
    const { pool } = this;
    const found = [];
    for (let cut = this.starts[gate] + CUT_SIZE; cut < this.ends[gate]; cut += CUT_SIZE) {
      const size = pool[cut + 2] === NO_LEAF ? 2 : 3;
      if (test(pool[cut + 3], size)) found.push({ leaves: [...pool.subarray(cut, cut + size)], table: pool[cut + 3] });
    }
    return found;
  }

  private combine(netlist: Netlist, gate: Gate): void {
    const { pool, starts, ends } = this;
    const first = netlist.first[gate];
    const second = netlist.second[gate];
    const limit = starts[gate] + CUT_SIZE * MOST_CUTS;
    for (let a = starts[first >> 1]; a < ends[first >> 1]; a += CUT_SIZE) {
      for (let b = starts[second >> 1]; b < ends[second >> 1] && this.end < limit; b += CUT_SIZE) {
        const at = this.end;
        let i = 0,
          j = 0,
          placesA = 0,
          placesB = 0;
        for (let place = 0; place < 3; place++) {
          const x = pool[a + i];
          const y = pool[b + j];
          const leaf = (pool[at + place] = x < y ? x : y);
          if (leaf === NO_LEAF) continue;
          if (x === leaf) {
            placesA |= 1 << place;
            i++;
          }
          if (y === leaf) {
            placesB |= 1 << place;
            j++;
          }
        }
        if (
          (i < 3 && pool[a + i] !== NO_LEAF) ||
          (j < 3 && pool[b + j] !== NO_LEAF) ||
          this.isRepeated(starts[gate], at)
        )
          continue;
        const x = SPREAD[256 * placesA + pool[a + 3]] ^ -(first & 1);
        const y = SPREAD[256 * placesB + pool[b + 3]] ^ -(second & 1);
        pool[at + 3] = (first > second ? x ^ y : x & y) & 0xff;
        this.end += CUT_SIZE;
      }
    }
  }

  private isRepeated(start: number, at: number): boolean {
    const { pool } = this;
    for (let cut = start; cut < at; cut += CUT_SIZE) {
      if (pool[cut] === pool[at] && pool[cut + 1] === pool[at + 1] && pool[cut + 2] === pool[at + 2]) return true;
    }
    return false;
  }
}

export function isXor(table: number, size: number): boolean {
  return size === 2 ? isXor2(table) : isXor3(table);
}

export function isXor2(table: number): boolean {
  return table === 0x66 || table === 0x99;
}

export function isXor3(table: number): boolean {
  return table === 0x96 || table === 0x69;
}

/** An and or an or of the first two leaves, with either inverted. */
export function isAnd2(table: number): boolean {
  return ANDS[table] === 1;
}

/** With any of its operands inverted. */
export function isMajority(table: number): boolean {
  return MAJORITIES[table] === 1;
}

const ANDS = new Uint8Array(256);
for (const table of [0x11, 0x22, 0x44, 0x88]) ANDS[table] = ANDS[table ^ 0xff] = 1;

const MAJORITIES = new Uint8Array(256);
for (const table of [0xe8, 0xd4, 0xb2, 0x8e]) MAJORITIES[table] = MAJORITIES[table ^ 0xff] = 1;
