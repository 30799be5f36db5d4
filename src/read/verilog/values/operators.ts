// Arithmetic, shifts, comparisons and reductions on values that may hold x (IEEE 1800 §11.4).
import { bitLength, isPowerOfTwo, mask } from '../../../base/math/bits.js';
import { anyBit, parity, signedDiv, signedLess, signedRem, signedShiftRight } from '../../../graph/derived.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { applyBinary, Op, type BinaryOp } from '../../../graph/operator.js';
import type { Logic, Sized, Value } from './logic.js';

/** `width` and `signed` are those of `a`, and of `b` too unless it is a shift amount. */
export type Operator = (logic: Logic, a: Value, b: Value, width: number, signed: boolean) => Value;

/** One x in an operand makes the whole result x. */
function arithmetic(op: BinaryOp): Operator {
  return (logic, a, b, width) => {
    if (typeof a === 'bigint' && typeof b === 'bigint') return applyBinary(op, a, b, width);
    return logic.spoiled(logic.known(logic.graph.binary(op, logic.node(a, width), logic.node(b, width))), width, a, b);
  };
}

export const add = arithmetic(Op.Add);
export const subtract = arithmetic(Op.Sub);
export const multiply = arithmetic(Op.Mul);

/** In steps of elaboration: the time for the product or quotient of two constants. */
export function productCost(width: number): number {
  return Math.ceil(16 * (width / 1024) ** 1.5);
}

function division(op: Op.Div | Op.Rem, signedForm: (graph: Graph, a: Node, b: Node) => Node): Operator {
  return (logic, a, b, width, signed) => {
    if (typeof a === 'bigint' && typeof b === 'bigint' && b !== 0n) {
      const [x, y] = signed ? [BigInt.asIntN(width, a), BigInt.asIntN(width, b)] : [a, b];
      return BigInt.asUintN(width, op === Op.Div ? x / y : x % y);
    }
    const { graph } = logic;
    const [x, y] = [logic.node(a, width), logic.node(b, width)];
    const result = signed ? signedForm(graph, x, y) : graph.binary(op, x, y);
    return logic.spoiled(logic.unknownIf(isZero(graph, y), result, width), width, a, b);
  };
}

export const divide = division(Op.Div, signedDiv);
export const remainder = division(Op.Rem, signedRem);

/** The x bits of the value move with it. */
function shift(
  logic: Logic,
  a: Value,
  amount: Value,
  width: number,
  move: (graph: Graph, a: Node, amount: Node) => Node,
): Value {
  const { graph } = logic;
  const by = typeof amount === 'bigint' ? graph.constant(amount, bitLength(amount) + 1) : logic.node(amount, 0);
  const value = move(graph, logic.node(a, width), by);
  return logic.spoiled(
    typeof a === 'object' ? logic.rails(value, move(graph, a.unknown, by)) : logic.known(value),
    width,
    amount,
  );
}

export const shiftLeft: Operator = (logic, a, amount, width) => {
  if (typeof a === 'bigint' && typeof amount === 'bigint') return applyBinary(Op.Shl, a, amount, width);
  return shift(logic, a, amount, width, (graph, x, by) => graph.shl(x, by));
};

export const shiftRight: Operator = (logic, a, amount, width) => {
  if (typeof a === 'bigint' && typeof amount === 'bigint') return applyBinary(Op.Shr, a, amount, width);
  return shift(logic, a, amount, width, (graph, x, by) => graph.shr(x, by));
};

export const shiftRightArithmetic: Operator = (logic, a, amount, width, signed) => {
  if (!signed) return shiftRight(logic, a, amount, width, signed);
  if (typeof a === 'bigint' && typeof amount === 'bigint')
    return BigInt.asUintN(width, BigInt.asIntN(width, a) >> (amount < width ? amount : BigInt(width)));
  return shift(logic, a, amount, width, signedShiftRight);
};

export const less: Operator = (logic, a, b, width, signed) => {
  if (typeof a === 'bigint' && typeof b === 'bigint')
    return (signed ? BigInt.asIntN(width, a) < BigInt.asIntN(width, b) : a < b) ? 1n : 0n;
  const { graph } = logic;
  const [x, y] = [logic.node(a, width), logic.node(b, width)];
  const mayBeNegative = signed && !(graph.isZero(graph.topBit(x)) && graph.isZero(graph.topBit(y)));
  return logic.spoiled(logic.known(mayBeNegative ? signedLess(graph, x, y) : graph.less(x, y)), 1, a, b);
};

