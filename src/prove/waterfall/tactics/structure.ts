// Tactics that only look at the shape of the graph.
import { leftOpen, proved } from '../../../graph/claim.js';
import { equalitiesOf } from '../../../graph/equalities.js';
import { Conjunction } from '../../tactic/conjunction.js';
import { fixAssumedInputs } from '../../tactic/fixed-inputs.js';
import { isolated, withClaim } from '../../tactic/subgoal.js';
import type { Tactic } from '../../tactic/tactic.js';

/** Both sides are in one hash-consed graph, so the same logic is the same node. */
export const STRUCTURE: Tactic = {
  name: 'structure',
  stage: 'structure',
  start: ({ graph, left, right, assume }) => ({
    turn() {
      if (left === right) return proved('both sides are the same graph');
      if (graph.isZero(assume)) return proved('no input meets the condition');
      return leftOpen('method', 'the graphs differ');
    },
  }),
};

/** A flag such as `y != golden` that is claimed to be 0 is the claim `y == golden`. */
export const EQUALITIES: Tactic = {
  name: 'equalities',
  start(goal, context) {
    const claims = equalitiesOf(goal.graph, goal);
    if (claims === undefined) return undefined;
    const subgoals = claims.map((claim, i) => ({
      name: `comparison ${i + 1}`,
      goal: () => isolated(fixAssumedInputs(withClaim(goal, claim))),
    }));
    const all = new Conjunction(subgoals, context, 'the comparisons inside it');
    return { isExclusive: true, weight: EXCLUSIVE_WEIGHT, turn: (budget) => all.advance(budget) };
  },
};

/** It has no rival on its goal, so there is no reason to end its turns early. */
const EXCLUSIVE_WEIGHT = 32;
