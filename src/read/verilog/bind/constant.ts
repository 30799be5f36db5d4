// Constant expressions: parameters, widths and generate conditions.
import { support } from '../../../graph/cone.js';
import { isConstant, type Expr } from '../code/code.js';
import { INTEGER } from '../code/types.js';
import type { Context } from '../context.js';
import { evaluateIn } from '../execute/execute.js';
import type { World } from '../execute/state.js';
import { fail, SourceError, type At } from '../source-error.js';
import type { Expression } from '../syntax/ast.js';
import type { Value } from '../values/logic.js';
import { truth } from './expression/build.js';
import { converted, isReal } from './expression/real.js';
import { integral, selfDetermined } from './expression/sizing.js';
import type { Scope, Site } from './scope.js';
import { bindOperand, siteIn } from './site.js';

const CONSTANT_WORLD: World = {
  read: (variable, _span, at) =>
    fail('not-constant', `a constant is needed here, and '${variable.name}' is not one`, at),
  held: (variable) => fail('not-constant', `a constant function cannot write '${variable.name}'`, variable.at),
  isConstant: true,
};

export function constantValue(context: Context, expr: Expr): Value {
  return expr.kind === 'constant' ? expr.value : evaluateIn(context, CONSTANT_WORLD, expr);
}

/** The value of a constant that may hold no x. */
export function knownValue(context: Context, expr: Expr, at: At): bigint {
  const value = constantValue(context, expr);
  if (typeof value === 'bigint') return value;
  const { graph, logic } = context;
  const fault = support(graph, [logic.signal(value, expr.width).unknown]).map((marker) => logic.faults.get(marker))[0];
  throw new SourceError(fault ?? { code: 'not-constant', message: 'this constant is x', at });
}

export function constantInteger(scope: Scope, expression: Expression): number {
  return Number(constantBigInteger(scope, expression));
}

export function constantBigInteger(scope: Scope, expression: Expression): bigint {
  const site = siteIn(scope);
  const operand = bindOperand(site, expression);
  const expr = isReal(operand) ? converted(site, operand, INTEGER) : selfDetermined(integral(operand));
  const value = knownValue(scope.context, expr, expression.at);
  return operand.type.signed ? BigInt.asIntN(expr.width, value) : value;
}

export function constantTruth(scope: Scope, expression: Expression): boolean {
  const site = siteIn(scope);
  return knownValue(scope.context, truth(site, bindOperand(site, expression)), expression.at) === 1n;
}

/** The expression as a literal constant, if it is constant. */
export function settled({ scope }: Site, expr: Expr): Expr {
  return expr.kind !== 'constant' && isConstant(expr)
    ? { kind: 'constant', width: expr.width, value: constantValue(scope.context, expr) }
    : expr;
}
