import type { SweepLimits } from '../sat/sweep.js';

/** How hard the bit-level methods try before they give up. */
export interface Effort {
  sweep: SweepLimits;
  /** The conflicts for one fact about a final adder that rests on the gates below it. */
  lemma: number;
  /** The nodes of binary decision diagrams. */
  diagram: number;
  /** The terms by which backward rewriting may grow, for each cell. */
  growth: number;
  /** The gate evaluations that trying every input may take. */
  exhaustive: number;
  /** The gates of the largest netlist whose duplicates are merged. That uncovers some adders, and hides others. */
  merge: number;
  /** How often it may start again in another order. */
  restarts: number;
  /** The gates are taken as they are: no sums or fast adders are searched for. */
  plain?: boolean;
  onProgress?(detail: string): void;
}

/** Cheapest first. */
export const EFFORTS: readonly Effort[] = [
  {
    sweep: { inner: 200, work: 2e6 },
    lemma: 600,
    diagram: 600_000,
    growth: 5,
    merge: 20_000,
    restarts: 6,
    exhaustive: 3e7,
  },
  {
    sweep: { inner: 2000, work: 5e7 },
    lemma: 2000,
    diagram: 4_000_000,
    growth: 20,
    merge: 0,
    restarts: 30,
    exhaustive: 1e10,
  },
  {
    sweep: { inner: 20_000, work: Infinity },
    lemma: 20_000,
    diagram: 0,
    growth: 500,
    merge: 1e6,
    restarts: 100,
    exhaustive: 1e11,
  },
];
