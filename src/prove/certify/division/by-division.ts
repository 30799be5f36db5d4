// Claims about quotients and roots. Operators and rows each give a solution of the operation's equation, and there is only one.
import { LimitReached, withinLimits, type Budget } from '../../../base/budget.js';
import { rootsOf, type Claim } from '../../../graph/claim.js';
import { cone } from '../../../graph/cone.js';
import { anyBit } from '../../../graph/derived.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { inputBehind } from '../../division/attempt.js';
import { canHold, RecurrenceFinder, type RecurrenceCase } from '../../division/cases.js';
import { divisionsIn, type Division } from '../../division/divisions.js';
import type { Plan } from '../../division/proof/plan.js';
import type { Operation } from '../../division/proof/recurrence.js';
import type { RowsProof } from '../../division/proof/rows-proof.js';
import type { Progress } from '../../division/recognition.js';
import { middleOfRows } from '../../division/depth.js';
import { seemsToHaveRows } from '../../division/tactics.js';
import { goalOf } from '../../tactic/goal.js';
import type { Prove } from '../by-cases.js';
import { byFacts, joined, merging, type Knowledge } from '../deduction.js';
import type { Writer } from '../writer.js';
import { withoutDigitProducts } from './digit-products.js';
import { magnitudes, productsBeside, relate, shiftedSolution, solutionOf } from './operators.js';
import { RowEquations } from './row-equations.js';
import { finish, proveRowsWithLog, type LoggedRows } from './row-log.js';
import type { Solution } from './solution.js';

type Logs = Map<RowsProof | undefined, LoggedRows>;

/** With each `/` and `%` left free, and the products that can be compared with them. */
export function certifyByQuotients(writer: Writer, claim: Claim, budget: Budget): void {
  const { graph } = writer;
  const knowledgeOf = (division: Division): Knowledge[] => {
    const products = productsBeside(graph, [claim], division);
    const [solution, own] = solutionOf(writer, division, widthFor(graph, division, [...products.values()]), budget);
    return [own, solution.knowledge, magnitudes(graph, solution), ...relate(writer, solution, products)];
  };
  const divisions = divisionsIn(graph, cone(graph, rootsOf(claim)));
  if (divisions.length > 0)
    writer.attempt(budget, () => byFacts(writer, [claim], joined(divisions.flatMap(knowledgeOf)), budget));
}

/** Those of the claims that seem to hold a recurrence. The outputs of one unit share its rows. */
export function groupsWithRows(graph: Graph, claims: readonly Claim[]): Claim[][] {
  const groups: { middle: Node; claims: Claim[] }[] = [];
  for (const claim of claims) {
    if (!seemsToHaveRows(goalOf(graph, claim))) continue;
    const nodes = new Set(cone(graph, [claim.left, claim.right]));
    const group = groups.find(({ middle, claims: [{ assume }] }) => assume === claim.assume && nodes.has(middle));
    if (group !== undefined) group.claims.push(claim);
    else groups.push({ middle: middleOfRows(graph, [claim.left, claim.right]), claims: [claim] });
  }
  return groups.map((group) => group.claims);
}

/** The claims have one assumption, and share their rows. `prove` is asked about the inputs for which no rows divide. */
export async function certifyByRows(
  writer: Writer,
  claims: readonly Claim[],
  budget: Budget,
  prove: Prove,
): Promise<void> {
  const replacements = withoutDigitProducts(writer, claims);
  const merges = claims.map((claim) => merging(writer, claim, replacements));
  await certifyPlainRows(
    writer,
    merges.map(({ rest }) => rest),
    budget,
    prove,
  );
  for (const merge of merges) merge.conclude();
}

async function certifyPlainRows(writer: Writer, claims: readonly Claim[], budget: Budget, prove: Prove): Promise<void> {
  const { graph } = writer;
  const progress: Progress = { budget, candidates: [], stepsProved: 0, status: '' };
  const logs: Logs = new Map();
  const finder = new RecurrenceFinder(graph, claims, progress, function* (question) {
    const rows = proveRowsWithLog(writer, question, progress);
    logs.set(rows.proof, rows);
    yield;
    return rows;
  });
  const found = withinLimits(() => finish(finder.cases(), budget));
  if (found instanceof LimitReached || found.all.length === 0) return;

  const { assume } = claims[0];
  const under = (where: Node): Claim[] => claims.map((claim) => ({ ...claim, assume: where }));
  const cases = found.all.map(({ condition }) => graph.and(assume, condition));
  found.all.forEach((each, i) =>
    writer.attempt(budget, () => certifyCase(writer, under(cases[i]), each, logs, budget)),
  );
  const rest = found.all.reduce((where, { condition }) => graph.and(where, graph.not(condition)), assume);
  const { divisor } = found.all[0].operation;
  const isNotZero = divisor === undefined ? graph.ones(1) : anyBit(graph, inputBehind(graph, divisor));
  const others = [graph.not(isNotZero), isNotZero]
    .map((where) => graph.and(rest, where))
    .filter((where) => withinLimits(() => canHold(graph, where, budget)) !== false);
  for (const claim of claims) {
    const facts = [...cases, ...others].map((where) => ({ ...claim, assume: where }));
    let areProved = facts.slice(0, cases.length).every((fact) => writer.has(fact));
    for (const fact of facts.slice(cases.length)) areProved &&= await prove(fact);
    if (areProved) byFacts(writer, [claim], { facts, free: [claim.left, claim.right] }, budget);
  }
}

