// Unary and binary operators (IEEE 1800 §11.4).
import { bitLength } from '../../../../base/math/bits.js';
import type { Expr } from '../../code/code.js';
import { haveSameShape, LOGIC, REAL } from '../../code/types.js';
import { fail, type At } from '../../source-error.js';
import {
  add,
  divide,
  equal,
  less,
  multiply,
  power,
  productCost,
  reduceAnd,
  reduceOr,
  reduceXor,
  remainder,
  shiftLeft,
  shiftRight,
  shiftRightArithmetic,
  subtract,
  type Operator,
} from '../../values/operators.js';
import { matches, matchesConstant, type Wild } from '../../values/wildcard.js';
import { settled } from '../constant.js';
import type { Site } from '../scope.js';
import { apply, binary, complement, constant, truth, unary } from './build.js';
import { computeReal, isReal, realOperation } from './real.js';
import { contextDetermined, integral, selfDetermined, simple, sizedTogether, type Operand } from './sizing.js';

const xor: Operator = (logic, a, b, width) => logic.xor(a, b, width);
const greater: Operator = (logic, a, b, width, signed) => less(logic, b, a, width, signed);
const negate: Operator = (logic, a, _b, width) => subtract(logic, 0n, a, width, false);
const inverted =
  (operator: Operator, resultWidth?: number): Operator =>
  (logic, a, b, width, signed) =>
    logic.not(operator(logic, a, b, width, signed), resultWidth ?? width);

const ARITHMETIC: Record<string, Operator | undefined> = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '%': remainder,
  '&': (logic, a, b, width) => logic.and(a, b, width),
  '|': (logic, a, b, width) => logic.or(a, b, width),
  '^': xor,
  '~^': inverted(xor),
  '^~': inverted(xor),
};
const SHIFTS: Record<string, Operator | undefined> = {
  '<<': shiftLeft,
  '<<<': shiftLeft,
  '>>': shiftRight,
  '>>>': shiftRightArithmetic,
};
const ORDERS: Record<string, Operator | undefined> = {
  '<': less,
  '>': greater,
  '>=': inverted(less, 1),
  '<=': inverted(greater, 1),
};
const REDUCTIONS: Record<string, Operator> = {
  '&': (logic, a, _b, width) => reduceAnd(logic, a, width),
  '|': (logic, a, _b, width) => reduceOr(logic, a, width),
  '^': (logic, a, _b, width) => reduceXor(logic, a, width),
};

export function bindUnary(site: Site, at: At, operator: string, operand: Operand): Operand {
  if (operator === '!') return simple(at, LOGIC, not(site, at, truth(site, operand)));
  if (isReal(operand) && /[-+]/.test(operator))
    return operator === '+' ? operand : computeReal(site, at, REAL, [operand], (value) => -value);
  if (operator === '+') return contextDetermined(at, [operand], ([expr]) => expr);
  if (operator === '-' || operator === '~') {
    return contextDetermined(at, [operand], ([expr], { width }) =>
      unary(site, at, operator === '-' ? negate : complement, expr, width),
    );
  }
  const reduced = unary(site, at, REDUCTIONS[operator.replace('~', '')], selfDetermined(integral(operand)), 1);
  return simple(at, LOGIC, operator.includes('~') ? not(site, at, reduced) : reduced);
}

/** The right operand is bound late, so that a logical operator can tell whether it writes a variable. */
export function bindBinary(site: Site, at: At, operator: string, left: Operand, bindRight: () => Operand): Operand {
  const assignmentsBefore = site.usage.assignments;
  const right = bindRight();
  if (operator === '&&' || operator === '||' || operator.endsWith('->')) {
    return simple(
      at,
      LOGIC,
      logical(site, at, operator, truth(site, left), truth(site, right), site.usage.assignments > assignmentsBefore),
    );
  }
  if (isReal(left) || isReal(right)) {
    return (
      realOperation(site, at, operator, [left, right]) ??
      fail('type-mismatch', `'${operator}' takes no real numbers`, at)
    );
  }
  const arithmetic = ARITHMETIC[operator];
  if (arithmetic !== undefined)
    return contextDetermined(at, [left, right], (exprs, size) =>
      binary(site, at, arithmetic, exprs, size.width, size.signed),
    );
  const shift = SHIFTS[operator];
  if (shift !== undefined) {
    const amount = selfDetermined(integral(right));
    return contextDetermined(at, [left], ([value], size) =>
      binary(site, at, shift, [value, amount], size.width, size.signed),
    );
  }
  if (operator === '**') return bindPower(site, at, left, integral(right));
  const order = ORDERS[operator];
  if (order === undefined) return simple(at, LOGIC, equality(site, at, operator, left, right));
  const { exprs, size } = sizedTogether([left, right]);
  return simple(at, LOGIC, binary(site, at, order, exprs, 1, size.signed));
}

function not(site: Site, at: At, bit: Expr): Expr {
  return unary(site, at, complement, bit, 1);
}

function logical(site: Site, at: At, operator: string, left: Expr, right: Expr, writes: boolean): Expr {
  if (operator === '<->') return not(site, at, binary(site, at, xor, [left, right], 1, false));
  if (operator === '->') return logical(site, at, '||', not(site, at, left), right, writes);
  const decisive = operator === '||' ? 1n : 0n;
  if (left.kind === 'constant' && typeof left.value === 'bigint') return left.value === decisive ? left : right;
  if (!writes) return { kind: 'shortCircuit', width: 1, left, right, decisive };
  const [ifTrue, ifFalse] = operator === '||' ? [constant(1n, 1), right] : [right, constant(0n, 1)];
  return { kind: 'conditional', width: 1, at, condition: left, ifTrue, ifFalse, writes };
}

function bindPower(site: Site, at: At, base: Operand, exponent: Operand): Operand {
  const { width: exponentWidth, signed: exponentSigned } = exponent.type;
  const exponentExpr = selfDetermined(exponent);
  return contextDetermined(at, [base], ([baseExpr], { width, signed }) =>
    apply(site, at, width, [baseExpr, exponentExpr], (logic, [a, b]) => {
      site.scope.context.spend(
        a === 2n ? 0 : (typeof b === 'bigint' ? bitLength(b) : exponentWidth) * productCost(width),
        at,
      );
      return power(logic, { value: a, width, signed }, { value: b, width: exponentWidth, signed: exponentSigned });
    }),
  );
}

/** `==`, `===`, `==?` and their negations. */
function equality(site: Site, at: At, operator: string, left: Operand, right: Operand): Expr {
  const areUnpacked = !left.type.packed && haveSameShape(left.type, right.type);
  let exprs = areUnpacked ? [left, right].map(selfDetermined) : sizedTogether([left, right]).exprs;
  let compare: Operator = equal;
  if (operator.length === 3) {
    const wild: Wild = operator.endsWith('?') ? 'xz' : 'none';
    exprs = exprs.map((expr) => settled(site, expr));
    if (wild === 'none' && exprs[0].kind === 'constant') exprs.reverse();
    const test = exprs[1].kind === 'constant' ? matchesConstant : matches;
    compare = (logic, a, b, width) => test(logic, a, b, width, wild);
  }
  const same = binary(site, at, compare, exprs, 1, false);
  return operator.startsWith('!') ? not(site, at, same) : same;
}
