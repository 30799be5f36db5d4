import { extendedPart } from '../../prove/algebra/input-fields.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';

/** The node without the zeros or the copies of its sign that extend it. */
export function unextended(graph: Graph, node: Node): Node {
  if (graph.op(node) !== Op.Concat || graph.operands(node).length > 2) return node;
  const [low, high] = graph.operands(node);
  return graph.isZero(high) || extendedPart(graph, node) !== undefined ? low : node;
}
