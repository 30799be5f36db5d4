import { bitField, bitLength, isPowerOfTwo, mask } from '../base/math/bits.js';
import { NodeTable, type Node } from './node-table.js';
import { applyBinary, Op, type BinaryOp } from './operator.js';

export type { Node };

/** Logic with a constant of up to this many runs of equal bits becomes slices, which the algebra can read. */
const MASK_RUNS = 8;

/** The word-level graph. Every builder folds constants and applies a few local identities. */
export class Graph extends NodeTable {
  zero(width: number): Node {
    return this.constant(0n, width);
  }

  ones(width: number): Node {
    return this.constant(-1n, width);
  }

  isZero(node: Node): boolean {
    return this.value(node) === 0n;
  }

  isOnes(node: Node): boolean {
    return this.op(node) === Op.Const && this.value(node) === mask(this.width(node));
  }

  /** The width without leading bits that are plainly zero. */
  significantWidth(node: Node): number {
    const known = this.constantTopWidth(node);
    const rest = this.width(node) - known;
    return known === 0 ? rest : rest + bitLength(this.value(this.slice(node, rest, known))!);
  }

  not(a: Node): Node {
    if (this.op(a) === Op.Not) return this.operand(a, 0);
    const value = this.value(a);
    if (value !== undefined) return this.constant(~value, this.width(a));
    if (this.op(a) === Op.Repeat) return this.repeat(this.not(this.operand(a, 0)), this.width(a));
    return this.intern(Op.Not, this.width(a), a, 0, 0);
  }

  and(a: Node, b: Node): Node {
    return this.binary(Op.And, a, b);
  }
  or(a: Node, b: Node): Node {
    return this.binary(Op.Or, a, b);
  }
  xor(a: Node, b: Node): Node {
    return this.binary(Op.Xor, a, b);
  }
  add(a: Node, b: Node): Node {
    return this.binary(Op.Add, a, b);
  }
  sub(a: Node, b: Node): Node {
    return this.binary(Op.Sub, a, b);
  }
  mul(a: Node, b: Node): Node {
    return this.binary(Op.Mul, a, b);
  }
  div(a: Node, b: Node): Node {
    return this.binary(Op.Div, a, b);
  }
  rem(a: Node, b: Node): Node {
    return this.binary(Op.Rem, a, b);
  }
  shl(a: Node, amount: Node): Node {
    return this.binary(Op.Shl, a, amount);
  }
  shr(a: Node, amount: Node): Node {
    return this.binary(Op.Shr, a, amount);
  }
  eq(a: Node, b: Node): Node {
    return this.binary(Op.Eq, a, b);
  }
  less(a: Node, b: Node): Node {
    return this.binary(Op.Less, a, b);
  }

  binary(op: BinaryOp, a: Node, b: Node): Node {
    const width = this.width(a);
    if (op !== Op.Shl && op !== Op.Shr && this.width(b) !== width) {
      throw new Error(`${Op[op]} of ${width} and ${this.width(b)} bits`);
    }
    const resultWidth = op === Op.Eq || op === Op.Less ? 1 : width;
    const x = this.value(a);
    const y = this.value(b);
    if (x !== undefined && y !== undefined) return this.constant(applyBinary(op, x, y, width), resultWidth);
    // A commutative operator has its constant last, and otherwise its older operand first.
    if (isCommutative(op) && (x !== undefined || (y === undefined && a > b))) return this.binary(op, b, a);
    return this.simplify(op, a, b, y) ?? this.intern(op, resultWidth, a, b, 0);
  }

  mux(condition: Node, ifOne: Node, ifZero: Node): Node {
    const width = this.width(ifOne);
    if (this.width(condition) !== 1 || this.width(ifZero) !== width) throw new Error('Mux of unequal widths');
    if (this.op(condition) === Op.Const) return this.isZero(condition) ? ifZero : ifOne;
    if (this.op(condition) === Op.Not) return this.mux(this.operand(condition, 0), ifZero, ifOne);
    if (this.op(ifOne) === Op.Mux && this.operand(ifOne, 0) === condition) ifOne = this.operand(ifOne, 1);
    if (this.op(ifZero) === Op.Mux && this.operand(ifZero, 0) === condition) ifZero = this.operand(ifZero, 2);
    if (ifOne === ifZero) return ifOne;
    if (this.isOnes(ifOne) && this.isZero(ifZero)) return this.repeat(condition, width);
    if (this.isZero(ifOne) && this.isOnes(ifZero)) return this.repeat(this.not(condition), width);
    if (width === 1) {
      if (this.op(ifOne) === Op.Const)
        return this.isZero(ifOne) ? this.and(this.not(condition), ifZero) : this.or(condition, ifZero);
      if (this.op(ifZero) === Op.Const)
        return this.isZero(ifZero) ? this.and(condition, ifOne) : this.or(this.not(condition), ifOne);
    }
    return this.intern(Op.Mux, width, condition, ifOne, ifZero);
  }

