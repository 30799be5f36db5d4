import { newUsage } from '../code/code.js';
import type { Expression } from '../syntax/ast.js';
import type { Operand } from './expression/sizing.js';
import type { Scope, Site } from './scope.js';

export function siteIn(scope: Scope): Site {
  return { scope, usage: newUsage() };
}

/** Binds an expression inside a construct. Selects, types, calls and patterns all hold expressions, and stand in them too. */
export function bindOperand(site: Site, expression: Expression): Operand {
  return site.scope.context.bindExpression(site, expression);
}
