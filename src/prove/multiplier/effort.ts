import type { SweepLimits } from '../sat/sweep.js';

/** How mapping to cells is undone. No one way finds every adder, and what one misses another often finds. */
export interface Unmapping {
  /** Of the largest cut over which a gate is decomposed. */
  leaves: number;
  /** A later pass sees the adders that an earlier one found too late. */
  passes: number;
}

/** How hard the bit-level methods try before they give up. */
export interface Effort {
  /** The ways to read the gates, which are tried until one matches every product. Undefined takes them as they are. */
  readings: readonly (Unmapping | undefined)[];
  sweep: SweepLimits;
  /** The conflicts for one fact about a final adder that rests on the gates below it. */
  lemma: number;
  /** The nodes of binary decision diagrams. */
  diagram: number;
  /** The terms by which backward rewriting may grow, for each cell. */
  growth: number;
  /** The most gates on which SAT is tried though a product was not matched. It seldom proves one of more than ten bits. */
  unmatchedGates: number;
  /** No sums, fast adders or relations are searched for. */
  plain?: boolean;
  onProgress?(detail: string): void;
}

/** Cheapest first. */
export const EFFORTS: readonly Effort[] = [
  {
    readings: [undefined, { leaves: 9, passes: 2 }],
    sweep: { inner: 200, work: 2e6 },
    lemma: 600,
    diagram: 600_000,
    growth: 20,
    unmatchedGates: 1000,
  },
  {
    readings: [
      { leaves: 7, passes: 1 },
      { leaves: 11, passes: 3 },
    ],
    sweep: { inner: 2000, work: 5e7 },
    lemma: 5000,
    diagram: 4_000_000,
    growth: 50,
    unmatchedGates: 3000,
  },
  {
    readings: [undefined, { leaves: 10, passes: 2 }],
    sweep: { inner: 20_000, work: Infinity },
    lemma: 50_000,
    diagram: 0,
    growth: 500,
    unmatchedGates: Infinity,
  },
];
