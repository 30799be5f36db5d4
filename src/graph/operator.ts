import { mask } from '../base/math/bits.js';

/**
 * The operators of the word-level graph. Values are unsigned, and arithmetic wraps at the node's width.
 * Operands are as wide as the result unless a comment says otherwise.
 */
export enum Op {
  Const,
  Input,
  Not,
  And,
  Or,
  Xor,
  Add,
  Sub,
  Mul,
  /** a / 0 is 0. The front end marks that case undefined on a signal of its own. */
  Div,
  /** a % 0 is a, so that a = b·(a / b) + a % b always holds. */
  Rem,
  /** The amount has any width. */
  Shl,
  /** Logical. The amount has any width. */
  Shr,
  /** One bit, from two operands of equal width. */
  Eq,
  /** Unsigned. One bit, from two operands of equal width. */
  Less,
  /** One-bit condition, value if 1, value if 0. */
  Mux,
  Slice,
  /** Two or more parts, least significant first. */
  Concat,
  /** Copies of one bit. */
  Repeat,
}

export type BinaryOp =
  Op.And | Op.Or | Op.Xor | Op.Add | Op.Sub | Op.Mul | Op.Div | Op.Rem | Op.Shl | Op.Shr | Op.Eq | Op.Less;

export function isBinary(op: Op): op is BinaryOp {
  return op >= Op.And && op <= Op.Less;
}

export function isBitwise(op: Op): boolean {
  return op >= Op.Not && op <= Op.Xor;
}

/** The meaning of each binary operator; `width` is that of `a`. */
export function applyBinary(op: BinaryOp, a: bigint, b: bigint, width: number): bigint {
  switch (op) {
    case Op.And:
      return a & b;
    case Op.Or:
      return a | b;
    case Op.Xor:
      return a ^ b;
    case Op.Add:
      return (a + b) & mask(width);
    case Op.Sub:
      return (a - b) & mask(width);
    case Op.Mul:
      return (a * b) & mask(width);
    case Op.Div:
      return b === 0n ? 0n : a / b;
    case Op.Rem:
      return b === 0n ? a : a % b;
    case Op.Shl:
      return b >= width ? 0n : (a << b) & mask(width);
    case Op.Shr:
      return b >= width ? 0n : a >> b;
    case Op.Eq:
      return a === b ? 1n : 0n;
    case Op.Less:
      return a < b ? 1n : 0n;
  }
}

/** It only moves bits. */
export function isWiring(op: Op): boolean {
  return op === Op.Slice || op === Op.Concat || op === Op.Repeat;
}
