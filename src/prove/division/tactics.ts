// The tactics for dividers and square roots. Their work is loaded only for a goal that needs it.
import type { Node } from '../../graph/graph.js';
import type { Goal } from '../tactic/goal.js';
import { statisticsOf } from '../tactic/statistics.js';
import type { Attempt, Tactic, TacticContext } from '../tactic/tactic.js';
import { hasRecurrence, steeringDepth } from './depth.js';

/** The shifters of a floating-point unit, or a conditional-sum adder, look like fewer rows than this. */
const PLAINLY_ROWS = 16;
/** Rows are proved at a steady pace or not at all, so a turn that proved none cuts the share. */
const WEIGHTS = { first: 40, advancing: 12, stuck: 2 };

export const ROWS: Tactic = {
  name: 'rows',
  stage: 'gates',
  start: (goal, context) => (seemsToHaveRows(goal) ? rowsAttempt(goal, context) : undefined),
};

export const FACTS: Tactic = {
  name: 'facts',
  firstRound: 1,
  start(goal, context) {
    if (!statisticsOf(goal.graph, goal).hasDivider) return undefined;
    let refinement: import('./refinement.js').Refinement | undefined;
    return {
      // A recurrence does not compute a quotient that is left free.
      weight: [goal.left, goal.right].some((side) => hasRecurrence(goal.graph, [side], false)) ? 0.2 : 2,
      async turn(budget) {
        const { abstracted, Refinement } = await import('./refinement.js');
        refinement ??= new Refinement(goal, abstracted(goal.graph, goal), context);
        return refinement.advance(budget);
      },
    };
  },
};

export const RECIPROCAL: Tactic = {
  name: 'reciprocal',
  stage: 'gates',
  firstRound: 1,
  start(goal, context) {
    const { hasDivider, hasProduct } = statisticsOf(goal.graph, goal);
    if (!hasDivider || !hasProduct) return undefined;
    let attempt: import('./reciprocal/attempt.js').ReciprocalAttempt | undefined;
    return {
      // It gives up at once unless an estimate is close, and then it is the only way.
      weight: WEIGHTS.advancing,
      async turn(budget) {
        attempt ??= new (await import('./reciprocal/attempt.js')).ReciprocalAttempt(goal, context);
        return attempt.turn(budget);
      },
    };
  },
};

/** Where rows are only possible, they wait until the quick round is over. */
export const DIVISION_TACTICS: readonly Tactic[] = [
  { ...ROWS, firstRound: 0, start: (goal, context) => (areRowsLikely(goal) ? ROWS.start(goal, context) : undefined) },
  { ...ROWS, firstRound: 1, start: (goal, context) => (areRowsLikely(goal) ? undefined : ROWS.start(goal, context)) },
  RECIPROCAL,
  FACTS,
];

export function seemsToHaveRows(goal: Goal): boolean {
  const { hasDivider } = statisticsOf(goal.graph, goal);
  return [goal.left, goal.right].some((side) => hasRecurrence(goal.graph, [side], hasDivider));
}

function areRowsLikely(goal: Goal): boolean {
  const { graph, left, right } = goal;
  if (statisticsOf(graph, goal).hasDivider) return true;
  return !isPlainProduct(goal, left) && steeringDepth(graph, [left, right]) >= PLAINLY_ROWS;
}

/** The spec of a multiplier. An array that computes it has steering signals too. */
function isPlainProduct({ graph }: Goal, side: Node): boolean {
  const { hasProduct, nodes } = statisticsOf(graph, { left: side, right: side, assume: side });
  return hasProduct && nodes < PLAINLY_ROWS;
}

function rowsAttempt(goal: Goal, context: TacticContext): Attempt {
  let rows: import('./attempt.js').RowsAttempt | undefined;
  const attempt: Attempt = {
    weight: WEIGHTS.first,
    async turn(budget) {
      rows ??= new (await import('./attempt.js')).RowsAttempt(goal, context);
      const result = await rows.turn(budget);
      attempt.weight = rows.isStuck ? WEIGHTS.stuck : WEIGHTS.advancing;
      return result;
    },
  };
  return attempt;
}
