import type { Budget } from '../../../base/budget.js';
import { CUT_SIZE, isMajority, isMux, isXor3, NO_LEAF, type Cuts } from '../../netlist/cuts.js';
import { LeafSets } from '../../netlist/leaf-sets.js';
import type { Gate, Literal, Netlist } from '../../netlist/netlist.js';

const SELECT_USERS = 6;

/** Gates that are functions of the same two or three leaves, such as an adder's sum and carry, and are replaced together. */
export interface Cell {
  index: number;
  leaves: Gate[];
  outputs: Gate[];
  /** For each output, its truth table over three leaves. */
  tables: number[];
  /** If it makes a partial product, or part of one, the cells in that tree over inputs and selects; otherwise 0. */
  treeSize: number;
}

export interface Cover {
  cells: Cell[];
  /** The index of the cell that drives each gate, or −1. */
  cellOf: Int32Array;
  /** 1 for a gate with many users, as the selects of a row of partial products have. */
  isSelect: Uint8Array;
  /** 1 for a gate that stands for its inverse, in the tables and in the polynomial. */
  flips: Uint8Array;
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
      // An xor of ands, or a half adder's carry that is made from its sum.
      if (cut > starts[gate] + CUT_SIZE && pool[cut + 2] === NO_LEAF && !netlist.isXor(gate)) best = cut;
    }
    return best;
  };

  const cover: Cover = {
    cells: [],
    cellOf: new Int32Array(netlist.size).fill(-1),
    isSelect: new Uint8Array(netlist.size),
    flips: new Uint8Array(netlist.size),
    gates: gates.filter((gate) => !isLeaf(gate)),
  };
  const byLeaves = new LeafSets(pool, gates.length);
  const needed = new Uint8Array(netlist.size);
  for (const root of roots) needed[root >> 1] = 1;
  for (let i = gates.length - 1; i >= 0; i--) {
    const gate = gates[i];
    if (needed[gate] === 0 || !netlist.isGate(gate) || isLeaf(gate)) continue;
    const cut = chooseCut(gate);
    let index = byLeaves.get(cut);
    if (index < 0) {
      const leaves = pool[cut + 2] === NO_LEAF ? [pool[cut], pool[cut + 1]] : [pool[cut], pool[cut + 1], pool[cut + 2]];
      index = cover.cells.length;
      cover.cells.push({ index, leaves, outputs: [gate], tables: [pool[cut + 3]], treeSize: 0 });
      byLeaves.set(cut, index);
      for (const leaf of leaves) needed[leaf] = 1;
    } else {
      const cell = cover.cells[index];
      cell.outputs = appended(cell.outputs, gate);
      cell.tables = appended(cell.tables, pool[cut + 3]);
    }
    cover.cellOf[gate] = index;
  }
  markPartialProducts(cover);
  return cover;
}

/** A push would leave room for sixteen more, in each of a million cells. */
function appended(list: number[], item: number): number[] {
  return list.length === 1 ? [list[0], item] : [...list, item];
}

function markPartialProducts({ cells, cellOf, isSelect }: Cover): void {
  const users = new Int32Array(cellOf.length);
  for (const { leaves } of cells)
    for (const leaf of leaves) if (++users[leaf] === SELECT_USERS && cellOf[leaf] >= 0) isSelect[leaf] = 1;
  const isShared = (leaf: Gate): boolean => cellOf[leaf] < 0 || isSelect[leaf] === 1;
  const isOwn = (leaf: Gate): boolean => isShared(leaf) || (users[leaf] === 1 && cells[cellOf[leaf]].treeSize > 0);
  const addBranch = (size: number, leaf: Gate): number => size + (isShared(leaf) ? 0 : cells[cellOf[leaf]].treeSize);
  for (let i = cells.length - 1; i >= 0; i--) {
    const { outputs, leaves } = cells[i];
    if (outputs.length === 1 && isSelect[outputs[0]] === 0 && leaves.every(isOwn))
      cells[i].treeSize = leaves.reduce(addBranch, 1);
  }
}
