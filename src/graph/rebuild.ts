import { cone } from './cone.js';
import type { Graph, Node } from './graph.js';
import { Op } from './operator.js';

/**
 * Builds the cone of the roots again in `target`, which may be the same graph, with some nodes replaced.
 * Between different graphs every input in the cone needs a replacement.
 * Returns the image of each node of the cone, and −1 for any other node.
 */
export function rebuild(
  source: Graph,
  roots: readonly Node[],
  target: Graph,
  replacements: ReadonlyMap<Node, Node>,
): (node: Node) => Node {
  // Each is an image plus one. Memory that stays 0 is never touched, so a small cone of a large graph costs little.
  const images = new Int32Array(source.size);
  for (const [node, replacement] of replacements) images[node] = replacement + 1;
  const image = (node: Node): Node => (images[node] ?? 0) - 1;
  const nodes = cone(source, roots, (leaf) => images[leaf] > 0);
  if (target !== source) target.reserve(nodes.length);
  for (const node of nodes) {
    if (images[node] === 0) images[node] = copyNode(source, node, target, image) + 1;
  }
  return image;
}

/** One node, over the images of its operands. */
export function copyNode(source: Graph, node: Node, target: Graph, image: (operand: Node) => Node): Node {
  const op = source.op(node);
  const first = source.operand(node, 0);
  switch (op) {
    case Op.Const:
      return target.constant(source.value(node)!, source.width(node));
    case Op.Input:
      if (source !== target) throw new Error(`input ${source.name(node)} has no replacement`);
      return node;
    case Op.Not:
      return target.not(image(first));
    case Op.Mux:
      return target.mux(image(first), image(source.operand(node, 1)), image(source.operand(node, 2)));
    case Op.Slice:
      return target.slice(image(first), source.low(node), source.width(node));
    case Op.Concat:
      return target.concat(source.operands(node).map((part) => image(part)));
    case Op.Repeat:
      return target.repeat(image(first), source.width(node));
    default:
      return target.binary(op, image(first), image(source.operand(node, 1)));
  }
}

/** Builds the cone of the roots again in the same graph. `rewrite` may give a node another form, over the images of earlier nodes. */
export function rewriteCone(
  graph: Graph,
  roots: readonly Node[],
  rewrite: (node: Node, image: (earlier: Node) => Node) => Node | undefined,
): (node: Node) => Node {
  const images = new Map<Node, Node>();
  const image = (node: Node): Node => images.get(node) ?? -1;
  for (const node of cone(graph, roots)) images.set(node, rewrite(node, image) ?? copyNode(graph, node, graph, image));
  return image;
}
