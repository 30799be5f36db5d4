import type { Graph, Node } from './graph.js';
import { Op } from './operator.js';

/** Bits `low` to `low + width − 1` of a node. */
interface Flow {
  node: Node;
  low: number;
  width: number;
}

/** For each input, the bits that reach some words as operands, and not only through a comparison or a select. */
export function operandBits(graph: Graph, words: readonly Node[]): Map<Node, Set<number>> {
  const found = new Map<Node, Set<number>>();
  const seen = new Set<string>();
  const stack: Flow[] = words.map((node) => ({ node, low: 0, width: graph.width(node) }));
  for (let flow = stack.pop(); flow !== undefined; flow = stack.pop()) {
    const { node, low, width } = flow;
    const key = `${node} ${low} ${width}`;
    if (seen.has(key)) continue;
    seen.add(key);
    if (graph.op(node) !== Op.Input) {
      stack.push(...sourcesOf(graph, flow));
      continue;
    }
    const bits = found.get(node) ?? new Set<number>();
    for (let i = 0; i < width; i++) bits.add(low + i);
    found.set(node, bits);
  }
  return found;
}

function sourcesOf(graph: Graph, flow: Flow): Flow[] {
  const { node, low, width } = flow;
  const operands = graph.operands(node);
  switch (graph.op(node)) {
    case Op.Add:
    case Op.Sub:
      return operands.map((operand) => ({ node: operand, low: 0, width: low + width }));
    case Op.Not:
      return graph.width(node) > 1 ? [{ ...flow, node: operands[0] }] : [];
    case Op.And:
    case Op.Or:
    case Op.Xor: {
      // Other logic on words, as in a count of leading zeros, makes no operand of their bits.
      const isMask = (other: Node): boolean =>
        [Op.Const, Op.Repeat].includes(graph.op(other)) || graph.significantWidth(other) === 1;
      const masked = graph.width(node) > 1 ? operands.filter((_, i) => isMask(operands[1 - i])) : [];
      return masked.map((operand) => ({ ...flow, node: operand }));
    }
    case Op.Mux:
      return operands.slice(1).map((operand) => ({ ...flow, node: operand }));
    case Op.Slice:
      return [{ ...flow, node: operands[0], low: low + graph.low(node) }];
    case Op.Concat:
      return operands.flatMap((part, i) => {
        const offset = graph.offsets(node)[i];
        const [from, to] = [Math.max(low, offset), Math.min(low + width, offset + graph.width(part))];
        return from < to ? [{ node: part, low: from - offset, width: to - from }] : [];
      });
    default:
      return [];
  }
}
