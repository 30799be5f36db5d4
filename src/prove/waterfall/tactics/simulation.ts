import type { Budget } from '../../../base/budget.js';
import { leftOpen, rootsOf, type Outcome } from '../../../graph/claim.js';
import { Batch, LANES } from '../../simulation/batch.js';
import { Stimulus } from '../../simulation/stimulus.js';
import { refutation, type Goal } from '../../tactic/goal.js';
import { MOST_GATES, statisticsOf } from '../../tactic/statistics.js';
import { escalating, sharedAmongPeers, type Tactic, type TacticContext } from '../../tactic/tactic.js';

/** Work counts evaluations of nodes, so that the answer does not depend on the speed of the machine. */
const EFFORTS = [
  { vectors: 128, work: 25_000 },
  { vectors: 4096, work: 500_000 },
  { vectors: 65_536, work: 20_000_000 },
];

const outcomesOf = sharedAmongPeers<Map<object, Map<Goal, Outcome>>>();

/** The search for rare bugs takes over after the first effort, unless it cannot run. */
export const SIMULATION = simulation('simulation', (goal, context) =>
  context.uses('gates') && statisticsOf(goal.graph, goal).cost <= MOST_GATES ? EFFORTS.slice(0, 1) : EFFORTS,
);
/** A few words cost little to evaluate, and a remainder that the algebra leaves is often a bug. */
export const MORE_SIMULATION = simulation('more simulation', () => EFFORTS.slice(1, 2));

function simulation(name: string, effortsFor: (goal: Goal, context: TacticContext) => typeof EFFORTS): Tactic {
  const start: Tactic['start'] = (goal, context) => ({
    turn: escalating(effortsFor(goal, context), (effort, budget) => {
      const known = outcomesOf(context, () => new Map());
      if (!known.get(effort)?.has(goal)) {
        const goals = context.peers();
        const outcomes = new Simulation(goals, effort.vectors).run(effort.work, effort.vectors, budget);
        known.set(effort, new Map(outcomes.map((outcome, i) => [goals[i], outcome])));
      }
      return known.get(effort)!.get(goal)!;
    }),
  });
  return { name, stage: 'simulation', isBackground: true, start };
}

/** Runs goals on the same inputs, since they share their logic. */
class Simulation {
  private readonly batch: Batch;
  private readonly stimulus: Stimulus;
  private vectors = 0;

  constructor(
    private readonly goals: readonly Goal[],
    seed: number,
  ) {
    const roots = goals.flatMap(rootsOf);
    this.batch = new Batch(goals[0].graph, roots);
    this.stimulus = new Stimulus(goals[0].graph, roots, seed);
  }

  /** `work` counts evaluations of nodes, so that the answer does not depend on the speed of the machine. */
  run(work: number, mostVectors: number, budget: Budget): Outcome[] {
    const { batch, goals } = this;
    const found = new Map<Goal, Outcome>();
    const rounds = Math.max(1, Math.min(mostVectors / LANES, Math.floor(work / batch.cost)));
    for (
      let round = 0;
      round < rounds && found.size < goals.length && (round === 0 || budget.secondsLeft > 0);
      round++
    ) {
      const assignments = Array.from({ length: LANES }, () => this.stimulus.next());
      batch.run(assignments);
      for (const goal of goals.filter((open) => !found.has(open))) {
        const lane = assignments.findIndex(
          (_, i) => batch.value(goal.assume, i) === 1n && batch.value(goal.left, i) !== batch.value(goal.right, i),
        );
        const outcome =
          lane < 0
            ? undefined
            : refutation(goal, assignments[lane], `input ${this.vectors + lane + 1} tells them apart`);
        if (outcome !== undefined) found.set(goal, outcome);
      }
      this.vectors += LANES;
    }
    return goals.map((goal) => found.get(goal) ?? leftOpen('method', `no difference on ${this.vectors} inputs`));
  }
}
