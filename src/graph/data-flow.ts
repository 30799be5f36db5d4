import type { Graph, Node } from './graph.js';
import { Op } from './operator.js';

/** Bits `low` to `low + width − 1` of a node, of which the first arrives at `column`. */
interface Flow {
  node: Node;
  low: number;
  width: number;
  column: number;
}

/**
 * The input bits that reach some words as operands, and not only through a comparison or a select. For each input it gives
 * the column at which each of those bits first arrives.
 */
export function operandBits(graph: Graph, words: readonly Node[]): Map<Node, Map<number, number>> {
  const found = new Map<Node, Map<number, number>>();
  const seen = new Set<string>();
  const stack: Flow[] = words.map((node) => ({ node, low: 0, width: graph.width(node), column: 0 }));
  for (let flow = stack.pop(); flow !== undefined; flow = stack.pop()) {
    const { node, low, width, column } = flow;
    const key = `${node} ${low} ${width}`;
    if (seen.has(key)) continue;
    seen.add(key);
    if (graph.op(node) !== Op.Input) {
      stack.push(...sourcesOf(graph, flow));
      continue;
    }
    const columns = found.get(node) ?? new Map<number, number>();
    for (let i = 0; i < width; i++) if (!columns.has(low + i)) columns.set(low + i, column + i);
    found.set(node, columns);
  }
  return found;
}

function sourcesOf(graph: Graph, flow: Flow): Flow[] {
  const { node, low, width, column } = flow;
  const operands = graph.operands(node);
  switch (graph.op(node)) {
    case Op.Add:
    case Op.Sub:
      return operands.map((operand) => ({ node: operand, low: 0, width: low + width, column: column - low }));
    case Op.Not:
    case Op.And:
    case Op.Or:
    case Op.Xor:
      return graph.width(node) > 1 ? operands.map((operand) => ({ ...flow, node: operand })) : [];
    case Op.Mux:
      return operands.slice(1).map((operand) => ({ ...flow, node: operand }));
    case Op.Slice:
      return [{ ...flow, node: operands[0], low: low + graph.low(node) }];
    case Op.Concat:
      return operands.flatMap((part, i) => {
        const offset = graph.offsets(node)[i];
        const [from, to] = [Math.max(low, offset), Math.min(low + width, offset + graph.width(part))];
        return from < to ? [{ node: part, low: from - offset, width: to - from, column: column + from - low }] : [];
      });
    default:
      return [];
  }
}
