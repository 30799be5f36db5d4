import type { Graph, Node } from '../ir/graph.js';
import { isBitwise } from '../ir/operator.js';

export function isOneBitGate(graph: Graph, node: Node): boolean {
  return graph.width(node) === 1 && isBitwise(graph.op(node));
}
