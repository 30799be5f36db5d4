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
