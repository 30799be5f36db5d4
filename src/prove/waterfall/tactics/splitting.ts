// Case splitting, for every prover.
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { Conjunction } from '../../tactic/conjunction.js';
import { fixAssumedInputs } from '../../tactic/fixed-inputs.js';
import type { Goal } from '../../tactic/goal.js';
import { statisticsOf } from '../../tactic/statistics.js';
import { isolated, substituted } from '../../tactic/subgoal.js';
import type { Tactic } from '../../tactic/tactic.js';

export const SPLITTING: Tactic = {
  name: 'splitting',
  firstRound: 1,
  start(goal, context) {
    const { graph } = goal;
    const { inputs, hasProduct } = statisticsOf(graph, goal);
    const isWorthIt = hasProduct && context.uses('gates');
    const word = goal.splits[0] ?? inputs.find((input) => isWorthIt && graph.width(input) <= 3);
    if (word === undefined) return undefined;
    const name = goal.nameOf(word) ?? graph.name(word);
    const subgoals = Array.from({ length: 2 ** graph.width(word) }, (_, value) => ({
      name: `${name} = ${value}`,
      goal: () => caseOf(goal, word, BigInt(value)),
    }));
    const all = new Conjunction(subgoals, context, `the ${subgoals.length} cases of ${name}`);
    return { weight: 2, turn: (budget) => all.advance(budget) };
  },
};

/** The goal where a word has one value. The cases are built in a graph of their own, so that the goal's does not grow. */
function caseOf(whole: Goal, word: Node, value: bigint): Goal {
  const { image, ...goal } = isolated(whole);
  const { graph } = goal;
  const constant = graph.constant(value, graph.width(image(word)));
  const inner = substituted(goal, new Map([[image(word), constant]]));
  const isInput = graph.op(image(word)) === Op.Input;
  const assume = isInput ? inner.assume : graph.and(inner.assume, graph.eq(image(word), constant));
  return isolated(fixAssumedInputs({ ...inner, assume }));
}
