// The claims of an exploration, put to the provers in the form that suits them.
import type { Budget } from '../../../base/budget.js';
import { evaluate } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { combine, type Outcome, type Prover } from '../../miter/prover.js';
import { withValues } from '../../system/cases.js';
import { Formula, variablesOf } from '../../system/formula.js';
import { settleGoals } from '../../system/settle.js';
import { Solver } from '../../system/solver.js';
import type { Goal } from '../../system/system.js';
import { impliedWords } from './implied-bits.js';
import { withLongSums } from './long-sums.js';

/** Beside wider operands, an input of spec of up to so many bits is an opcode or a mode. */
const WIDEST_MODE = 4;
/** A result is split on no more of such bits. */
const MOST_MODE_BITS = 5;

interface Case {
  goal: Goal;
  /** What each variable that it no longer reads freely stands for. */
  words: ReadonlyMap<Node, Node>;
}

/** One outcome for each claim. A refutation has the values of the claim's own variables. */
export async function settleClaims(prover: Prover, claims: readonly Goal[], budget: Budget): Promise<Outcome[]> {
  const { graph } = prover.miter;
  const solver = new Solver(graph, budget);
  const cases = claims.map((claim) => casesOf(claim, solver));
  const goals = cases.flat().map(({ goal }) => withSums(graph, goal));
  const outcomes = (await settleGoals(prover, goals, budget)).values();
  const outcomeOf = ({ words }: Case): Outcome => withWords(graph, outcomes.next().value!, words);
  return claims.map(({ name }, i) => combine(name, cases[i].map(outcomeOf)));
}

/** One for each value of the modes that the assumption allows, with what that implies of single bits written in. */
function casesOf(claim: Goal, solver: Solver): Case[] {
  const { graph } = solver;
  if (graph.op(claim.spec.value) === Op.Const) return [{ goal: claim, words: new Map() }];
  let conditions = [claim.assume];
  for (const mode of modesOf(graph, claim)) {
    const width = graph.width(mode);
    const values = Array.from({ length: 2 ** width }, (_, value) =>
      graph.eq(mode, graph.constant(BigInt(value), width)),
    );
    conditions = conditions.flatMap((condition) => values.map((value) => graph.and(condition, value)));
    conditions = conditions.filter((condition) => solver.canHold([condition]) !== false);
  }
  return conditions.map((assume) => {
    const words = impliedWords(assume, solver);
    const goal = withValues(graph, { ...claim, assume }, words);
    return { goal, words };
  });
}

function modesOf(graph: Graph, { spec }: Goal): Node[] {
  const variables = variablesOf(graph, [spec.value]);
  const narrow = variables.filter((variable) => graph.width(variable) <= WIDEST_MODE);
  const bits = narrow.reduce((sum, variable) => sum + graph.width(variable), 0);
  return narrow.length === variables.length || bits > MOST_MODE_BITS ? [] : narrow;
}

function withSums(graph: Graph, goal: Goal): Goal {
  const { spec, impl } = goal;
  const multiplies = new Formula(graph, [spec.value]).nodes.some((node) => graph.op(node) === Op.Mul);
  return multiplies ? { ...goal, impl: { ...impl, value: withLongSums(graph, impl.value) } } : goal;
}

function withWords(graph: Graph, outcome: Outcome, words: Case['words']): Outcome {
  const { refutation } = outcome;
  if (refutation === undefined) return outcome;
  const valueOf = evaluate(graph, [...words.values()], refutation.inputs);
  const values = [...words].map(([variable, word]) => [variable, valueOf(word)] as const);
  return { ...outcome, refutation: { ...refutation, inputs: new Map([...refutation.inputs, ...values]) } };
}
