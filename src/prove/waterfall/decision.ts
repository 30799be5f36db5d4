import type { Stage, Step } from '../../base/result/steps.js';
import type { Assignment } from '../../graph/evaluate.js';

/** A counterexample has been evaluated on the claim as it was given. */
export type Decision =
  | { verdict: 'equivalent'; method: Stage; steps: Step[] }
  | { verdict: 'different'; method: Stage; steps: Step[]; inputs: Assignment }
  | { verdict: 'unknown'; steps: Step[]; outOfTime?: boolean };

export interface WaterfallOptions extends Partial<SearchSettings> {
  /** The time for all claims together. Stages look at the clock often, but only a caller in another thread can enforce it. */
  seconds: number;
  /** Called as a stage starts on a claim, and now and then while it works. */
  onProgress?(claim: number, stage: Stage, detail: string): void;
  /** Called whenever a claim's decision, or the steps of an open one, change. */
  onDecision?(claim: number, decision: Decision): void;
}

/** How a user wants proofs to be searched for. */
export interface SearchSettings {
  skip: readonly Stage[];
}
