import { cut } from '../algebra/cut.js';
import { discover, type Discovery } from '../algebra/discovery.js';
import type { Obligation } from '../algebra/widening.js';
import type { Budget } from '../ir/budget.js';
import { cone } from '../ir/cone.js';
import { bitVectorQuery } from '../smt/bit-vectors.js';
import { loadSolver, solve } from '../smt/solver.js';
import { substituteInputs } from './fixed-inputs.js';
import { rootsOf, type Goal, type Outcome } from './goal.js';
import { ask, violation } from './z3.js';

const LARGEST_DESIGN = 50_000;
const MOST_OBLIGATIONS = 32;

/** A → A′ → A″: cuts every strictly polynomial input to λ bits, and gives that small problem to Z3. */
export async function proveByCut(goal: Goal, budget: Budget): Promise<Outcome> {
  const { graph } = goal;
  const isCut = ({ fields }: Discovery): boolean => fields.some(({ kept, width }) => kept < width);
  const labels = (isProved: (obligation: Obligation) => boolean): Discovery => discover(graph, [goal.left, goal.right], [goal.assume], isProved);
  const nothing: Outcome = { outcome: 'open', detail: 'no wide input is strictly polynomial' };
  if (cone(graph, rootsOf(goal)).length > LARGEST_DESIGN || !isCut(labels(() => true))) return nothing;

  await loadSolver();
  const discovery = await proveWidening(goal, labels, budget.share(0.4));
  if (!isCut(discovery)) return { outcome: 'open', detail: 'a narrow wire that is not proved to fit blocks the cut' };
  const { inputs } = cut(graph, discovery, [], ({ input, kept }) => graph.input(graph.name(input), kept));
  const narrowed = substituteInputs({ ...goal, left: discovery.widened[0], right: discovery.widened[1] }, inputs);
  const widths = discovery.fields.map(({ input, kept }) => `${graph.name(input)}: ${kept}`).join(', ');
  return ask(narrowed, bitVectorQuery(graph, violation(graph, narrowed)), `with inputs cut to λ = ${discovery.lambda} bits (${widths})`, budget);
}

/** Asks Z3 whether each narrow wire fits, where ranges cannot tell. One that does may uncover more. */
async function proveWidening({ graph }: Goal, labels: (isProved: (obligation: Obligation) => boolean) => Discovery, budget: Budget): Promise<Discovery> {
  const answers = new Map<number, boolean>();
  const misfit = ({ extended, widened }: Obligation): number => graph.not(graph.eq(extended, widened));
  for (;;) {
    const discovery = labels((obligation) => answers.get(misfit(obligation)) === true);
    const next = discovery.open.map(misfit).find((condition) => !answers.has(condition));
    if (next === undefined || answers.size === MOST_OBLIGATIONS || budget.secondsLeft === 0) return discovery;
    const answer = await solve(bitVectorQuery(graph, next).script, budget.share(0.5).secondsLeft);
    answers.set(next, answer.outcome === 'unsat');
  }
}
