// Expressions that stand as statements: assignments and calls.
import { NOTHING, type Expr, type Statement } from '../../code/code.js';
import { fail, unlessUnsupported } from '../../source-error.js';
import { bindCall } from '../expression/call.js';
import { bindExpression } from '../expression/expression.js';
import { selfDetermined } from '../expression/sizing.js';
import { bindIncrement } from './assignment.js';
import { spoil, type Flow } from './flow.js';
import { refuseSideEffects } from './side-effects.js';
import { bindSystemTask } from './system-task.js';
import type * as ast from '../../syntax/ast.js';

export function bindAction(flow: Flow, action: ast.Expression): Statement {
  const { at } = action;
  const evaluated = (expr: Expr): Statement => ({ kind: 'evaluate', expr });
  switch (action.kind) {
    case 'assignment':
      if (action.delayed) flow.usage.delay ??= { at, waits: action.operator !== '<=' };
      if (!writesUnsupported(flow, action.target)) return evaluated(selfDetermined(bindExpression(flow, action)));
      refuseSideEffects(flow.scope, [action.target, action.value], 'an assignment to a variable of such a type');
      return NOTHING;
    case 'increment':
      return evaluated(selfDetermined(bindIncrement(flow, action, false)));
    case 'call':
      return evaluated(selfDetermined(bindCall(flow, action, false)));
    case 'name':
    case 'scoped':
    case 'member':
      return bindAction(flow, { kind: 'call', at, callee: action, args: [] });
    case 'system':
      return bindSystemTask(flow, action);
    case 'cast':
      if (
        action.target.kind === 'type' &&
        action.target.type.kind === 'builtin' &&
        action.target.type.keyword === 'void'
      )
        return bindAction(flow, action.value);
  }
  return fail('syntax', 'this expression is no statement', at);
}

/** Such as a string or a queue. Whatever reads it is refused, so the assignment can be left out. */
function writesUnsupported(flow: Flow, target: ast.Expression): boolean {
  if (target.kind === 'index' || target.kind === 'part' || target.kind === 'member')
    return writesUnsupported(flow, target.base);
  if (target.kind !== 'name') return false;
  return (
    unlessUnsupported(
      () => flow.scope.lookup(target),
      (problem) => void spoil(flow, problem),
    ) === undefined
  );
}
