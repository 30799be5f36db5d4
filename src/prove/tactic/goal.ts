import { leftOpen, rootsOf, type Claim, type Outcome } from '../../graph/claim.js';
import { evaluate, type Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import type { OpenCase } from '../algebra/case-split.js';

/** A claim that implies a goal. A counterexample to it is only a candidate. */
export interface Residue extends Claim {
  description: string;
  /** It still holds the products, and so is no easier for the gate stage than the goal. */
  hasProducts?: boolean;
}

/** A claim on its way down the waterfall: what is left of it, and what the stages have learnt. */
export interface Goal extends Claim {
  graph: Graph;
  /** Evaluates candidate inputs on the claim as it was given. Returns them, completed, if they refute it. */
  confirm(candidate: Assignment): Assignment | undefined;
  /** The same for all goals that make the same claim, in any thread. */
  key?: string;
  /** What the designs call a node. */
  nameOf(node: Node): string | undefined;
  /** Words on whose values the user wants it split. */
  splits: readonly Node[];
  /** Smaller problems that the algebra left, the most abstract first. */
  residues: Residue[];
  /** Ways to finish: each is a list of cases whose remainders, if all 0, prove the goal. */
  remainders: OpenCase[][];
}

export function goalOf(graph: Graph, claim: Claim): Goal {
  const confirm = (candidate: Assignment): Assignment | undefined => {
    const valueOf = evaluate(graph, rootsOf(claim), candidate);
    return valueOf(claim.assume) === 1n && valueOf(claim.left) !== valueOf(claim.right) ? candidate : undefined;
  };
  const { left, right, assume } = claim;
  return { graph, left, right, assume, confirm, nameOf: () => undefined, splits: [], residues: [], remainders: [] };
}

/** A refutation, if the candidate is a true counterexample. */
export function refutation(goal: Goal, candidate: Assignment, detail: string): Outcome | undefined {
  const inputs = goal.confirm(candidate);
  return inputs && { outcome: 'refuted', detail, inputs };
}

/** An outcome on the goal's own nodes, with its counterexample confirmed. */
export function replayed(goal: Goal, outcome: Outcome): Outcome {
  if (outcome.outcome !== 'refuted') return outcome;
  return (
    refutation(goal, outcome.inputs, outcome.detail) ??
    leftOpen('spurious', 'a counterexample to the abstraction did not replay')
  );
}
