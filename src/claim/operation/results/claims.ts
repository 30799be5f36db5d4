// The claims of an exploration, put to the provers in the form that suits them.
import type { Budget } from '../../../base/budget.js';
import { anyBit } from '../../../graph/derived.js';
import { evaluate } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { combine, type Outcome, type Prover } from '../../miter/prover.js';
import { withValues } from '../../system/cases.js';
import { allOf, Formula, variablesOf } from '../../system/formula.js';
import { settleGoals } from '../../system/settle.js';
import { Solver } from '../../system/solver.js';
import type { Goal } from '../../system/system.js';
import { literalsOf } from '../proof/cycle.js';
import { impliedWords } from './implied-bits.js';
import { withLongSums } from './long-sums.js';

/** Beside wider operands, an input of spec of up to so many bits is an opcode or a mode. */
const WIDEST_MODE = 4;
/** A result is split on no more of such bits. */
const MOST_MODE_BITS = 5;
const MOST_ALTERNATIVES = 4;
/** Enough for the magnitudes of the operands and a count. */
const MOST_PLAIN_ADDERS = 8;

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
  const goals = cases.flat().map(({ goal }) => withSums(goal, solver));
  const outcomes = (await settleGoals(prover, goals, budget)).values();
  const outcomeOf = ({ words }: Case): Outcome => withWords(graph, outcomes.next().value!, words);
  return claims.map(({ name }, i) => combine(name, cases[i].map(outcomeOf)));
}

/** One for each value of the modes that the assumption allows, with what that implies of single bits written in. */
function casesOf(claim: Goal, solver: Solver): Case[] {
  const { graph } = solver;
  if (graph.op(claim.spec.value) === Op.Const) return [{ goal: claim, words: new Map() }];
  let conditions = alternativesOf(graph, claim);
  for (const mode of modesOf(graph, claim)) {
    const width = graph.width(mode);
    const values = Array.from({ length: 2 ** width }, (_, value) =>
      graph.eq(mode, graph.constant(BigInt(value), width)),
    );
    conditions = conditions.flatMap((condition) => values.map((value) => graph.and(condition, value)));
    conditions = conditions.filter((condition) => solver.canHold([plainPart(graph, condition)]) !== false);
  }
  return conditions.map((assume) => {
    const words = impliedWords(plainPart(graph, assume), solver);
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

function withSums(goal: Goal, solver: Solver): Goal {
  const { graph } = solver;
  const { spec, impl, assume } = goal;
  if (!operatorsOf(graph, spec.value).has(Op.Mul)) return goal;
  const path = plainPart(graph, assume);
  const isZero = (word: Node): boolean => solver.canHold([path, anyBit(graph, word)]) === false;
  const value = withLongSums(graph, impl.value, isZero);
  return value === impl.value ? goal : { ...goal, impl: { ...impl, value }, assume: withLongSums(graph, assume) };
}

/** Without the conditions on a result, such as on its last carry, of which SAT can say little. */
function plainPart(graph: Graph, condition: Node): Node {
  const addersOf = (literal: Node): number =>
    new Formula(graph, [literal]).nodes.filter((node) => [Op.Add, Op.Sub].includes(graph.op(node))).length;
  return allOf(
    graph,
    literalsOf(graph, condition).filter((literal) => addersOf(literal) <= MOST_PLAIN_ADDERS),
  );
}

/** A path that computes nothing is a shortcut, as for `a == 0 || b == 0`, and holds for a reason of its own in each case. */
function alternativesOf(graph: Graph, { impl, assume }: Goal): Node[] {
  const operators = operatorsOf(graph, impl.value);
  const choices = literalsOf(graph, assume).map((literal) => literalsOf(graph, graph.not(literal)));
  const choice = choices.findLast(({ length }) => length > 1 && length <= MOST_ALTERNATIVES);
  if (choice === undefined || [Op.Add, Op.Sub, Op.Mul].some((op) => operators.has(op))) return [assume];
  return choice.map((opposite) => graph.and(assume, graph.not(opposite)));
}

function operatorsOf(graph: Graph, root: Node): Set<Op> {
  return new Set(Array.from(new Formula(graph, [root]).nodes, (node) => graph.op(node)));
}

function withWords(graph: Graph, outcome: Outcome, words: Case['words']): Outcome {
  const { refutation } = outcome;
  if (refutation === undefined) return outcome;
  const valueOf = evaluate(graph, [...words.values()], refutation.inputs);
  const values = [...words].map(([variable, word]) => [variable, valueOf(word)] as const);
  return { ...outcome, refutation: { ...refutation, inputs: new Map([...refutation.inputs, ...values]) } };
}
