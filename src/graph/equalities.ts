// Claims that hide inside one bit, as a self-checking wrapper or an SMT-LIB miter writes them.
import { groupBy } from '../base/collections.js';
import type { Claim } from './claim.js';
import { conjuncts } from './conjuncts.js';
import { anyBit } from './derived.js';
import type { Graph, Node } from './graph.js';
import { Op } from './operator.js';

/** A word is compared bit by bit if this many of its bits are; fewer are just logic. */
const LEAST_BITS = 4;
/** More comparisons of single bits are the outputs of a netlist, and are best proved together. */
const MOST_SINGLE_BITS = 8;
/** How many implications around a comparison are taken apart. */
const DEEPEST = 4;

/** Claims that together say the same as one about a constant, of which some compare words. Undefined if there are none. */
export function equalitiesOf(graph: Graph, { left, right, assume }: Claim): Claim[] | undefined {
  const [constant, other] = graph.op(left) === Op.Const ? [left, right] : [right, left];
  if (graph.op(constant) !== Op.Const) return undefined;
  const whole = takeApart(graph, graph.eq(other, constant), assume, DEEPEST);
  const isNew = (claim: Claim): boolean => ![claim.left, claim.right].some((side) => graph.op(side) === Op.Const);
  return whole.some(isNew) ? whole : undefined;
}

/** The claims that `condition` is true wherever `assume` is. */
function takeApart(graph: Graph, condition: Node, assume: Node, depth: number): Claim[] {
  const claims: Claim[] = [];
  const bitPairs: [Node, Node][] = [];
  let rest = graph.ones(1);
  for (const { node, value } of conjuncts(graph, condition)) {
    const [a, b] = graph.operands(node);
    const op = graph.op(node);
    const literal = value ? node : graph.not(node);
    // p ∨ q is q wherever ¬p holds, and ¬(p ∧ q) is ¬q wherever p does.
    const isImplication = depth > 0 && op === (value ? Op.Or : Op.And);
    const parts =
      op === Op.Eq && value
        ? equation(graph, a, b, assume, depth)
        : isImplication
          ? implication(graph, node, value, assume, depth)
          : undefined;
    if (parts !== undefined) claims.push(...parts);
    else if (op === Op.Xor && !value) bitPairs.push([a, b]);
    else rest = graph.and(rest, literal);
  }
  const { words, others } = regroup(graph, bitPairs);
  const areApart = others.length <= MOST_SINGLE_BITS;
  for (const [a, b] of areApart ? [] : others) rest = graph.and(rest, graph.eq(a, b));
  for (const [left, right] of areApart ? [...words, ...others] : words) claims.push({ left, right, assume });
  return graph.isOnes(rest) ? claims : [...claims, { left: graph.ones(1), right: rest, assume }];
}

/** a ^ b and a − b are 0 where a = b, and a | b and {a, b} where both are 0. */
function equation(graph: Graph, left: Node, right: Node, assume: Node, depth: number): Claim[] {
  if (!graph.isZero(right)) return [{ left, right, assume }];
  const op = graph.op(left);
  const operands = graph.operands(left);
  if (op === Op.Xor || op === Op.Sub) return [{ left: operands[0], right: operands[1], assume }];
  if (depth === 0 || (op !== Op.Or && op !== Op.Concat)) return [{ left, right, assume }];
  const allZero = operands.reduce((all, part) => graph.and(all, graph.not(anyBit(graph, part))), graph.ones(1));
  return takeApart(graph, allZero, assume, depth - 1);
}

/** The later operand is tried as the conclusion first. */
function implication(graph: Graph, node: Node, value: boolean, assume: Node, depth: number): Claim[] | undefined {
  const [a, b] = graph.operands(node).map((operand) => (value ? operand : graph.not(operand)));
  for (const [escape, conclusion] of [
    [a, b],
    [b, a],
  ]) {
    const claims = takeApart(graph, conclusion, graph.and(assume, graph.not(escape)), depth - 1);
    if (claims.some(({ right }) => graph.width(right) > 1 && graph.op(right) !== Op.Const)) return claims;
  }
  return undefined;
}

/** Joins the pairs in which one bit is cut from the same word. A sum or a product is taken as that word before any other. */
function regroup(graph: Graph, pairs: readonly [Node, Node][]): { words: [Node, Node][]; others: [Node, Node][] } {
  const rank = (bit: Node): number => {
    if (graph.op(bit) !== Op.Slice) return 0;
    return [Op.Add, Op.Sub, Op.Mul].includes(graph.op(graph.operand(bit, 0))) ? 2 : 1;
  };
  const ordered = pairs.map(([a, b]): [Node, Node] => (rank(b) > rank(a) ? [b, a] : [a, b]));
  const groups = groupBy(ordered, ([bit]) => (rank(bit) > 0 ? graph.operand(bit, 0) : `${bit}`));
  const words = groups
    .filter((group) => group.length >= LEAST_BITS)
    .map((group): [Node, Node] => {
      group.sort(([a], [b]) => graph.low(a) - graph.low(b));
      return [graph.concat(group.map(([bit]) => bit)), graph.concat(group.map(([, bit]) => bit))];
    });
  return { words, others: groups.filter((group) => group.length < LEAST_BITS).flat() };
}