/** Two known bits that differ decide, whatever else is x. */
export function equal(logic: Logic, a: Value, b: Value, width: number): Value {
  if (typeof a === 'bigint' && typeof b === 'bigint') return a === b ? 1n : 0n;
  const { graph } = logic;
  const [x, y] = [logic.node(a, width), logic.node(b, width)];
  const value = b === 0n ? isZero(graph, x) : graph.eq(x, y);
  if (typeof a !== 'object' && typeof b !== 'object') return logic.known(value);
  const unknown = graph.or(logic.signal(a, width).unknown, logic.signal(b, width).unknown);
  const anyUnknown = logic.anyUnknown({ value: x, unknown });
  if (graph.op(unknown) === Op.Repeat) return logic.rails(value, anyUnknown);
  const differs = anyBit(graph, graph.and(graph.xor(x, y), graph.not(unknown)));
  return logic.rails(value, graph.and(anyUnknown, graph.not(differs)));
}

/** A sign extension is left out, so that a guard and the division that it guards test the same node. */
function isZero(graph: Graph, a: Node): Node {
  const top = graph.op(a) === Op.Concat ? graph.operands(a).at(-1)! : a;
  const rest = graph.width(a) - graph.width(top);
  const copied = graph.op(top) === Op.Repeat ? graph.operand(top, 0) : top;
  if (rest > 0 && copied === graph.bit(a, rest - 1)) return isZero(graph, graph.slice(a, 0, rest));
  return graph.eq(a, graph.zero(graph.width(a)));
}

export function reduceOr(logic: Logic, a: Value, width: number): Value {
  return width === 1 ? a : logic.not(equal(logic, a, 0n, width), 1);
}

export function reduceAnd(logic: Logic, a: Value, width: number): Value {
  return width === 1 ? a : equal(logic, a, mask(width), width);
}

export function reduceXor(logic: Logic, a: Value, width: number): Value {
  if (typeof a === 'bigint') return BigInt(a.toString(2).replaceAll('0', '').length % 2);
  return logic.spoiled(logic.known(parity(logic.graph, logic.node(a, width))), 1, a);
}

/** IEEE 1800 table 11-4. */
export function power(logic: Logic, base: Sized & { signed: boolean }, exponent: Sized & { signed: boolean }): Value {
  const { width } = base;
  const negative = exponent.signed ? logic.slice(exponent.value, exponent.width - 1, 1) : 0n;
  let result = negative === 1n ? 0n : naturalPower(logic, base, exponent);
  if (negative !== 0n) {
    const is = (constant: bigint): Value => equal(logic, base.value, constant, width);
    const ofMinusOne = logic.mux(logic.slice(exponent.value, 0, 1), mask(width), 1n, width);
    const otherwise = logic.mux(is(1n), 1n, logic.mux(is(0n), logic.unknown(width), 0n, width), width);
    result = logic.mux(
      negative,
      base.signed ? logic.mux(is(mask(width)), ofMinusOne, otherwise, width) : otherwise,
      result,
      width,
    );
  }
  return logic.spoiled(result, width, base.value, exponent.value);
}

/** Square and multiply. */
function naturalPower(logic: Logic, { value: base, width }: Sized, exponent: Sized): Value {
  if (base === 2n) return shiftLeft(logic, 1n, exponent.value, width, false);
  if (typeof base === 'bigint' && base > 2n && isPowerOfTwo(base)) {
    const wide = exponent.width + bitLength(BigInt(width));
    const amount = multiply(
      logic,
      logic.resize(exponent.value, exponent.width, wide, false),
      BigInt(bitLength(base) - 1),
      wide,
      false,
    );
    return shiftLeft(logic, 1n, amount, width, false);
  }
  const bits = typeof exponent.value === 'bigint' ? bitLength(exponent.value) : exponent.width;
  let [result, square]: Value[] = [1n, base];
  for (let i = 0; i < bits; i++) {
    if (i > 0) square = multiply(logic, square, square, width, false);
    const bit = logic.slice(exponent.value, i, 1);
    if (bit !== 0n) result = multiply(logic, result, logic.mux(bit, square, 1n, width), width, false);
  }
  return result;
}
