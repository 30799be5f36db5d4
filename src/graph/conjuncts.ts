import type { Graph, Node } from './graph.js';
import { Op } from './operator.js';

/** One-bit nodes, with their values, that together say the same as `condition` being true. Inner nodes come first. */
export function conjuncts(graph: Graph, condition: Node): { node: Node; value: boolean }[] {
  const found: { node: Node; value: boolean }[] = [];
  const seen = new Set<number>();
  for (const stack = [{ node: condition, value: true }]; stack.length > 0;) {
    const { node, value } = stack.pop()!;
    if (seen.has(2 * node + Number(value))) continue;
    seen.add(2 * node + Number(value));
    if (graph.op(node) === Op.Not) stack.push({ node: graph.operand(node, 0), value: !value });
    else if (graph.op(node) === (value ? Op.And : Op.Or))
      for (const operand of graph.operands(node)) stack.push({ node: operand, value });
    else found.push({ node, value });
  }
  return found.sort((a, b) => a.node - b.node);
}