  /** Bits `low` to `low + width − 1`. */
  slice(a: Node, low: number, width: number): Node {
    if (low < 0 || width < 1 || low + width > this.width(a))
      throw new Error(`${width} bits from bit ${low} of ${this.width(a)}`);
    if (width === this.width(a)) return a;
    switch (this.op(a)) {
      case Op.Const:
        return this.constant(bitField(this.value(a)!, low, width), width);
      case Op.Slice:
        return this.slice(this.operand(a, 0), this.low(a) + low, width);
      case Op.Repeat:
        return this.repeat(this.operand(a, 0), width);
      case Op.Concat:
        return this.sliceOfConcat(a, low, width);
      default:
        return this.intern(Op.Slice, width, a, low, 0);
    }
  }

  bit(a: Node, index: number): Node {
    return this.slice(a, index, 1);
  }

  topBit(a: Node): Node {
    return this.bit(a, this.width(a) - 1);
  }

  repeat(bit: Node, width: number): Node {
    if (this.width(bit) !== 1) throw new Error('Repeat of more than one bit');
    if (width === 1) return bit;
    if (this.op(bit) === Op.Const) return this.constant(-this.value(bit)!, width);
    return this.intern(Op.Repeat, width, bit, 0, 0);
  }

  /** Least significant part first. Neighbouring constants, slices of one node and copies of one bit are joined. */
  concat(parts: readonly Node[]): Node {
    const joined: Node[] = [];
    for (const part of parts) {
      if (this.op(part) === Op.Concat) for (const inner of this.operands(part)) this.append(joined, inner);
      else this.append(joined, part);
    }
    return joined.length === 1 ? joined[0] : this.internConcat(joined);
  }

  /** Truncates, or extends with zeros or with the sign. */
  resize(a: Node, width: number, signed = false): Node {
    const extra = width - this.width(a);
    if (extra <= 0) return this.slice(a, 0, width);
    return this.concat([a, signed ? this.repeat(this.topBit(a), extra) : this.zero(extra)]);
  }

  private simplify(op: BinaryOp, a: Node, b: Node, constant: bigint | undefined): Node | undefined {
    const width = this.width(a);
    switch (op) {
      case Op.And:
      case Op.Or:
      case Op.Xor:
        return constant === undefined ? this.simplifyLogic(op, a, b) : this.logicWithConstant(op, a, constant);
      case Op.Add:
        return constant === 0n ? a : undefined;
      case Op.Sub:
        return constant === 0n ? a : a === b ? this.zero(width) : undefined;
      case Op.Mul:
        if (constant === 0n) return b;
        return constant !== undefined && isPowerOfTwo(constant)
          ? this.shiftLeft(a, bitLength(constant) - 1)
          : undefined;
      case Op.Div:
        if (constant === 0n) return b;
        return constant !== undefined && isPowerOfTwo(constant)
          ? this.shiftRight(a, bitLength(constant) - 1)
          : undefined;
      case Op.Rem:
        if (constant === 0n) return a;
        return constant !== undefined && isPowerOfTwo(constant)
          ? this.and(a, this.constant(constant - 1n, width))
          : undefined;
      case Op.Shl:
      case Op.Shr:
        if (constant === undefined) return this.isZero(a) ? a : undefined;
        if (constant >= width) return this.zero(width);
        return op === Op.Shl ? this.shiftLeft(a, Number(constant)) : this.shiftRight(a, Number(constant));
      case Op.Eq:
        if (a === b) return this.ones(1);
        return width === 1 ? this.not(this.xor(a, b)) : this.compareLowBits(op, a, b);
      case Op.Less:
        if (a === b || constant === 0n || this.isOnes(a)) return this.zero(1);
        return width === 1 ? this.and(this.not(a), b) : this.compareLowBits(op, a, b);
    }
  }

  private simplifyLogic(op: Op.And | Op.Or | Op.Xor, a: Node, b: Node): Node | undefined {
    if (a === b) return op === Op.Xor ? this.zero(this.width(a)) : a;
    if (this.op(b) === Op.Not && this.operand(b, 0) === a)
      return this.constant(op === Op.And ? 0n : -1n, this.width(a));
    if (this.op(a) !== Op.Repeat || this.op(b) !== Op.Repeat) return undefined;
    return this.repeat(this.binary(op, this.operand(a, 0), this.operand(b, 0)), this.width(a));
  }

