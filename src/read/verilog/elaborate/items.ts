// The second pass over the items of a scope: each becomes a driver of the bits that it writes.
import { addInitialiser } from '../bind/declaration.js';
import type { Scope } from '../bind/scope.js';
import { siteIn } from '../bind/site.js';
import { bindTransfer } from '../bind/statement/assignment.js';
import { flowAt } from '../bind/statement/statement.js';
import { fail, refuse, unlessUnsupported } from '../source-error.js';
import { checkBind } from './bind-directive.js';
import { driveFrom, variableOf } from './connect.js';
import { addGate } from './primitive.js';
import { bindProcess } from './process.js';
import type * as ast from '../syntax/ast.js';

export function bindItem(scope: Scope, item: ast.Item, isAutomatic: boolean): void {
  if ('hasStrength' in item && item.hasStrength) scope.context.netlist.strengthAt ??= item.at;
  switch (item.kind) {
    case 'assign':
      return item.assignments.forEach((assignment) => bindContinuous(scope, assignment));
    case 'data':
      return item.declarators.forEach((declarator) => bindInitialiser(scope, item, declarator));
    case 'gates':
      return item.instances.forEach((instance) => addGate(scope, item.gate, instance));
    case 'process':
      return bindProcess(flowAt(siteIn(scope), isAutomatic), item);
    case 'elaborationTask':
      return runElaborationTask(scope, item.call);
    case 'bind':
      return checkBind(scope, item);
    case 'unsupported':
      return refuse(`'${item.keyword}'`, item.at);
    case 'table':
      return fail('syntax', 'a table can stand only in a primitive', item.at);
  }
}

/** Works out the declarations that nothing has used, so that their mistakes are reported too. */
export function checkDeclarations(scope: Scope): void {
  for (const name of scope.names())
    unlessUnsupported(
      () => scope.member(name),
      () => undefined,
    );
}

function bindContinuous(scope: Scope, assignment: ast.Assignment): void {
  const site = siteIn(scope);
  const { target, value } = bindTransfer(site, assignment);
  driveFrom(site, target, value, assignment.at);
}

/** On a net it is a continuous assignment, and on an input only a default. */
function bindInitialiser(
  scope: Scope,
  { direction, netType, isVar, type }: ast.Data,
  { name, value }: ast.Declarator,
): void {
  if (value === undefined || direction === 'input') return;
  const isNet =
    netType !== undefined ||
    (direction !== undefined && !isVar && type.kind === 'builtin' && type.keyword === undefined);
  if (isNet) bindContinuous(scope, { kind: 'assignment', at: name.at, operator: '=', target: name, value });
  else
    unlessUnsupported(
      () => addInitialiser(scope, variableOf(scope, name), value),
      () => undefined,
    );
}

function runElaborationTask(scope: Scope, { name, args, at }: ast.SystemCall): void {
  const text = args.map(({ value }) => (value?.kind === 'string' ? `: ${value.text}` : '')).find(Boolean) ?? '';
  if (name === '$error' || name === '$fatal')
    fail('elaboration-error', `the design refuses these parameters${text}`, at);
  if (name === '$warning') scope.context.warn({ code: 'elaboration-warning', message: `the design warns${text}`, at });
  else if (name !== '$info' && name !== '$display') refuse(`the system task ${name}`, at);
}
