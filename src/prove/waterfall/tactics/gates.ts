// The bit-level stage.
import type { Budget } from '../../../base/budget.js';
import type { Outcome } from '../../../graph/claim.js';
import { EFFORTS, type Effort } from '../../multiplier/effort.js';
import { BitLevelMiter } from '../../multiplier/equivalence.js';
import { Enumeration } from '../../netlist/exhaustive.js';
import { replayed, type Goal } from '../../tactic/goal.js';
import { statisticsOf } from '../../tactic/statistics.js';
import { escalating, sharedAmongPeers, type Tactic, type TacticContext } from '../../tactic/tactic.js';

/** Of one gate on one input; about a minute. */
const MOST_EVALUATIONS = 3e12;

const mitersOf = sharedAmongPeers<Map<Effort, { goals: Set<Goal>; miter: BitLevelMiter }>>();

export const GATES: Tactic = {
  name: 'gates',
  stage: 'gates',
  start(goal, context) {
    const turn = escalating(EFFORTS, (effort, budget) =>
      replayed(goal, sharedMiter(goal, effort, context, budget).decide(goal, budget)),
    );
    return { turn };
  },
};

/** Outputs share their gates, and the sums that were matched in them. */
function sharedMiter(goal: Goal, effort: Effort, context: TacticContext, budget: Budget): BitLevelMiter {
  const miters = mitersOf(context, () => new Map());
  if (!miters.get(effort)?.goals.has(goal)) {
    const goals = context.peers();
    const miter = new BitLevelMiter(goal.graph, goals, { ...effort, onProgress: context.progress }, budget);
    miters.set(effort, { goals: new Set(goals), miter });
  }
  return miters.get(effort)!.miter;
}

/** The one method that is sure to end. */
export const EVERY_INPUT: Tactic = {
  name: 'every input',
  stage: 'gates',
  start(goal) {
    const { graph } = goal;
    const { inputBits, cost } = statisticsOf(graph, goal);
    if (cost * 2 ** inputBits > MOST_EVALUATIONS) return undefined;
    let enumeration: Enumeration | undefined;
    const turn = (budget: Budget): Outcome => {
      enumeration ??= new Enumeration(graph, goal, budget);
      return replayed(goal, enumeration.advance(budget));
    };
    return { turn };
  },
};
