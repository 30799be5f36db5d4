import type { Budget } from '../ir/budget.js';
import { hash } from '../ir/hash.js';
import type { Gate, Literal, Netlist } from '../logic/netlist.js';
import { CUT_SIZE, isMajority, isMux, isXor2, isXor3, NO_LEAF, type Cuts } from './cuts.js';

const SELECT_USERS = 6;

/** Gates that are functions of the same two or three leaves, such as an adder's sum and carry, and are replaced together. */
export interface Cell {
  index: number;
  leaves: Gate[];
  outputs: Gate[];
  /** For each output, its truth table over three leaves. */
  tables: number[];
  /** It makes a partial product: a tree of gates of its own over inputs and selects. */
  isPrivate: boolean;
}

export interface Cover {
  cells: Cell[];
  /** The index of the cell that drives each gate, or −1. */
  cellOf: Int32Array;
  /** 1 for a gate with many users, as the selects of a row of partial products have. */
  isSelect: Uint8Array;
  /** All that the cells cover, operands first. */
  gates: Gate[];
}

/** Adder recovery: covers the cone of the roots with full adders, half adders and single gates. */
export function coverWithCells(netlist: Netlist, roots: readonly Literal[], cuts: Cuts, budget: Budget): Cover {
  const { isLeaf } = cuts;
  const gates = netlist.cone(roots, isLeaf);
  const { pool, starts, ends } = cuts.enumerate(gates, budget);
  const carries = new LeafSets(pool, gates.length);
  for (const gate of gates) {
    for (let cut = starts[gate] + CUT_SIZE; cut < ends[gate]; cut += CUT_SIZE) {
      if (isMajority(pool[cut + 3])) carries.set(cut, 0);
    }
  }
  const chooseCut = (gate: Gate): number => {
    let best = starts[gate] + CUT_SIZE;
    for (let cut = best; cut < ends[gate]; cut += CUT_SIZE) {
      const table = pool[cut + 3];
      if (isXor3(table) ? carries.get(cut) >= 0 : isMajority(table)) return cut;
      if (isMux(table) && best === starts[gate] + CUT_SIZE) best = cut;
      if (isXor2(table) && pool[cut + 2] === NO_LEAF && !netlist.isXor(gate)) best = cut;
    }
    return best;
  };

  const cover: Cover = { cells: [], cellOf: new Int32Array(netlist.size).fill(-1), isSelect: new Uint8Array(netlist.size), gates: gates.filter((gate) => !isLeaf(gate)) };
  const byLeaves = new LeafSets(pool, gates.length);
  const needed = new Uint8Array(netlist.size);
  for (const root of roots) needed[root >> 1] = 1;
  for (let i = gates.length - 1; i >= 0; i--) {
    const gate = gates[i];
    if (needed[gate] === 0 || !netlist.isGate(gate) || isLeaf(gate)) continue;
    const cut = chooseCut(gate);
    let cell = cover.cells[byLeaves.get(cut)];
    if (cell === undefined) {
      const leaves = pool[cut + 2] === NO_LEAF ? [pool[cut], pool[cut + 1]] : [pool[cut], pool[cut + 1], pool[cut + 2]];
      cover.cells.push((cell = { index: cover.cells.length, leaves, outputs: [], tables: [], isPrivate: false }));
      byLeaves.set(cut, cell.index);
      for (const leaf of leaves) needed[leaf] = 1;
    }
    cell.outputs.push(gate);
    cell.tables.push(pool[cut + 3]);
    cover.cellOf[gate] = cell.index;
  }
  markPartialProducts(cover);
  return cover;
}

function markPartialProducts({ cells, cellOf, isSelect }: Cover): void {
  const users = new Int32Array(cellOf.length);
  for (const { leaves } of cells) for (const leaf of leaves) if (++users[leaf] === SELECT_USERS && cellOf[leaf] >= 0) isSelect[leaf] = 1;
  const isOwn = (leaf: Gate): boolean => cellOf[leaf] < 0 || isSelect[leaf] === 1 || (users[leaf] === 1 && cells[cellOf[leaf]].isPrivate);
  for (let i = cells.length - 1; i >= 0; i--) {
    const { outputs, leaves } = cells[i];
    cells[i].isPrivate = outputs.length === 1 && isSelect[outputs[0]] === 0 && leaves.every(isOwn);
  }
}

/** A map from the leaves of a cut to a number. */
class LeafSets {
  private readonly cuts: Int32Array;
  private readonly values: Int32Array;
  private count = 0;

  constructor(private readonly pool: Int32Array, most: number) {
    const size = 2 ** Math.ceil(Math.log2(2 * most + 16));
    this.cuts = new Int32Array(size).fill(-1);
    this.values = new Int32Array(size).fill(-1);
  }

  /** −1 if there is none. */
  get(cut: number): number {
    return this.values[this.slotOf(cut)];
  }

  /** Holds at least `most` entries, and may ignore further ones. */
  set(cut: number, value: number): void {
    const slot = this.slotOf(cut);
    if (this.cuts[slot] < 0 && ++this.count > 0.75 * this.cuts.length) return;
    this.cuts[slot] = cut;
    this.values[slot] = value;
  }

  private slotOf(cut: number): number {
    const { pool, cuts } = this;
    let slot = hash(pool[cut], pool[cut + 1], pool[cut + 2]) & (cuts.length - 1);
    for (let other = cuts[slot]; other >= 0; other = cuts[(slot = (slot + 1) & (cuts.length - 1))]) {
      if (pool[other] === pool[cut] && pool[other + 1] === pool[cut + 1] && pool[other + 2] === pool[cut + 2]) break;
    }
    return slot;
  }
}
