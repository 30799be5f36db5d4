// The operator `?:` (IEEE 1800 §11.4.11).
import type { Expr } from '../../code/code.js';
import { haveSameShape, REAL } from '../../code/types.js';
import type { Conditional, Expression } from '../../syntax/ast.js';
import type { Site } from '../scope.js';
import { bindOperand } from '../site.js';
import { truth } from './build.js';
import { converted, isReal } from './real.js';
import { contextDetermined, selfDetermined, simple, type Operand } from './sizing.js';

export function bindConditional(site: Site, expression: Conditional, bindArm: (arm: Expression) => Operand): Operand {
  const { at } = expression;
  const condition = truth(site, bindOperand(site, expression.condition));
  const assignmentsBefore = site.usage.assignments;
  const arms = [bindArm(expression.ifTrue), bindArm(expression.ifFalse)];
  const writes = site.usage.assignments > assignmentsBefore;
  const build = ([ifTrue, ifFalse]: Expr[]): Expr => {
    if (condition.kind === 'constant' && typeof condition.value === 'bigint')
      return condition.value === 1n ? ifTrue : ifFalse;
    return { kind: 'conditional', width: ifTrue.width, at, condition, ifTrue, ifFalse, writes };
  };
  if (arms.some(isReal)) return simple(at, REAL, build(arms.map((arm) => converted(site, arm, REAL))));
  const [{ type }, other] = arms;
  return !type.packed && haveSameShape(type, other.type)
    ? simple(at, type, build(arms.map(selfDetermined)))
    : contextDetermined(at, arms, build);
}
