// Real numbers. They may serve to work out constants, and are a fault wherever they would depend on an input.
import type { Expr } from '../../code/code.js';
import { LOGIC, REAL, type Type } from '../../code/types.js';
import { unsupported, type At } from '../../source-error.js';
import type { Site } from '../scope.js';
import { apply, constant } from './build.js';
import { integral, selfDetermined, simple, type Operand } from './sizing.js';

const double = new Float64Array(1);
const bitsOfDouble = new BigUint64Array(double.buffer);

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '**': (a, b) => a ** b,
};
const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

export const REAL_FUNCTIONS: Record<string, (...args: number[]) => number> = {
  $ln: Math.log,
  $log10: Math.log10,
  $exp: Math.exp,
  $sqrt: Math.sqrt,
  $pow: Math.pow,
  $floor: Math.floor,
  $ceil: Math.ceil,
  $sin: Math.sin,
  $cos: Math.cos,
  $tan: Math.tan,
  $asin: Math.asin,
  $acos: Math.acos,
  $atan: Math.atan,
  $atan2: Math.atan2,
  $hypot: Math.hypot,
  $sinh: Math.sinh,
  $cosh: Math.cosh,
  $tanh: Math.tanh,
  $asinh: Math.asinh,
  $acosh: Math.acosh,
  $atanh: Math.atanh,
  $itor: (a) => a,
};

export function isReal({ type }: Operand): boolean {
  return type.kind === 'real';
}

export function bindReal(text: string, at: At): Operand {
  if (text.endsWith('s')) unsupported('a time as a value', at);
  return simple(at, REAL, constant(encode(parseFloat(text.replaceAll('_', ''))), 64));
}

/** Undefined if the operator takes no reals. */
export function realOperation(site: Site, at: At, operator: string, operands: Operand[]): Operand | undefined {
  const comparison = COMPARISONS[operator];
  if (comparison !== undefined) return computeReal(site, at, LOGIC, operands, (a, b) => Number(comparison(a, b)));
  return operator in ARITHMETIC ? computeReal(site, at, REAL, operands, ARITHMETIC[operator]) : undefined;
}

/** An integral operand is self-determined and then converted. An integral result is rounded away from zero (§6.12.2). */
export function computeReal(
  site: Site,
  at: At,
  type: Type,
  operands: Operand[],
  compute: (...args: number[]) => number,
): Operand {
  const exprs = operands.map((operand) => selfDetermined(isReal(operand) ? operand : integral(operand)));
  return simple(
    at,
    type,
    apply(site, at, type.width, exprs, (logic, values) => {
      const fault = (message: string) => logic.fault({ code: 'real-arithmetic', message, at }, type.width);
      if (!values.every((value) => typeof value === 'bigint'))
        return fault('real arithmetic is supported only on constants');
      const result = compute(...values.map((value, i) => toNumber(value, operands[i].type)));
      if (type.kind === 'real') return encode(result);
      if (!Number.isFinite(result)) return fault(`the real value ${result} is no integer`);
      return BigInt.asUintN(type.width, BigInt(Math.sign(result) * Math.round(Math.abs(result))));
    }),
  );
}

/** To a real or from one. */
export function converted(site: Site, operand: Operand, type: Type): Expr {
  return selfDetermined(computeReal(site, operand.at, type, [operand], (value) => value));
}

/** Minus zero becomes zero, so that a real is false exactly if its bits are. */
function encode(value: number): bigint {
  double[0] = value + 0;
  return bitsOfDouble[0];
}

function toNumber(value: bigint, type: Type): number {
  if (type.kind !== 'real') return Number(type.signed ? BigInt.asIntN(type.width, value) : value);
  bitsOfDouble[0] = value;
  return double[0];
}
