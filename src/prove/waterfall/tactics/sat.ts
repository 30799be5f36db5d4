// Plain SAT on the whole goal: the prover of rounding logic, shifters and control.
import { Budget, LimitReached, withinLimits } from '../../../base/budget.js';
import { leftOpen, proved, type Outcome } from '../../../graph/claim.js';
import { anyBit } from '../../netlist/arithmetic.js';
import { Blaster } from '../../netlist/bit-blaster.js';
import { miterOutputs } from '../../netlist/miter-outputs.js';
import { TRUE, type Gate } from '../../netlist/netlist.js';
import { HardQuery } from '../../sat/hard-query.js';
import { mergeEqualGates, type Swept } from '../../sat/sweep.js';
import { replayed } from '../../tactic/goal.js';
import { MOST_GATES, statisticsOf } from '../../tactic/statistics.js';
import type { Tactic } from '../../tactic/tactic.js';

/** For one pair of inner gates. Those that need more are left to the main query. */
const SWEEP_CONFLICTS = 100;
/** Conflicts before the formula is simplified, which costs about as much as this many. */
const FIRST_CONFLICTS = 1000;
/** SAT does not prove a product of two words this wide. */
const HOPELESS_PRODUCT = 12 * 12;

export const SAT: Tactic = {
  name: 'sat',
  stage: 'gates',
  start(goal) {
    const { productBits, cost } = statisticsOf(goal.graph, goal);
    if (cost > MOST_GATES) return undefined;
    const blaster = new Blaster(goal.graph, new Budget());
    let hard: { query: HardQuery; swept: Swept } | undefined;
    const refuted = (valueOf: (input: Gate) => boolean | undefined): Outcome =>
      replayed(goal, { outcome: 'refuted', detail: 'by SAT', inputs: blaster.assignment(valueOf) });

    const turn = (budget: Budget): Outcome => {
      if (hard === undefined) {
        blaster.budget = budget;
        const differs = anyBit(blaster.netlist, miterOutputs(blaster, goal));
        const swept = mergeEqualGates(blaster.netlist, [differs], SWEEP_CONFLICTS, budget.share(0.5));
        if ('outcome' in swept) return refuted(swept.valueOf);
        swept.solver.budget = budget;
        const answer = withinLimits(() => swept.solver.solve([swept.imageOf(differs)], FIRST_CONFLICTS));
        if (answer === 'unsat') return proved('by SAT sweeping');
        if (answer === 'sat') return refuted((input) => swept.solver.value(swept.imageOf(2 * input) >> 1));
        if (swept.imageOf(differs) <= TRUE) return leftOpen('time', 'its share of the time ran out');
        hard = { query: new HardQuery(swept.netlist, swept.imageOf(differs)), swept };
      }
      const { query, swept } = hard;
      const answer = withinLimits(() => query.isSatisfiable(budget));
      if (answer instanceof LimitReached)
        return leftOpen('time', `SAT had no answer after ${query.conflicts} conflicts`);
      if (answer) return refuted((input) => query.value(swept.imageOf(2 * input) >> 1));
      return proved(`by SAT, in ${query.conflicts} conflicts`);
    };
    return { weight: productBits >= HOPELESS_PRODUCT ? 0.3 : 1, turn };
  },
};
