import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';

/** An operand this narrow that is compared with a constant is a table index, and is split into bits. */
const INDEX_BITS = 8;

/**
 * For each input in the cone, the ascending bit positions between which no design slices it, from 0 to its width.
 * A slice of logic, of a mux or of a concatenation counts as a slice of their operands.
 */
export function inputCuts(graph: Graph, roots: readonly Node[]): Map<Node, number[]> {
  const cuts = new Map<Node, Set<number>>();
  const cut = (node: Node, position: number): void => {
    if (position > 0 && position < graph.width(node))
      cuts.set(node, (cuts.get(node) ?? new Set<number>()).add(position));
  };
  const result = new Map<Node, number[]>();
  for (const node of cone(graph, roots).reverse()) {
    const own = [...(cuts.get(node) ?? [])];
    const operands = graph.operands(node);
    switch (graph.op(node)) {
      case Op.Input:
        result.set(node, [0, ...own.sort((a, b) => a - b), graph.width(node)]);
        break;
      case Op.Slice:
        for (const position of [0, ...own, graph.width(node)]) cut(operands[0], graph.low(node) + position);
        break;
      case Op.Concat:
        operands.forEach((part, i) => own.forEach((position) => cut(part, position - graph.offsets(node)[i])));
        break;
      case Op.Not:
      case Op.Mux:
      case Op.And:
      case Op.Or:
      case Op.Xor:
        for (const operand of operands) {
          own.forEach((position) => cut(operand, position));
          if (isMask(graph, operand) && graph.op(operand) === Op.Concat && graph.op(node) !== Op.Mux) {
            for (const other of operands) graph.offsets(operand).forEach((position) => cut(other, position));
          }
        }
        break;
      case Op.Eq:
        if (graph.op(operands[1]) === Op.Const && graph.width(operands[0]) <= INDEX_BITS) {
          for (let position = 1; position < INDEX_BITS; position++) cut(operands[0], position);
        }
        break;
    }
  }
  return result;
}

/** Bits of an input that no design slices apart. */
export interface Field {
  input: Node;
  low: number;
  width: number;
}

/** The fields that an input, or a slice of one between two cuts, consists of; undefined for any other node. */
export function fieldsOf(graph: Graph, cuts: ReadonlyMap<Node, readonly number[]>, node: Node): Field[] | undefined {
  const [input, low] = graph.op(node) === Op.Slice ? [graph.operand(node, 0), graph.low(node)] : [node, 0];
  const positions = cuts.get(input);
  if (positions === undefined) return undefined;
  const [first, last] = [positions.indexOf(low), positions.indexOf(low + graph.width(node))];
  if (first < 0 || last < 0) return undefined;
  return positions
    .slice(first, last)
    .map((start, i) => ({ input, low: start, width: positions[first + i + 1] - start }));
}

/** The word below a concatenation's top part, if that part only repeats the word's sign. */
export function extendedPart(graph: Graph, concat: Node): Node | undefined {
  const [below, top] = graph.operands(concat).slice(-2);
  const sign = graph.op(top) === Op.Repeat ? graph.operand(top, 0) : top;
  return graph.width(sign) === 1 && sign === graph.topBit(below) ? below : undefined;
}

/** Made of constants and copies of single bits. */
export function isMask(graph: Graph, node: Node): boolean {
  const op = graph.op(node);
  return op === Op.Concat
    ? graph.operands(node).every((part) => isMask(graph, part))
    : op === Op.Const || op === Op.Repeat;
}

/** The node without the zeros or the copies of its sign that extend it. */
export function unextended(graph: Graph, node: Node): Node {
  if (graph.op(node) !== Op.Concat || graph.operands(node).length > 2) return node;
  const [low, high] = graph.operands(node);
  return graph.isZero(high) || extendedPart(graph, node) !== undefined ? low : node;
}
