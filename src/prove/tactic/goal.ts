import { rootsOf, type Claim, type Outcome } from '../../graph/claim.js';
import { evaluate, type Assignment } from '../../graph/evaluate.js';
import type { Graph } from '../../graph/graph.js';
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
  return { ...claim, graph, confirm, residues: [], remainders: [] };
}

/** A refutation, if the candidate is a true counterexample. */
export function refutation(goal: Goal, candidate: Assignment, detail: string): Outcome | undefined {
  const inputs = goal.confirm(candidate);
  return inputs && { outcome: 'refuted', detail, inputs };
}
