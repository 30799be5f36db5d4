// The one method that is sure to end.
import type { Budget } from '../../../base/budget.js';
import type { Outcome } from '../../../graph/claim.js';
import { Enumeration } from '../../netlist/exhaustive.js';
import { replayed, type Goal } from '../../tactic/goal.js';
import { statisticsOf } from '../../tactic/statistics.js';
import type { Tactic } from '../../tactic/tactic.js';

/** Of one gate on one input. */
const EVALUATIONS_PER_SECOND = 2e10;
/** No other prover gets far in this time. */
const QUICK_SECONDS = 0.1;
/** Longer than the usual time limit allows, even on a faster machine. */
const MOST_SECONDS = 150;

export const FEW_INPUTS = enumeration('few inputs', 0, QUICK_SECONDS);
export const EVERY_INPUT = enumeration('every input', QUICK_SECONDS, MOST_SECONDS);

export function hasFewInputs(goal: Goal): boolean {
  return secondsToEnumerate(goal) < QUICK_SECONDS;
}

function secondsToEnumerate(goal: Goal): number {
  const { inputBits, cost } = statisticsOf(goal.graph, goal);
  return (cost * 2 ** inputBits) / EVALUATIONS_PER_SECOND;
}

/** For the goals on which it is expected to take between these times. */
function enumeration(name: string, leastSeconds: number, mostSeconds: number): Tactic {
  return {
    name,
    stage: 'gates',
    start(goal) {
      const seconds = secondsToEnumerate(goal);
      if (seconds < leastSeconds || seconds >= mostSeconds) return undefined;
      let inputs: Enumeration | undefined;
      const turn = (budget: Budget): Outcome => {
        inputs ??= new Enumeration(goal.graph, goal, budget);
        return replayed(goal, inputs.advance(budget));
      };
      return { turn };
    },
  };
}
