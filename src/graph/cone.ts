import type { Graph, Node } from './graph.js';
import { Op } from './operator.js';

/** The nodes that the roots depend on, roots included, operands before users. The walk does not go below `isLeaf`. */
export function cone(graph: Graph, roots: readonly Node[], isLeaf?: (node: Node) => boolean): Node[] {
  const { marked, count, lowest } = mark(graph, roots, isLeaf);
  const nodes = new Array<Node>(count);
  for (let node = lowest, at = 0; at < count; node++) if (marked[node] === 1) nodes[at++] = node;
  return nodes;
}

export function coneSize(graph: Graph, roots: readonly Node[]): number {
  return mark(graph, roots).count;
}

function mark(
  graph: Graph,
  roots: readonly Node[],
  isLeaf?: (node: Node) => boolean,
): { marked: Uint8Array; count: number; lowest: Node } {
  const top = roots.reduce((highest, root) => Math.max(highest, root), -1);
  let lowest = roots.reduce((least, root) => Math.min(least, root), top + 1);
  const marked = new Uint8Array(top + 1);
  for (const root of roots) marked[root] = 1;
  let count = 0;
  for (let node = top; node >= lowest; node--) {
    if (marked[node] === 0) continue;
    count++;
    if (isLeaf === undefined || !isLeaf(node)) lowest = Math.min(lowest, markOperands(graph, node, marked));
  }
  return { marked, count, lowest };
}

/** Gives the lowest of them, or the node itself if it has none. */
function markOperands(graph: Graph, node: Node, marked: Uint8Array): Node {
  const op = graph.op(node);
  if (op === Op.Const || op === Op.Input) return node;
  if (op === Op.Concat) {
    for (const part of graph.operands(node)) marked[part] = 1;
    return graph.operands(node).reduce((least, part) => Math.min(least, part));
  }
  const first = graph.operand(node, 0);
  const second = op === Op.Not || op === Op.Slice || op === Op.Repeat ? first : graph.operand(node, 1);
  const third = op === Op.Mux ? graph.operand(node, 2) : first;
  marked[first] = marked[second] = marked[third] = 1;
  return Math.min(first, second, third);
}

/** The inputs that the roots depend on. */
export function support(graph: Graph, roots: readonly Node[]): Node[] {
  return cone(graph, roots).filter((node) => graph.op(node) === Op.Input);
}
