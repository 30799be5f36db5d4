// Constant expressions: parameters, widths and generate conditions.
import { support } from '../../ir/cone.js';
import type { Context } from '../context.js';
import { fail, SourceError, type At } from '../problem.js';
import { evaluate } from '../run/evaluate.js';
import { Machine, type World } from '../run/machine.js';
import type { Expression } from '../syntax/ast.js';
import type { Value } from '../values/logic.js';
import { isVariable, newUsage, type Expr } from './bound.js';
import { truth } from './build.js';
import { bindExpression } from './expression.js';
import { converted, isReal } from './real.js';
import type { Scope, Site } from './scope.js';
import { integral, selfDetermined } from './sizing.js';
import { INTEGER } from './types.js';

const CONSTANT_WORLD: World = {
  read: (variable, _span, at) => fail('not-constant', `a constant is needed here, and '${variable.name}' is not one`, at),
  held: (variable) => fail('not-constant', `a constant function cannot write '${variable.name}'`, variable.at),
  isConstant: true,
};

export function siteIn(scope: Scope): Site {
  return { scope, usage: newUsage() };
}

export function constantValue(context: Context, expr: Expr): Value {
  return expr.kind === 'constant' ? expr.value : evaluate(new Machine(context, CONSTANT_WORLD), expr);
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
  const site = siteIn(scope);
  const operand = bindExpression(site, expression);
  const expr = isReal(operand) ? converted(site, operand, INTEGER) : selfDetermined(integral(operand));
  const value = knownValue(scope.context, expr, expression.at);
  return Number(operand.type.signed ? BigInt.asIntN(expr.width, value) : value);
}

export function constantTruth(scope: Scope, expression: Expression): boolean {
  const site = siteIn(scope);
  return knownValue(scope.context, truth(site, bindExpression(site, expression)), expression.at) === 1n;
}

/** True if an expression reads no variable, not even through a function. */
export function isConstant(expr: Expr): boolean {
  switch (expr.kind) {
    case 'constant':
      return true;
    case 'assign':
      return false;
    case 'read':
      return !isVariable(expr.place.base) && isConstant(expr.place.base) && expr.place.steps.every((step) => isConstant(step.index));
    case 'resize':
      return isConstant(expr.operand);
    case 'binary':
    case 'shortCircuit':
      return isConstant(expr.left) && isConstant(expr.right);
    case 'apply':
      return expr.operands.every(isConstant);
    case 'conditional':
      return [expr.condition, expr.ifTrue, expr.ifFalse].every(isConstant);
    case 'call': {
      const { body, usage } = expr.routine;
      return (
        body !== undefined &&
        usage.reads.length + usage.writes.length + expr.outputs.length === 0 &&
        expr.inputs.every((input) => input && isConstant(input))
      );
    }
  }
}

/** The expression as a literal constant, if it is constant. */
export function settled({ scope }: Site, expr: Expr): Expr {
  return expr.kind !== 'constant' && isConstant(expr)
    ? { kind: 'constant', width: expr.width, value: constantValue(scope.context, expr) }
    : expr;
}
