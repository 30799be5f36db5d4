// What the form of a word says of its value.
import { bitField, bitLength, mask } from '../../../base/math/bits.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';

export interface Bound {
  /** The bits that may be 1. */
  ones: bigint;
  /** Its unsigned value is no greater. */
  most: bigint;
}

/** `nodes` has the operands of each node before it. */
export function boundsOf(graph: Graph, nodes: Iterable<Node>): Map<Node, Bound> {
  const bounds = new Map<Node, Bound>();
  for (const node of nodes) {
    const operands = graph.operands(node).map((operand) => bounds.get(operand)!);
    bounds.set(node, boundOf(graph, node, operands));
  }
  return bounds;
}

function boundOf(graph: Graph, node: Node, operands: readonly Bound[]): Bound {
  const all = mask(graph.width(node));
  const [a, b, c] = operands;
  const within = (ones: bigint): Bound => ({ ones, most: ones });
  const atMost = (most: bigint): Bound => (most > all ? within(all) : { ones: mask(bitLength(most)), most });
  switch (graph.op(node)) {
    case Op.Const:
      return within(graph.value(node)!);
    case Op.Slice:
      return within(bitField(a.ones, graph.low(node), graph.width(node)));
    case Op.Concat:
      return within(
        graph.offsets(node).reduce((ones, low, i) => ones | ((operands[i]?.ones ?? 0n) << BigInt(low)), 0n),
      );
    case Op.Mux:
      return within(b.ones | c.ones);
    case Op.And:
      return within(a.ones & b.ones);
    case Op.Add:
      return (a.ones & b.ones) === 0n ? within(a.ones | b.ones) : atMost(a.most + b.most);
    case Op.Mul:
      return atMost(a.most * b.most);
    default:
      return within(all);
  }
}
