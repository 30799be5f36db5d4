// Operators that are built from the graph's own.
import type { Graph, Node } from './graph.js';
import { isBitwise, Op } from './operator.js';

export function negate(graph: Graph, a: Node): Node {
  return graph.sub(graph.zero(graph.width(a)), a);
}

export function anyBit(graph: Graph, a: Node): Node {
  return graph.not(graph.eq(a, graph.zero(graph.width(a))));
}

export function allBits(graph: Graph, a: Node): Node {
  return graph.eq(a, graph.ones(graph.width(a)));
}

export function parity(graph: Graph, a: Node): Node {
  let result = graph.bit(a, 0);
  for (let i = 1; i < graph.width(a); i++) result = graph.xor(result, graph.bit(a, i));
  return result;
}

/** Adding 2^(n−1) to both sides turns the signed order into the unsigned one. */
export function signedLess(graph: Graph, a: Node, b: Node): Node {
  const width = graph.width(a);
  const half = graph.constant(1n << BigInt(width - 1), width);
  return graph.less(graph.add(a, half), graph.add(b, half));
}

/** A negative value shifts as its complement does: a >>> n = ~(~a >> n). */
export function signedShiftRight(graph: Graph, a: Node, amount: Node): Node {
  const width = graph.width(a);
  const constant = graph.value(amount);
  if (constant !== undefined) {
    const low = constant < width ? Number(constant) : width - 1;
    return graph.resize(graph.slice(a, low, width - low), width, true);
  }
  const sign = graph.repeat(graph.topBit(a), width);
  return graph.xor(graph.shr(graph.xor(a, sign), amount), sign);
}

/** The operands of a node that `signedShiftRight` made; undefined for any other. */
export function asSignedShiftRight(graph: Graph, node: Node): { value: Node; amount: Node } | undefined {
  const shift =
    graph.op(node) === Op.Xor ? graph.operands(node).find((operand) => graph.op(operand) === Op.Shr) : undefined;
  if (shift === undefined || graph.op(graph.operand(shift, 0)) !== Op.Xor) return undefined;
  const amount = graph.operand(shift, 1);
  const sign = graph.operands(node).find((operand) => graph.op(operand) === Op.Repeat);
  const operands = graph.operands(graph.operand(shift, 0));
  const value =
    sign !== undefined && operands.includes(sign) ? operands.find((operand) => operand !== sign) : undefined;
  return value !== undefined && graph.operand(sign!, 0) === graph.topBit(value) ? { value, amount } : undefined;
}

/** Rounds toward zero. */
export function signedDiv(graph: Graph, a: Node, b: Node): Node {
  const isNegative = graph.xor(graph.topBit(a), graph.topBit(b));
  return negateIf(graph, isNegative, graph.div(magnitude(graph, a), magnitude(graph, b)));
}

/** Has the sign of the dividend. */
export function signedRem(graph: Graph, a: Node, b: Node): Node {
  return negateIf(graph, graph.topBit(a), graph.rem(magnitude(graph, a), magnitude(graph, b)));
}

export function magnitude(graph: Graph, a: Node): Node {
  return negateIf(graph, graph.topBit(a), a);
}

export function negateIf(graph: Graph, condition: Node, a: Node): Node {
  return graph.mux(condition, negate(graph, a), a);
}

export function isOneBitGate(graph: Graph, node: Node): boolean {
  return graph.width(node) === 1 && isBitwise(graph.op(node));
}
