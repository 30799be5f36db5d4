import type { Budget } from '../ir/budget.js';
import { Heap } from '../logic/heap.js';
import type { Gate, Netlist } from '../logic/netlist.js';
import type { BitPolynomial } from './bit-polynomial.js';
import type { Cell, Cover } from './cells.js';
import { Substitution, type Step } from './substitution.js';
import type { Vanishing } from './vanishing.js';

/** Steps that add no more terms than this are part of the usual ebb and flow. */
const SMALL_GROWTH = 6;
const FIRST_RECORD = 24;
const MOST_NEIGHBOURS = 8;

export interface Rewriting {
  netlist: Netlist;
  cover: Cover;
  vanishing: Vanishing;
  /** The terms by which the polynomial may grow. */
  mostGrowth: number;
  /** How often the largest step may grow by half again. Growth of that kind is exponential, and best stopped early. */
  mostRecords: number;
  /** For each cell, how much longer it waits than its growth says. A blow-up adds to it, for the next attempt. */
  delays: Float64Array;
  budget: Budget;
  onProgress(fraction: number): void;
}

/**
 * Backward rewriting: replaces each cell's outputs by their polynomials in its leaves, users before drivers,
 * until the polynomial is 0 or over the cover's leaves alone. Of the cells that are ready, the one that makes the
 * polynomial grow least goes first. Returns false if it blew up.
 */
export function rewrite(polynomial: BitPolynomial, { netlist, cover, vanishing, mostGrowth, mostRecords, delays, budget, onProgress }: Rewriting): boolean {
  const { cells, cellOf } = cover;
  const users = new Int32Array(cells.length);
  for (const { leaves } of cells) for (const leaf of leaves) if (cellOf[leaf] >= 0) users[cellOf[leaf]]++;
  const substitution = new Substitution(polynomial, cover, vanishing, budget);
  const fresh = cells.filter(({ index }) => users[index] === 0).reverse();
  const waiting = new Heap();
  /** The waiting cells by their leaves. */
  const neighbours = new Map<Gate, Cell[]>();
  /** Waiting cells whose growth may have changed. */
  const stale = new Set<Cell>();
  /** The cells that have made the polynomial grow since it last shrank. */
  let growers: Cell[] = [];
  let smallest = polynomial.size;
  let [done, record, records] = [0, FIRST_RECORD, 0];

  const apply = (cell: Cell, step: Step): void => {
    substitution.apply(step);
    if (++done % 4096 === 0) onProgress(done / cells.length);
    const first = fresh.length;
    for (const leaf of cell.leaves) if (cellOf[leaf] >= 0 && --users[cellOf[leaf]] === 0) fresh.push(cells[cellOf[leaf]]);
    // In a chain of ors the short branch goes first: its select then cancels most of what the long one brings.
    if (cell.isPrivate && fresh.length === first + 2 && netlist.level[fresh[first].outputs[0]] < netlist.level[fresh[first + 1].outputs[0]]) fresh.push(...fresh.splice(first, 1));
    if (waiting.size === 0) return;
    for (const monomial of step.added) {
      for (let at = polynomial.starts[monomial]; at < polynomial.starts[monomial + 1]; at++) {
        const driver = cellOf[polynomial.pool[at]];
        if (driver >= 0 && waiting.has(driver)) stale.add(cells[driver]);
      }
    }
    for (const leaf of cell.leaves) {
      const near = neighbours.get(leaf);
      if (near !== undefined && near.length <= MOST_NEIGHBOURS) for (const other of near) if (waiting.has(other.index)) stale.add(other);
    }
  };
  // Among equals the latest goes first, which finishes one block before it opens the next.
  const rank = (cell: Cell, step: Step): void => waiting.score(cell.index, done / (cells.length + 1) - substitution.growth(step) - delays[cell.index]);

  while (polynomial.size > 0 && (fresh.length > 0 || waiting.size > 0)) {
    smallest = Math.min(smallest, polynomial.size);
    if (polynomial.size > smallest + mostGrowth || records > mostRecords) {
      growers.forEach(({ index }, i) => (delays[index] += mostGrowth * (i + 1)));
      return false;
    }
    const cell = fresh.pop();
    if (cell !== undefined) {
      const step = substitution.plan(cell);
      if (substitution.isHarmless(step) || (cell.isPrivate && step.removed.length <= SMALL_GROWTH)) {
        apply(cell, step);
        continue;
      }
      rank(cell, step);
      waiting.push(cell.index);
      for (const leaf of cell.leaves) {
        if (neighbours.has(leaf)) neighbours.get(leaf)!.push(cell);
        else neighbours.set(leaf, [cell]);
      }
      continue;
    }
    for (const other of stale) rank(other, substitution.plan(other));
    stale.clear();
    const best = cells[waiting.pop()];
    const before = polynomial.size;
    for (const output of best.outputs) {
      for (const monomial of polynomial.termsWith(output)) {
        if (vanishing.isZero(polynomial.gatesOf(monomial).map((gate) => 2 * gate))) polynomial.remove(monomial);
      }
    }
    apply(best, substitution.plan(best, vanishing.exclusions(best)));
    if (polynomial.size > before + 1.5 * record) [record, records] = [polynomial.size - before, records + 1];
    if (polynomial.size > before + SMALL_GROWTH) growers.push(best);
    else if (polynomial.size < smallest + SMALL_GROWTH) growers = [];
  }
  return true;
}
