// The widths and signs of expressions (IEEE 1800 §11.6, §11.8), all in this file.
//
// An operand has a self-determined type. The expression around it then propagates its own width and sign back down
// to the context-determined operands, and only then is an operand extended.
import type { Expr } from '../../code/code.js';
import { vector, type Type } from '../../code/types.js';
import { fail, type At } from '../../source-error.js';

export interface Size {
  width: number;
  signed: boolean;
}

export interface Operand {
  at: At;
  type: Type;
  /** The expression as it stands, or a way to build it at the size of its context. */
  form: Expr | ((size: Size) => Expr);
}

/** An operand that its context can only extend: a name, a select, a concatenation, a call, a comparison. */
export function simple(at: At, type: Type, expr: Expr): Operand {
  return { at, type, form: expr };
}

/** `size` is at least as wide as the operand. It is sign-extended only if the propagated type is signed. */
export function inContext({ form }: Operand, size: Size): Expr {
  return typeof form === 'function' ? form(size) : resized(form, size.width, size.signed);
}

export function selfDetermined(operand: Operand): Expr {
  return inContext(operand, operand.type);
}

/** The widest of the operands, and signed only if all are. */
export function commonSize(operands: readonly Operand[]): Size {
  const size = { width: 0, signed: true };
  for (const operand of operands) {
    const { width, signed } = integral(operand).type;
    size.width = Math.max(size.width, width);
    size.signed &&= signed;
  }
  return size;
}

/**
 * An operator whose result and whose given operands all take the size of the context: `+ - * / % & | ^ ~^ ~`, the
 * arms of `?:`, and the left operand of shifts and of `**`. Any other operand of theirs is self-determined.
 */
export function contextDetermined(
  at: At,
  operands: readonly Operand[],
  build: (operands: Expr[], size: Size) => Expr,
): Operand {
  const { width, signed } = commonSize(operands);
  return {
    at,
    type: vector(width, signed),
    form: (size) =>
      build(
        operands.map((operand) => inContext(operand, size)),
        size,
      ),
  };
}

/** The operands of a comparison are sized to each other, and not to what is around them. */
export function sizedTogether(operands: readonly Operand[]): { exprs: Expr[]; size: Size } {
  const size = commonSize(operands);
  return { exprs: operands.map((operand) => inContext(operand, size)), size };
}

/** True if a comparison of `value` with one of the others could change when all are sized together. */
export function dependsOnOthers(value: Operand, others: readonly Operand[]): boolean {
  const all = commonSize([value, ...others]);
  return others.some((other) => {
    const pair = commonSize([value, other]);
    return (
      pair.signed !== all.signed ||
      (pair.width !== all.width && [value, other].some(({ form }) => typeof form === 'function'))
    );
  });
}

/** The target lends its width but not its sign. Ports, arguments, casts and typed parameters work the same way. */
export function assignedTo(width: number, operand: Operand): Expr {
  const { type } = integral(operand);
  return resized(inContext(operand, { width: Math.max(width, type.width), signed: type.signed }), width, false);
}

/** `'0`, `'1`, `'x`, `'z`, and an unsized number that starts with x or z, fill their context with their top bit. */
export function filling(at: At, type: Type, expr: Expr): Operand {
  return { at, type, form: ({ width }) => resized(expr, width, true) };
}

export function integral(operand: Operand): Operand {
  if (operand.type.kind === 'real') fail('type-mismatch', 'a real number cannot stand here', operand.at);
  if (!operand.type.packed)
    fail('type-mismatch', 'an unpacked array or structure cannot stand here; select an element', operand.at);
  return operand;
}

function resized(operand: Expr, width: number, signed: boolean): Expr {
  if (operand.width === width) return operand;
  if (operand.kind !== 'constant' || typeof operand.value !== 'bigint')
    return { kind: 'resize', width, operand, signed };
  return {
    kind: 'constant',
    width,
    value: BigInt.asUintN(width, signed ? BigInt.asIntN(operand.width, operand.value) : operand.value),
  };
}

export function withSign(operand: Operand, signed: boolean): Operand {
  return simple(operand.at, vector(operand.type.width, signed), selfDetermined(integral(operand)));
}
