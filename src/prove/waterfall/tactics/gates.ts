// The bit-level stage.
import type { Budget } from '../../../base/budget.js';
import { EFFORTS, type Effort } from '../../multiplier/effort.js';
import { BitLevelMiter } from '../../multiplier/equivalence.js';
import { replayed, type Goal } from '../../tactic/goal.js';
import { isSmallLogic, statisticsOf } from '../../tactic/statistics.js';
import { escalating, sharedAmongPeers, type Tactic, type TacticContext } from '../../tactic/tactic.js';

const mitersOf = sharedAmongPeers<Map<Effort, { goals: Set<Goal>; miter: BitLevelMiter }>>();

const PLAIN: Effort = { ...EFFORTS[0], plain: true };

export const GATES: Tactic = {
  name: 'gates',
  stage: 'gates',
  start(goal, context) {
    const turn = escalating(isWordLevel(goal) ? [PLAIN, ...EFFORTS] : EFFORTS, (effort, budget) =>
      replayed(goal, sharedMiter(goal, effort, context, budget).decide(goal, budget)),
    );
    return { turn };
  },
};

/** Small logic that is mostly operations on words has no adder tree to search for. */
function isWordLevel(goal: Goal): boolean {
  const found = statisticsOf(goal.graph, goal);
  return isSmallLogic(found) && found.gates + found.rows < found.words;
}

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