function certifyCase(writer: Writer, claims: readonly Claim[], rows: RecurrenceCase, logs: Logs, budget: Budget): void {
  const { graph } = writer;
  const replacements = new Map(rows.proofs.flatMap((proof) => logs.get(proof)!.replacements));
  const merges = claims.map((claim) => merging(writer, claim, replacements));
  const rests = merges.map(({ rest }) => rest);
  const products = productsBeside(graph, rests, rows.operation);
  const { known, whole } = solve(writer, rows, claims[0].assume, [...products.values()], budget);
  const related = joined([known, ...(whole === undefined ? [] : relate(writer, whole, products))]);
  // A search for the result begins by comparing constants, so it needs the magnitudes for certain.
  const isSearch = whole !== undefined && products.size > 1;
  const areProved = !isSearch && byFacts(writer, rests, related, budget);
  if (!areProved && whole !== undefined) byFacts(writer, rests, joined([related, magnitudes(graph, whole)]), budget);
  for (const merge of merges) merge.conclude();
}

/**
 * Shows that the rows and the operators have one solution, with room for these factors. `whole` is that of the operation
 * itself, which rows that end above or below the point do not give.
 */
function solve(
  writer: Writer,
  { operation, shift, nodes, proofs }: RecurrenceCase,
  assume: Node,
  factors: readonly Node[],
  budget: Budget,
): { known: Knowledge; whole?: Solution } {
  const plans = proofs.map(({ plan }) => plan);
  const [{ recurrence }] = plans;
  const ends = plans.map(({ steps }) => steps.at(-1)!.row);
  const width = widthFor(writer.graph, recurrence.operation, [...factors, ...ends.map(({ result }) => result)]);
  const equations = new RowEquations(writer, recurrence, width, budget);
  const solutions = plans.map(({ steps }) => equations.solutionAfter(steps, assume));
  const positions = ends.map(({ position }) => position);
  const known: Knowledge[] = solutions.map(({ knowledge, equation }, i) => ({
    facts: knowledge.facts,
    free: [equation, ...lastWordsOf(plans[i])],
  }));
  let whole: Solution | undefined = solutions[positions.indexOf(0)];
  if (nodes.length > 0) {
    const division = { dividend: operation.dividend, divisor: operation.divisor!, nodes: [...nodes] };
    const [solution, operators] = solutionOf(writer, division, width, budget);
    solutions.push(shift === undefined ? solution : shiftedSolution(writer, solution, shift, budget));
    positions.push(0);
    known.unshift(operators, solution.knowledge);
    whole = solution;
  }
  const lowest = Math.min(...positions);
  const [first, ...others] = solutions.map((solution, i) => equations.extended(solution, positions[i], lowest));
  const equal = others.flatMap((other) => first.equate(other, assume, budget));
  return { known: joined([...known, { facts: equal, free: [] }]), whole };
}

/** The words of the textbook from which a design's outputs are made. A correction after the last row is worked out. */
function lastWordsOf({ steps }: Plan): Node[] {
  const [before, { remainder, unrestored }] = steps.slice(-2).map(({ row }) => row);
  return [unrestored!.result, unrestored!.remainder, ...(unrestored === before ? [] : [remainder])];
}

/** No product of the result, or of one of these words, overflows it. Nor does such a product and a remainder. */
function widthFor(graph: Graph, { dividend, divisor }: Operation, words: readonly Node[]): number {
  const widest = Math.max(...[dividend, ...words].map((word) => graph.width(word)));
  return widest + (divisor === undefined ? widest : graph.width(divisor)) + SPARE_BITS;
}

/** For a sum, a sign, and the bit that a result has above its first row. */
const SPARE_BITS = 4;
