// Expressions that stand as statements: assignments and calls.
import { NOTHING, type Expr, type Statement } from '../bound/code.js';
import { fail, unlessUnsupported } from '../problem.js';
import type * as ast from '../syntax/ast.js';
import { bindIncrement } from './assignment.js';
import { bindCall } from './call.js';
import { bindExpression } from './expression.js';
import { spoil, type Flow } from './flow.js';
import { selfDetermined } from './sizing.js';
import { bindSystemTask } from './system-task.js';

export function bindAction(flow: Flow, action: ast.Expression): Statement {
  const { at } = action;
  const evaluated = (expr: Expr): Statement => ({ kind: 'evaluate', expr });
  switch (action.kind) {
    case 'assignment':
      if (action.delayed) flow.usage.delay ??= { at, waits: action.operator !== '<=' };
      return writesUnsupported(flow, action.target) ? NOTHING : evaluated(selfDetermined(bindExpression(flow, action)));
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
      if (action.target.kind === 'type' && action.target.type.kind === 'builtin' && action.target.type.keyword === 'void')
        return bindAction(flow, action.value);
  }
  return fail('syntax', 'this expression is no statement', at);
}

/** Such as a string or a queue. Whatever reads it is refused, so only the side effects of the assignment are lost. */
function writesUnsupported(flow: Flow, target: ast.Expression): boolean {
  if (target.kind === 'index' || target.kind === 'part' || target.kind === 'member') return writesUnsupported(flow, target.base);
  if (target.kind !== 'name') return false;
  return (
    unlessUnsupported(
      () => flow.scope.lookup(target),
      (problem) => void spoil(flow, problem),
    ) === undefined
  );
}
