// Outputs that come from the same logic, such as a result and its flags, cost little more together than one does alone.
import type { Budget } from '../../../base/budget.js';
import { leftOpen } from '../../../graph/claim.js';
import { goalOf, refutation, type Goal } from '../../tactic/goal.js';
import { statisticsOf } from '../../tactic/statistics.js';
import { isolated } from '../../tactic/subgoal.js';
import {
  sharedAmongPeers,
  type Subsearch,
  type Tactic,
  type TacticContext,
  type TurnResult,
} from '../../tactic/tactic.js';

/** They are joined if all together are at most this much larger than the largest. */
const MOST_GROWTH = 1.3;

const jointsOf = sharedAmongPeers<Map<Goal, Subsearch | undefined>>();

export const JOINT: Tactic = {
  name: 'joint',
  start(goal, context) {
    const joints = jointsOf(context, () => new Map());
    if (!joints.has(goal)) {
      const goals = context.peers().filter((peer) => peer.assume === goal.assume && !joints.has(peer));
      const joint = join(goals, context);
      for (const member of goals) joints.set(member, joint);
    }
    const joint = joints.get(goal);
    if (joint === undefined) return undefined;
    const turn = async (budget: Budget): Promise<TurnResult> => {
      const result = await joint.advance(budget);
      if (result.outcome !== 'refuted') return result;
      const own = refutation(goal, result.inputs, result.detail);
      return own === undefined ? leftOpen('method', 'another output differs') : { ...result, ...own };
    };
    return { isExclusive: true, turn };
  },
};

function join(goals: readonly Goal[], context: TacticContext): Subsearch | undefined {
  const [{ graph, assume, nameOf }] = goals;
  if (goals.length < 2 || goals.some((goal) => statisticsOf(graph, goal).shifts < 2)) return undefined;
  const claim = {
    left: graph.concat(goals.map(({ left }) => left)),
    right: graph.concat(goals.map(({ right }) => right)),
    assume,
  };
  const largest = Math.max(...goals.map((goal) => statisticsOf(graph, goal).cost));
  if (statisticsOf(graph, claim).cost > MOST_GROWTH * largest) return undefined;
  return context.search(isolated({ ...goalOf(graph, claim), nameOf }));
}
