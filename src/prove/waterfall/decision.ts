import type { Assignment } from '../../graph/evaluate.js';

export const STAGES = ['structure', 'simulation', 'algebra', 'gates', 'cut', 'z3'] as const;
export type Stage = (typeof STAGES)[number];

/** One stage's work on one claim. */
export interface Step {
  stage: Stage;
  outcome: 'proved' | 'refuted' | 'open';
  seconds: number;
  /** For a person: what the stage did, or which limit it met and what it left. */
  detail: string;
}

/** A counterexample has been evaluated on the claim as it was given. */
export type Decision =
  | { verdict: 'equivalent'; method: Stage; steps: Step[] }
  | { verdict: 'different'; method: Stage; steps: Step[]; inputs: Assignment }
  | { verdict: 'unknown'; steps: Step[]; outOfTime?: boolean };

export interface WaterfallOptions {
  skip?: readonly Stage[];
  /** The time for all claims together. Stages look at the clock often, but only a caller in another thread can enforce it. */
  seconds: number;
  /** Called as a stage starts on a claim, and now and then while it works. */
  onProgress?(claim: number, stage: Stage, detail: string): void;
  /** Called whenever a claim's decision, or the steps of an open one, change. */
  onDecision?(claim: number, decision: Decision): void;
}
