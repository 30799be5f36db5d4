import { bitField, mask } from '../base/math/bits.js';
import { cone } from './cone.js';
import type { Graph, Node } from './graph.js';
import { applyBinary, Op } from './operator.js';

/** Values of inputs. One that is missing is 0. */
export type Assignment = ReadonlyMap<Node, bigint>;

/** The value of every node in the cone of the roots. */
export function evaluate(graph: Graph, roots: readonly Node[], inputs: Assignment): (node: Node) => bigint {
  const values = new Array<bigint>(graph.size);
  const valueOf = (node: Node): bigint => values[node];
  for (const node of cone(graph, roots)) {
    values[node] =
      graph.op(node) === Op.Input
        ? (inputs.get(node) ?? 0n) & mask(graph.width(node))
        : evaluateNode(graph, node, valueOf);
  }
  return valueOf;
}

/** The value of any node but an input, from the values of its operands. */
export function evaluateNode(graph: Graph, node: Node, valueOf: (operand: Node) => bigint): bigint {
  const op = graph.op(node);
  const first = graph.operand(node, 0);
  switch (op) {
    case Op.Input:
      throw new Error('an input has no operands');
    case Op.Const:
      return graph.value(node)!;
    case Op.Not:
      return valueOf(first) ^ mask(graph.width(node));
    case Op.Mux:
      return valueOf(graph.operand(node, valueOf(first) === 1n ? 1 : 2));
    case Op.Slice:
      return bitField(valueOf(first), graph.low(node), graph.width(node));
    case Op.Repeat:
      return valueOf(first) === 1n ? mask(graph.width(node)) : 0n;
    case Op.Concat:
      return graph.operands(node).reduceRight((high, part) => (high << BigInt(graph.width(part))) | valueOf(part), 0n);
    default:
      return applyBinary(op, valueOf(first), valueOf(graph.operand(node, 1)), graph.width(first));
  }
}
