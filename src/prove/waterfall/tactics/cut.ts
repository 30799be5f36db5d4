import type { Budget } from '../../../base/budget.js';
import { leftOpen, type Outcome } from '../../../graph/claim.js';
import { cut } from '../../algebra/cut/cut.js';
import { discover, type Discovery } from '../../algebra/cut/labels.js';
import type { Obligation } from '../../algebra/cut/widening.js';
import { bitVectorQuery } from '../../smt/bit-vectors.js';
import { solve } from '../../smt/solver.js';
import type { Goal } from '../../tactic/goal.js';
import { statisticsOf } from '../../tactic/statistics.js';
import { substituted } from '../../tactic/subgoal.js';
import type { Tactic } from '../../tactic/tactic.js';
import { ask, violation } from './z3.js';

/** In nodes. Z3 would not finish on what is left of a larger one. */
const LARGEST_DESIGN = 50_000;
/** Each is a query to Z3, and a new labelling of the design. */
const MOST_OBLIGATIONS = 32;

export const CUT: Tactic = {
  name: 'cut',
  stage: 'cut',
  start: (goal) => (canCut(goal) ? { turn: (budget) => proveByCut(goal, budget) } : undefined),
};

/** Whether some wide input is strictly polynomial, if the narrow wires all fit. */
export function canCut(goal: Goal): boolean {
  return statisticsOf(goal.graph, goal).nodes <= LARGEST_DESIGN && isCut(labelsOf(goal, () => true));
}

function labelsOf({ graph, left, right, assume }: Goal, isProved: (obligation: Obligation) => boolean): Discovery {
  return discover(graph, [left, right], [assume], isProved);
}

function isCut({ fields }: Discovery): boolean {
  return fields.some(({ kept, width }) => kept < width);
}

/** A → A′ → A″: cuts every strictly polynomial input to λ bits, and gives that small problem to Z3. */
async function proveByCut(goal: Goal, budget: Budget): Promise<Outcome> {
  const { graph } = goal;

  const widening = budget.share(0.4);
  const discovery = await proveWidening(goal, widening);
  if (!isCut(discovery))
    return leftOpen(
      widening.isOutOfTime() ? 'time' : 'method',
      'a narrow wire that is not proved to fit blocks the cut',
    );
  const { inputs } = cut(graph, discovery, [], ({ input, kept }) => graph.input(graph.name(input), kept));
  const narrowed = substituted({ ...goal, left: discovery.widened[0], right: discovery.widened[1] }, inputs);
  const widths = discovery.fields.map(({ input, kept }) => `${graph.name(input)}: ${kept}`).join(', ');
  return ask(
    narrowed,
    bitVectorQuery(graph, violation(graph, narrowed)),
    `with inputs cut to λ = ${discovery.lambda} bits (${widths})`,
    budget,
  );
}

/** Asks Z3 whether each narrow wire fits, where ranges cannot tell. One that does may uncover more. */
async function proveWidening(goal: Goal, budget: Budget): Promise<Discovery> {
  const { graph } = goal;
  const answers = new Map<number, boolean>();
  const misfit = ({ extended, widened }: Obligation): number => graph.not(graph.eq(extended, widened));
  for (;;) {
    const discovery = labelsOf(goal, (obligation) => answers.get(misfit(obligation)) === true);
    const next = discovery.open.map(misfit).find((condition) => !answers.has(condition));
    if (next === undefined || answers.size === MOST_OBLIGATIONS || budget.secondsLeft === 0) return discovery;
    const answer = await solve(bitVectorQuery(graph, next).script, budget.share(0.5));
    answers.set(next, answer.outcome === 'unsat');
  }
}
