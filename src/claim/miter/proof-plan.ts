import type { Budget } from '../../base/budget.js';
import type { Diagnostic } from '../../base/diagnostic.js';
import type { Obligation } from './obligation.js';
import type { Outcome, Prover } from './prover.js';
import type { PlacedHazard } from './side-conditions.js';

/** How one kind of check, combinational or clocked, gets from a miter to a verdict. */
export interface ProofPlan {
  /** The outputs with the `x` bits that they have where they are compared. */
  outputs: Obligation[];
  hazards: PlacedHazard[];
  /** Inputs whose part the options name, so that it is no news if only impl has them. */
  explainedInputs?: readonly object[];
  /** `onOutcome` hears only of outcomes that nothing later can overturn. */
  conclude(prover: Prover, budget: Budget, onOutcome: (outcome: Outcome) => void): Promise<Conclusion>;
}

export interface Conclusion {
  /** One for each output that was worked on. */
  outcomes: Outcome[];
  /** What the outcomes establish if all are proofs. */
  proved: string[];
  /** Why the argument does not close, where that is not for want of time. */
  gap?: { message: string; suggestions: string[] };
  /** For the reader of a counterexample. */
  notes?: string[];
  /** Terms of a proof that a user might not expect. */
  warnings?: Diagnostic[];
  suggestedLatency?: number;
}
