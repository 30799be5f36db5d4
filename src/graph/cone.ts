import type { Graph, Node } from './graph.js';
import { Op } from './operator.js';

/** The nodes that the roots depend on, roots included, operands before users. The walk does not go below `isLeaf`. */
export function cone(graph: Graph, roots: readonly Node[], isLeaf?: (node: Node) => boolean): Node[] {
  const { marked, count } = mark(graph, roots, isLeaf);
  const nodes = new Array<Node>(count);
  for (let node = 0, at = 0; at < count; node++) if (marked[node] === 1) nodes[at++] = node;
  return nodes;
}

export function coneSize(graph: Graph, roots: readonly Node[]): number {
  return mark(graph, roots).count;
}

function mark(
  graph: Graph,
  roots: readonly Node[],
  isLeaf?: (node: Node) => boolean,
): { marked: Uint8Array; count: number } {
  let top = -1;
  for (const root of roots) top = Math.max(top, root);
  const marked = new Uint8Array(top + 1);
  for (const root of roots) marked[root] = 1;
  let count = 0;
  for (let node = top; node >= 0; node--) {
    if (marked[node] === 0) continue;
    count++;
    if (isLeaf === undefined || !isLeaf(node)) markOperands(graph, node, marked);
  }
  return { marked, count };
}

function markOperands(graph: Graph, node: Node, marked: Uint8Array): void {
  const op = graph.op(node);
  if (op === Op.Const || op === Op.Input) return;
  if (op === Op.Concat) {
    for (const part of graph.operands(node)) marked[part] = 1;
    return;
  }
  marked[graph.operand(node, 0)] = 1;
  if (op === Op.Not || op === Op.Slice || op === Op.Repeat) return;
  marked[graph.operand(node, 1)] = 1;
  if (op === Op.Mux) marked[graph.operand(node, 2)] = 1;
}

/** The inputs that the roots depend on. */
export function support(graph: Graph, roots: readonly Node[]): Node[] {
  return cone(graph, roots).filter((node) => graph.op(node) === Op.Input);
}
