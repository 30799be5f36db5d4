import type { Budget } from '../../../base/budget.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Cell, Cover } from '../adder-recovery/cells.js';
import type { BitPolynomial } from './bit-polynomial.js';
import { SubstitutionOrder } from './substitution-order.js';
import { Substitution, type Replacement } from './substitution.js';
import type { Vanishing } from './vanishing.js';

/** Steps that add no more terms than this are part of the usual ebb and flow. */
const SMALL_GROWTH = 6;
/** A chain of muxes or of ors leaves a term for each select that it has passed. */
const LONGEST_CHAIN = 48;
const FIRST_RECORD = 24;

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
export function rewrite(
  polynomial: BitPolynomial,
  { netlist, cover, vanishing, mostGrowth, mostRecords, delays, budget, onProgress }: Rewriting,
): boolean {
  const { cells, cellOf } = cover;
  const { users, isInner } = countUsers(cover);
  const substitution = new Substitution(polynomial, cover, vanishing, budget);
  const order = new SubstitutionOrder(netlist, cover, polynomial, substitution, delays);
  const fresh = cells.filter(({ index }) => users[index] === 0).reverse();
  /** The cells that have made the polynomial grow since it last shrank. */
  let growers: Cell[] = [];
  let smallest = polynomial.size;
  let [done, record, records] = [0, FIRST_RECORD, 0];

  const apply = (cell: Cell, step: Replacement): void => {
    substitution.apply(step);
    order.notice(cell, step);
    if (++done % 4096 === 0) onProgress(done / cells.length);
    const first = fresh.length;
    for (const leaf of cell.leaves)
      if (cellOf[leaf] >= 0 && --users[cellOf[leaf]] === 0) fresh.push(cells[cellOf[leaf]]);
    // In a chain of ors the short branch goes first: its select then cancels most of what the long one brings.
    if (cell.treeSize > 0 && fresh.length === first + 2 && fresh[first].treeSize < fresh[first + 1].treeSize)
      fresh.push(...fresh.splice(first, 1));
  };

  while (polynomial.size > 0 && fresh.length + order.size > 0) {
    smallest = Math.min(smallest, polynomial.size);
    if (polynomial.size > smallest + mostGrowth || records > mostRecords) {
      growers.forEach(({ index }, i) => (delays[index] += mostGrowth * (i + 1)));
      return false;
    }
    const next = fresh.pop();
    if (next !== undefined) {
      const step = substitution.plan(next);
      // A partial product that is begun is finished, or its selects would be replaced too soon to cancel.
      const isPartialProduct =
        next.treeSize > 0 && step.removed.length <= (isInner[next.index] === 1 ? LONGEST_CHAIN : SMALL_GROWTH);
      if (isPartialProduct || substitution.isHarmless(step)) apply(next, step);
      else order.add(next, step);
      continue;
    }
    const { cell, isEncoder } = order.take();
    const before = polynomial.size;
    dropVanishingTerms(polynomial, cell, vanishing);
    apply(cell, substitution.plan(cell, vanishing.exclusions(cell)));
    if (!isEncoder && polynomial.size > before + 1.5 * record)
      [record, records] = [polynomial.size - before, records + 1];
    if (polynomial.size > before + SMALL_GROWTH) growers.push(cell);
    else if (polynomial.size < smallest + SMALL_GROWTH) growers = [];
  }
  return true;
}

/** For each cell: how many cells read it, and 1 if a partial product is among them. */
function countUsers({ cells, cellOf }: Cover): { users: Int32Array; isInner: Uint8Array } {
  const users = new Int32Array(cells.length);
  const isInner = new Uint8Array(cells.length);
  for (const { leaves, treeSize } of cells) {
    for (const leaf of leaves) {
      if (cellOf[leaf] < 0) continue;
      users[cellOf[leaf]]++;
      if (treeSize > 0) isInner[cellOf[leaf]] = 1;
    }
  }
  return { users, isInner };
}

function dropVanishingTerms(polynomial: BitPolynomial, { outputs }: Cell, vanishing: Vanishing): void {
  for (const output of outputs) {
    for (const monomial of polynomial.termsWith(output)) {
      if (vanishing.isZero(polynomial.gatesOf(monomial).map((gate) => 2 * gate))) polynomial.remove(monomial);
    }
  }
}