  private logicWithConstant(op: Op.And | Op.Or | Op.Xor, a: Node, constant: bigint): Node | undefined {
    const parts: Node[] = [];
    for (let low = 0, rest = constant; low < this.width(a);) {
      if (parts.length === MASK_RUNS) return undefined;
      const set = (rest & 1n) === 1n;
      const width = rest === 0n ? this.width(a) - low : bitLength(set ? rest ^ (rest + 1n) : rest ^ (rest - 1n)) - 1;
      if (op === Op.And ? !set : op === Op.Or && set) parts.push(this.constant(set ? -1n : 0n, width));
      else parts.push(op === Op.Xor && set ? this.not(this.slice(a, low, width)) : this.slice(a, low, width));
      low += width;
      rest >>= BigInt(width);
    }
    return this.concat(parts);
  }

  /** Where both operands start with constant bits, those decide the comparison or drop out of it. */
  private compareLowBits(op: Op.Eq | Op.Less, a: Node, b: Node): Node | undefined {
    const known = Math.min(this.constantTopWidth(a), this.constantTopWidth(b));
    if (known === 0) return undefined;
    const rest = this.width(a) - known;
    const [topA, topB] = [this.slice(a, rest, known), this.slice(b, rest, known)];
    return topA === topB
      ? this.binary(op, this.slice(a, 0, rest), this.slice(b, 0, rest))
      : this.binary(op, topA, topB);
  }

  private constantTopWidth(a: Node): number {
    const top = this.op(a) === Op.Concat ? this.operands(a).at(-1)! : a;
    return this.op(top) === Op.Const ? this.width(top) : 0;
  }

  private shiftLeft(a: Node, amount: number): Node {
    return amount === 0 ? a : this.concat([this.zero(amount), this.slice(a, 0, this.width(a) - amount)]);
  }

  private shiftRight(a: Node, amount: number): Node {
    return this.resize(this.slice(a, amount, this.width(a) - amount), this.width(a));
  }

  private sliceOfConcat(concat: Node, low: number, width: number): Node {
    const parts = this.operands(concat);
    const offsets = this.offsets(concat);
    let first = 0;
    for (let last = parts.length - 1; first < last;) {
      const middle = (first + last + 1) >> 1;
      if (offsets[middle] <= low) first = middle;
      else last = middle - 1;
    }
    const taken: Node[] = [];
    for (let i = first; i < parts.length && offsets[i] < low + width; i++) {
      const from = Math.max(low, offsets[i]);
      const to = Math.min(low + width, offsets[i] + this.width(parts[i]));
      taken.push(this.slice(parts[i], from - offsets[i], to - from));
    }
    return taken.length === 1 ? taken[0] : this.concat(taken);
  }

  private append(parts: Node[], next: Node): void {
    const previous = parts.at(-1);
    if (previous === undefined) return void parts.push(next);
    const width = this.width(previous) + this.width(next);
    const repeated = (node: Node): Node => (this.op(node) === Op.Repeat ? this.operand(node, 0) : node);
    const first = repeated(next);
    if (this.op(previous) === Op.Const && this.op(next) === Op.Const) {
      parts[parts.length - 1] = this.constant(
        this.value(previous)! | (this.value(next)! << BigInt(this.width(previous))),
        width,
      );
    } else if (this.width(first) === 1 && first === repeated(previous)) {
      parts[parts.length - 1] = this.repeat(first, width);
    } else if (this.continuesSlice(previous, first)) {
      // The first copy of a sign bit joins the slice below it, so that a sign extension has one form.
      const joined = this.width(previous) + this.width(first);
      parts[parts.length - 1] = this.slice(this.operand(previous, 0), this.low(previous), joined);
      if (first !== next) parts.push(this.repeat(first, this.width(next) - 1));
    } else {
      parts.push(next);
    }
  }

  private continuesSlice(lower: Node, upper: Node): boolean {
    if (this.op(lower) !== Op.Slice || this.op(upper) !== Op.Slice) return false;
    const haveOneSource = this.operand(lower, 0) === this.operand(upper, 0);
    return haveOneSource && this.low(lower) + this.width(lower) === this.low(upper);
  }
}

function isCommutative(op: BinaryOp): boolean {
  return op === Op.And || op === Op.Or || op === Op.Xor || op === Op.Add || op === Op.Mul || op === Op.Eq;
}
