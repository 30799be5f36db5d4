// Makes bound expressions, and works out at once those whose operands are constants.
import type { Constant, Expr } from '../../code/code.js';
import { canFloat, INTEGER, type Type } from '../../code/types.js';
import type { At, SourceDiagnostic } from '../../source-error.js';
import { driven, type Logic, type Value } from '../../values/logic.js';
import { reduceOr, type Operator } from '../../values/operators.js';
import type { Site } from '../scope.js';
import { integral, selfDetermined, simple, type Operand } from './sizing.js';

export function constant(value: Value, width: number): Constant {
  return { kind: 'constant', width, value };
}

export function faulty({ scope }: Site, problem: SourceDiagnostic, width: number): Expr {
  return constant(scope.context.logic.fault(problem, width), width);
}

/** A constant with x stays a `resize` until it is needed as a constant. */
function folded(site: Site, expr: Expr): Expr {
  if (expr.kind !== 'resize') return expr;
  const operand = folded(site, expr.operand);
  return operand.kind === 'constant'
    ? constant(site.scope.context.logic.resize(operand.value, operand.width, expr.width, expr.signed), expr.width)
    : expr;
}

export function binary(
  site: Site,
  at: At,
  operator: Operator,
  [left, right]: Expr[],
  width: number,
  signed: boolean,
): Expr {
  // Wide constants are left to the evaluator, which counts their cost.
  if (left.kind !== 'constant' || right.kind !== 'constant' || width > 1024)
    return { kind: 'binary', width, at, operator, left, right, signed };
  return constant(driven(operator(site.scope.context.logic, left.value, right.value, left.width, signed)), width);
}

/** `keepsZ` is for what only moves bits, or makes a z itself. */
export function apply(
  site: Site,
  at: At,
  width: number,
  operands: Expr[],
  compute: (logic: Logic, values: Value[]) => Value,
  keepsZ = false,
): Expr {
  const constants = operands.map((operand) => folded(site, operand));
  if (!constants.every((operand) => operand.kind === 'constant'))
    return { kind: 'apply', width, at, operands, compute, keepsZ };
  const value = compute(
    site.scope.context.logic,
    constants.map((operand) => operand.value),
  );
  return constant(keepsZ ? value : driven(value), width);
}

/** The value as a type receives it that may have no z. */
export function receivedBy(site: Site, at: At, type: Type, expr: Expr): Expr {
  return canFloat(type) ? expr : apply(site, at, expr.width, [expr], (_logic, [value]) => value);
}

const ZERO = constant(0n, 1);

/** `operator` ignores its second operand. */
export function unary(site: Site, at: At, operator: Operator, operand: Expr, width: number): Expr {
  return binary(site, at, operator, [operand, ZERO], width, false);
}

export const complement: Operator = (logic, a, _b, width) => logic.not(a, width);
const isNotZero: Operator = (logic, a, _b, width) => reduceOr(logic, a, width);

/** One bit: whether a self-determined operand is not zero. */
export function truth(site: Site, operand: Operand): Expr {
  const expr = selfDetermined(operand.type.kind === 'real' ? operand : integral(operand));
  return expr.width === 1 ? expr : unary(site, operand.at, isNotZero, expr, 1);
}

/** Most significant part first, as in the source. */
export function concatenation(site: Site, at: At, parts: Expr[]): Expr {
  if (parts.length === 1) return parts[0];
  const lowFirst = parts.toReversed();
  const width = parts.reduce((sum, part) => sum + part.width, 0);
  const join = (logic: Logic, values: Value[]): Value =>
    logic.concat(values.map((value, i) => ({ value, width: lowFirst[i].width })));
  return apply(site, at, width, lowFirst, join, true);
}

export function replication(site: Site, at: At, part: Expr, count: number): Expr {
  site.scope.context.spend(part.width > 1 ? 4 * count : 0, at);
  return apply(
    site,
    at,
    part.width * count,
    [part],
    (logic, [value]) => logic.replicate(value, part.width, count),
    true,
  );
}

export function integer(value: number, at: At): Operand {
  return simple(at, INTEGER, constant(BigInt.asUintN(32, BigInt(value)), 32));
}
