// Decision diagrams of the whole goal.
import type { Budget } from '../../../base/budget.js';
import { orOpen, type Outcome } from '../../../graph/claim.js';
import { ConstrainedDiagrams, MOST_NODES } from '../../bdd/constrained.js';
import { replayed } from '../../tactic/goal.js';
import { MOST_GATES, statisticsOf } from '../../tactic/statistics.js';
import { wantsMore, type Tactic } from '../../tactic/tactic.js';

/** The diagram of a product of two words this wide has millions of nodes, in any order. */
const HOPELESS_PRODUCT = 10 * 10;
/** The operations recurse once for each variable. */
const MOST_VARIABLES = 3000;

interface Paused {
  work?: ConstrainedDiagrams;
}

/** Attempts that wait for their next turn, the latest last. Together they hold no more nodes than one may. */
let paused: WeakRef<Paused>[] = [];

export const DIAGRAMS: Tactic = {
  name: 'diagrams',
  stage: 'gates',
  start(goal) {
    const { productBits, cost, inputBits } = statisticsOf(goal.graph, goal);
    if (productBits >= HOPELESS_PRODUCT || cost > MOST_GATES || inputBits > MOST_VARIABLES) return undefined;
    const state: Paused = {};
    const turn = (budget: Budget): Outcome => {
      const work = state.work ?? new ConstrainedDiagrams(goal.graph, goal, budget);
      state.work = undefined;
      const outcome = orOpen(() => replayed(goal, work.advance(budget)));
      if (wantsMore(outcome)) keep(Object.assign(state, { work }));
      return outcome;
    };
    return { turn };
  },
};

function keep(latest: Paused): void {
  const states = [
    ...paused.flatMap((reference) => reference.deref() ?? []).filter((state) => state !== latest),
    latest,
  ];
  let nodes = 0;
  for (const state of states.toReversed()) {
    nodes += state.work?.diagrams.size ?? 0;
    if (nodes > MOST_NODES) state.work = undefined;
  }
  paused = states.filter(({ work }) => work !== undefined).map((state) => new WeakRef(state));
}
