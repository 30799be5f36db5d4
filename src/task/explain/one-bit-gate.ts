import type { Graph, Node } from '../../graph/graph.js';
import { isBitwise } from '../../graph/operator.js';

export function isOneBitGate(graph: Graph, node: Node): boolean {
  return graph.width(node) === 1 && isBitwise(graph.op(node));
}
