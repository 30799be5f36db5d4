// The claims of an exploration, put to the provers.
import type { Budget } from '../../../base/budget.js';
import { evaluate } from '../../../graph/evaluate.js';
import type { Outcome, Prover } from '../../miter/prover.js';
import { withValues } from '../../system/cases.js';
import { settleGoals } from '../../system/settle.js';
import { Solver } from '../../system/solver.js';
import type { Check } from '../monitor/monitor.js';
import { impliedWords } from './implied-bits.js';

/** One outcome for each claim. A refutation has the values of the claim's own variables. */
export async function settleClaims(prover: Prover, claims: readonly Check[], budget: Budget): Promise<Outcome[]> {
  const { graph } = prover.miter;
  const solver = new Solver(graph, budget);
  const implied = claims.map(({ assume, spec }) =>
    impliedWords(graph.width(spec.value) > 1 ? assume : graph.ones(1), solver),
  );
  const goals = claims.map((claim, i) => withValues(graph, claim, implied[i]));
  const outcomes = await settleGoals(prover, goals, budget);
  return outcomes.map((outcome, i) => {
    const { refutation } = outcome;
    if (refutation === undefined) return outcome;
    const valueOf = evaluate(graph, [...implied[i].values()], refutation.inputs);
    const values = [...implied[i]].map(([variable, word]) => [variable, valueOf(word)] as const);
    return { ...outcome, refutation: { ...refutation, inputs: new Map([...refutation.inputs, ...values]) } };
  });
}
