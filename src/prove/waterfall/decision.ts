import type { Stage, Step } from '../../base/result/steps.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';

/** A counterexample has been evaluated on the claim as it was given. */
export type Decision =
  | { verdict: 'equivalent'; method: Stage; steps: Step[] }
  | { verdict: 'different'; method: Stage; steps: Step[]; inputs: Assignment }
  | { verdict: 'unknown'; steps: Step[]; outOfTime?: boolean };

export interface WaterfallOptions {
  skip?: readonly Stage[];
  /** How many threads may work on a hard claim. */
  threads?: number;
  /** Words on whose values each claim is to be split. */
  splits?: readonly Node[];
  /** The time for all claims together. Stages look at the clock often, but only a caller in another thread can enforce it. */
  seconds: number;
  /** After a first refutation, the costly stages work on the other claims for only this many seconds. */
  patience?: number;
  /** Such a refutation has been found already. */
  hasFailed?: boolean;
  /** What the designs call a node, for the names of cases. */
  nameOf?(node: Node): string | undefined;
  /** Called as a stage starts on a claim, and now and then while it works. */
  onProgress?(claim: number, stage: Stage, detail: string): void;
  /** Called whenever a claim's decision, or the steps of an open one, change. */
  onDecision?(claim: number, decision: Decision): void;
}
