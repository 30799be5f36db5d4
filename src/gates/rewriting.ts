import { mobius } from '../algebra/table.js';
import type { Budget } from '../ir/budget.js';
import { Heap } from '../logic/heap.js';
import type { Gate } from '../logic/netlist.js';
import type { BitPolynomial, Monomial } from './bit-polynomial.js';
import type { Cell, Cover } from './cells.js';
import type { Exclusion, Vanishing } from './vanishing.js';

/** For each truth table over three leaves, the coefficient of each subset of the leaves in its polynomial. */
const COEFFICIENTS = Array.from({ length: 256 }, (_, table) => mobius(Array.from({ length: 8 }, (_, row) => BigInt((table >> row) & 1))));

/** What replacing a cell would do: terms that go, and terms that come. */
interface Step {
  removed: Monomial[];
  added: Map<Monomial, bigint>;
}

/** Steps that add no more terms than this are part of the usual ebb and flow. */
const SMALL_GROWTH = 6;
const FIRST_RECORD = 24;
const MOST_NEIGHBOURS = 8;

export interface Rewriting {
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
export function rewrite(polynomial: BitPolynomial, { cover, vanishing, mostGrowth, mostRecords, delays, budget, onProgress }: Rewriting): boolean {
  const { cells, cellOf } = cover;
  const users = new Int32Array(cells.length);
  for (const { leaves } of cells) for (const leaf of leaves) if (cellOf[leaf] >= 0) users[cellOf[leaf]]++;
  const rewriter = new Rewriter(polynomial, cover, vanishing, budget);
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
    rewriter.apply(step);
    if (++done % 4096 === 0) onProgress(done / cells.length);
    for (const leaf of cell.leaves) if (cellOf[leaf] >= 0 && --users[cellOf[leaf]] === 0) fresh.push(cells[cellOf[leaf]]);
    if (waiting.size === 0) return;
    for (const monomial of step.added.keys()) {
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
  const rank = (cell: Cell, step: Step): void => waiting.score(cell.index, done / (cells.length + 1) - rewriter.growth(step) - delays[cell.index]);

  while (polynomial.size > 0 && (fresh.length > 0 || waiting.size > 0)) {
    smallest = Math.min(smallest, polynomial.size);
    if (process.env.TRACE && done % +process.env.TRACE === 0) console.error(done, cells.length, polynomial.size, waiting.size); // DEBUG
    if (polynomial.size > smallest + mostGrowth || records > mostRecords) {
      growers.forEach(({ index }, i) => (delays[index] += mostGrowth * (i + 1)));
      return false;
    }
    const cell = fresh.pop();
    if (cell !== undefined) {
      const step = rewriter.plan(cell);
      if (rewriter.isHarmless(step)) {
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
    for (const other of stale) rank(other, rewriter.plan(other));
    stale.clear();
    const best = cells[waiting.pop()];
    const before = polynomial.size;
    for (const output of best.outputs) {
      for (const monomial of polynomial.termsWith(output)) {
        if (vanishing.isZero(polynomial.gatesOf(monomial).map((gate) => 2 * gate))) polynomial.addTo(monomial, -polynomial.coefficients[monomial]);
      }
    }
    apply(best, rewriter.plan(best, vanishing.exclusions(best)));
    if (polynomial.size > before + 1.5 * record) [record, records] = [polynomial.size - before, records + 1];
    if (polynomial.size > before + SMALL_GROWTH) growers.push(best);
    else if (polynomial.size < smallest + SMALL_GROWTH) growers = [];
  }
  return true;
}

/**
 * If x = α and y = β never hold together, then (x − ¬α)(y − ¬β) = 0, so x·y = ¬β·x + ¬α·y − ¬α·¬β.
 * That replaces the product in the coefficients of the subsets of a cell's leaves.
 */
function linearise(sums: bigint[], exclusions: readonly Exclusion[]): void {
  for (const subset of [7, 6, 5, 3]) {
    const exclusion = exclusions.find(({ places }) => places.every((place) => subset & (1 << place)));
    if (exclusion === undefined) continue;
    const [x, y] = exclusion.places.map((place) => 1 << place);
    const [notAlpha, notBeta] = exclusion.values.map((value) => BigInt(1 - value));
    sums[subset ^ y] += notBeta * sums[subset];
    sums[subset ^ x] += notAlpha * sums[subset];
    sums[subset ^ x ^ y] -= notAlpha * notBeta * sums[subset];
    sums[subset] = 0n;
  }
}

class Rewriter {
  private scratch = new Int32Array(64);

  constructor(private readonly polynomial: BitPolynomial, private readonly cover: Cover, private readonly vanishing: Vanishing, private readonly budget: Budget) {}

  plan(cell: Cell, exclusions: readonly Exclusion[] = []): Step {
    const { polynomial } = this;
    const { cellOf } = this.cover;
    const removed: Monomial[] = [];
    /** By the part of a monomial outside the cell, the coefficients of the subsets of the leaves. */
    const byRest = new Map<Monomial, bigint[]>();
    for (const output of cell.outputs) {
      for (const monomial of polynomial.termsWith(output)) {
        if (this.scratch.length < polynomial.degree(monomial) + 3) this.scratch = new Int32Array(2 * this.scratch.length);
        let [table, degree, firstOutput] = [0xff, 0, -1];
        for (let at = polynomial.starts[monomial]; at < polynomial.starts[monomial + 1]; at++) {
          const gate = polynomial.pool[at];
          const place = cell.leaves.indexOf(gate);
          if (place >= 0) table &= [0xaa, 0xcc, 0xf0][place];
          else if (cellOf[gate] !== cell.index) this.scratch[degree++] = gate;
          else table &= cell.tables[cell.outputs.indexOf((firstOutput = gate))];
        }
        if (firstOutput !== output) continue;
        removed.push(monomial);
        const rest = polynomial.lookUp(this.scratch, degree, true);
        if (!byRest.has(rest)) byRest.set(rest, [0n, 0n, 0n, 0n, 0n, 0n, 0n, 0n]);
        const sums = byRest.get(rest)!;
        for (let subset = 0; subset < 8; subset++) {
          if (COEFFICIENTS[table][subset] !== 0n) sums[subset] += COEFFICIENTS[table][subset] * polynomial.coefficients[monomial];
        }
      }
    }
    this.budget.spend(1 + 4 * removed.length);
    const added = new Map<Monomial, bigint>();
    for (const [rest, sums] of byRest) {
      if (exclusions.length > 0) linearise(sums, exclusions);
      for (let subset = 0; subset < 8; subset++) {
        if (sums[subset] === 0n || BigInt.asIntN(polynomial.width, sums[subset]) === 0n) continue;
        const monomial = this.product(rest, cell.leaves, subset);
        if (monomial >= 0) added.set(monomial, (added.get(monomial) ?? 0n) + sums[subset]);
      }
    }
    return { removed, added };
  }

  /** It brings no new product of gates, as when an adder's sum and carry have matching weights. */
  isHarmless({ removed, added }: Step): boolean {
    const { polynomial } = this;
    if (removed.length === 0) return true;
    for (const monomial of added.keys()) if (polynomial.degree(monomial) > 1 && polynomial.coefficients[monomial] === 0n) return false;
    return true;
  }

  growth({ removed, added }: Step): number {
    const { coefficients, width } = this.polynomial;
    let growth = -removed.length;
    for (const [monomial, coefficient] of added) {
      growth += Number(BigInt.asIntN(width, coefficients[monomial] + coefficient) !== 0n) - Number(coefficients[monomial] !== 0n);
    }
    return growth;
  }

  apply({ removed, added }: Step): void {
    for (const monomial of removed) this.polynomial.addTo(monomial, -this.polynomial.coefficients[monomial]);
    for (const [monomial, coefficient] of added) this.polynomial.addTo(monomial, coefficient);
  }

  /** −1 for a vanishing monomial: one with two gates that are never true together. A gate that another implies is left out. */
  private product(rest: Monomial, leaves: readonly Gate[], subset: number): Monomial {
    const { polynomial, scratch } = this;
    const end = polynomial.starts[rest + 1];
    let at = polynomial.starts[rest];
    let degree = 0;
    for (let place = 0; place < leaves.length; place++) {
      if ((subset & (1 << place)) === 0) continue;
      while (at < end && polynomial.pool[at] < leaves[place]) scratch[degree++] = polynomial.pool[at++];
      scratch[degree++] = leaves[place];
    }
    while (at < end) scratch[degree++] = polynomial.pool[at++];
    for (let i = degree - 1; i > 0; i--) {
      for (let j = i - 1; j >= 0; j--) {
        const relation = this.relation(scratch[j], scratch[i]);
        if (relation === 'zero') return -1;
        if (relation === undefined) continue;
        scratch.copyWithin(relation === scratch[i] ? i : j, 1 + (relation === scratch[i] ? i : j), degree--);
        i = degree;
        break;
      }
    }
    return polynomial.lookUp(scratch, degree, true);
  }

  private relation(a: Gate, b: Gate): Gate | 'zero' | undefined {
    const { cover: { cells, cellOf }, vanishing } = this;
    if (vanishing.isSelect[a] === 1 && vanishing.isSelect[b] === 1) return vanishing.relation(a, b);
    if (cellOf[a] < 0 || cellOf[a] !== cellOf[b]) return undefined;
    const { outputs, tables } = cells[cellOf[a]];
    return (tables[outputs.indexOf(a)] & tables[outputs.indexOf(b)]) === 0 ? 'zero' : undefined;
  }
}
