// Words of the form (A·X) >> s beside a division of A, where X and s may approximate the divisor's reciprocal.
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { trimmed, type Division } from '../divisions.js';

/** One step from the product to the estimate: a shift to the right, and then a cut to `width` bits. */
export interface Scaling {
  shift: Node;
  width: number;
}

export interface Estimate {
  node: Node;
  reciprocal: Node;
  /** The first is the product itself, with a shift of 0. */
  scalings: Scaling[];
}

/** The outermost first. */
export function estimatesOf(graph: Graph, roots: readonly Node[], { dividend }: Division): Estimate[] {
  const estimates = new Map<Node, Estimate>();
  for (const node of cone(graph, roots)) {
    const width = graph.width(node);
    const inner = estimates.get(graph.operands(node)[0]);
    const shift = inner && shiftOf(graph, node);
    if (inner !== undefined && shift !== undefined)
      estimates.set(node, { ...inner, node, scalings: [...inner.scalings, { shift, width }] });
    if (graph.op(node) !== Op.Mul) continue;
    const factors = graph.operands(node);
    const position = factors.findIndex((factor) => trimmed(graph, factor) === dividend);
    if (position >= 0)
      estimates.set(node, { node, reciprocal: factors[1 - position], scalings: [{ shift: graph.zero(1), width }] });
  }
  return [...estimates.values()].filter(({ scalings }) => scalings.length > 1).reverse();
}

/** By how much the node shifts its first operand to the right, if it does nothing else but cut it or extend it. */
function shiftOf(graph: Graph, node: Node): Node | undefined {
  const [, ...others] = graph.operands(node);
  if (graph.op(node) === Op.Shr) return others[0];
  if (graph.op(node) === Op.Slice) return graph.constant(BigInt(graph.low(node)), 32);
  return graph.op(node) === Op.Concat && others.every((part) => graph.isZero(part)) ? graph.zero(1) : undefined;
}
