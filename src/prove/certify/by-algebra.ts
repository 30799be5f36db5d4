// The checker expands the polynomials itself. What is left to find is where to cut the inputs, and the cases.
import { withinLimits, type Budget } from '../../base/budget.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { isBitwise, Op } from '../../graph/operator.js';
import type { Algebra } from '../../verify/algebra/algebra.js';
import { differenceOf } from '../../verify/algebra/difference.js';
import { variablesOf, type Polynomial, type Variable } from '../../verify/algebra/polynomial.js';
import { casesOf } from '../../verify/claims.js';
import { inputCuts } from '../algebra/input-fields.js';
import type { Writer } from './writer.js';

const DEEPEST_SPLIT = 16;
/** Of an amount or a divisor that is split into its bits. */
const WIDEST_AMOUNT = 8;

/** The budget's work is for all cases together. */
export function certifyByAlgebra(writer: Writer, claim: Claim, budget: Budget): boolean {
  const { graph } = writer;
  const prove = (goal: Claim, conditions: readonly Node[], depth: number): boolean => {
    if (writer.has(goal)) return true;
    const cuts = [...inputCuts(graph, rootsOf(goal))].map(
      ([input, all]) => [writer.term(input), all.slice(1, -1)] as const,
    );
    const [left, right, assume] = rootsOf(goal).map(writer.term);
    const { rest, algebra } = differenceOf({ left, right, assume }, new Map(cuts), budget);
    const lists = cuts.map(([{ index }, positions]) => [index, ...positions]);
    if (rest.size === 0) return writer.step('algebra', writer.claim(goal), ...lists);
    const condition = depth < DEEPEST_SPLIT ? chooseCondition(writer, algebra, rest, conditions) : undefined;
    if (
      condition === undefined ||
      !casesOf(graph, goal, condition).every((each) =>
        prove(
          each,
          conditions.filter((other) => other !== condition),
          depth + 1,
        ),
      )
    )
      return false;
    return writer.step('split', writer.claim(goal), [writer.index(condition)]);
  };
  return withinLimits(() => prove(claim, conditionsIn(graph, claim), 0)) === true;
}

/** Whether a divisor is 0; the bits that choose among words, inner ones first; the other bits; whether an input is 0, or all of it below its sign. */
function conditionsIn(graph: Graph, claim: Claim): Node[] {
  const nodes = cone(graph, rootsOf(claim));
  const bitsOf = (word: Node): Node[] => {
    const width = graph.significantWidth(word);
    return width > WIDEST_AMOUNT ? [] : Array.from({ length: width }, (_, i) => graph.bit(word, i));
  };
  const selects = nodes.flatMap((node) => {
    const op = graph.op(node);
    if (op === Op.Mux || op === Op.Repeat) return [graph.operand(node, 0)];
    return [Op.Shl, Op.Shr, Op.Div, Op.Rem].includes(op) ? bitsOf(graph.operand(node, 1)) : [];
  });
  // Logic over conditions is decided once they are.
  const isLogic = (node: Node): boolean => graph.width(node) === 1 && isBitwise(graph.op(node));
  const plain = cone(graph, selects, (node) => !isLogic(node));
  const isZero = (word: Node): Node => graph.eq(word, graph.zero(graph.width(word)));
  const divisors = nodes
    .filter((node) => [Op.Div, Op.Rem].includes(graph.op(node)))
    .map((node) => graph.operand(node, 1));
  const inputs = nodes.filter((node) => graph.op(node) === Op.Input);
  const signed = inputs.filter((input) => graph.width(input) > 1 && nodes.includes(graph.topBit(input)));
  const lowParts = signed.map((input) => graph.slice(input, 0, graph.width(input) - 1));
  return [...new Set([...divisors.map(isZero), ...plain, ...nodes, ...[...inputs, ...lowParts].map(isZero)])].filter(
    (node) => graph.width(node) === 1 && !isLogic(node),
  );
}

/** Only floors, signs and the like keep a true difference from vanishing. So the case must tell something of one of those. */
function chooseCondition(
  writer: Writer,
  algebra: Algebra,
  rest: Polynomial,
  conditions: readonly Node[],
): Node | undefined {
  const { definitions } = algebra.facts;
  const inner = new Set<Variable>(variablesOf(rest).filter((x) => definitions[x].arguments.length > 0));
  for (const x of inner) for (const other of definitions[x].arguments.flatMap(variablesOf)) inner.add(other);
  const own = new Set(variablesOf(rest));
  // A constant that is left can only mean that no input meets the case, as where a product is at the end of its range.
  const any = new Set(own.size === 0 ? definitions.keys() : []);
  for (const wanted of [inner, own, any]) {
    const found = conditions.find((node) => variablesOf(algebra.exact(writer.term(node))).some((x) => wanted.has(x)));
    if (found !== undefined) return found;
  }
  return undefined;
}
