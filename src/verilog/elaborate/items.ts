// The second pass over the items of a scope: each becomes a driver of the bits that it writes.
import { bindTransfer } from '../bind/assignment.js';
import { newUsage, NOTHING } from '../bind/bound.js';
import { siteIn } from '../bind/constant.js';
import { bindExpression } from '../bind/expression.js';
import type { Scope } from '../bind/scope.js';
import { assignedTo } from '../bind/sizing.js';
import { bindStatement, spoil, type Flow } from '../bind/statement.js';
import { addClocked, type Edge } from '../netlist/clocked.js';
import { addCombinational, warnOfHiddenRead } from '../netlist/combinational.js';
import { addContinuous } from '../netlist/continuous.js';
import { addInitial, addInitialiser } from '../netlist/initial.js';
import { fail, refuse, unlessUnsupported } from '../problem.js';
import type * as ast from '../syntax/ast.js';
import { checkBind } from './bind-directive.js';
import { variableOf } from './connect.js';
import { addGate } from './primitive.js';

export function bindItem(scope: Scope, item: ast.Item, isAutomatic: boolean): void {
  switch (item.kind) {
    case 'assign':
      return item.assignments.forEach((assignment) => bindContinuous(scope, assignment));
    case 'data':
      return item.declarators.forEach((declarator) => bindInitialiser(scope, item, declarator));
    case 'gates':
      return item.instances.forEach((instance) => addGate(scope, item.gate, instance));
    case 'process':
      return bindProcess({ scope, usage: newUsage(), isAutomatic, blocks: new Map() }, item);
    case 'elaborationTask':
      return runElaborationTask(scope, item.call);
    case 'bind':
      return checkBind(scope.context, item);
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
  addContinuous(site, target, value, assignment.at);
}

/** On a net it is a continuous assignment, and on an input only a default. */
function bindInitialiser(scope: Scope, { direction, netType, isVar, type }: ast.Data, { name, value }: ast.Declarator): void {
  if (value === undefined || direction === 'input') return;
  const isNet = netType !== undefined || (direction !== undefined && !isVar && type.kind === 'builtin' && type.keyword === undefined);
  if (isNet) bindContinuous(scope, { kind: 'assignment', at: name.at, operator: '=', target: name, value });
  else
    unlessUnsupported(
      () => addInitialiser(variableOf(scope, name), value),
      () => undefined,
    );
}

function runElaborationTask(scope: Scope, { name, args, at }: ast.SystemCall): void {
  const text = args.map(({ value }) => (value?.kind === 'string' ? `: ${value.text}` : '')).find(Boolean) ?? '';
  if (name === '$error' || name === '$fatal') fail('elaboration-error', `the design refuses these parameters${text}`, at);
  if (name === '$warning') scope.context.warn({ code: 'elaboration-warning', message: `the design warns${text}`, at });
  else if (name !== '$info' && name !== '$display') refuse(`the system task ${name}`, at);
}

function bindProcess(flow: Flow, { keyword, body: written, at }: ast.Process): void {
  const { context } = flow.scope;
  const head = keyword === 'always' || keyword === 'always_ff' ? headOf(written) : undefined;
  const statement = bindStatement(flow, head?.body ?? written);
  const { usage } = flow;
  if (usage.writes.length === 0) return;
  if (keyword === 'initial') return addInitial(flow, statement, at);
  if (usage.delay?.waits)
    context.warn({ code: 'delay-ignored', message: 'this delay is ignored, as in synthesis; a simulator waits here', at: usage.delay.at });
  if (head === undefined && (keyword === 'always' || keyword === 'always_ff')) {
    spoil(flow, {
      code: 'unsupported',
      message: `'${keyword}' without an event control such as @* or @(posedge clk) is not supported`,
      at,
    });
  }
  const events = Array.isArray(head?.timing) ? head.timing : undefined;
  if (head?.timing === 'all' && usage.reads.length === 0) {
    context.warn({ code: 'empty-sensitivity', message: 'this process reads nothing, so a simulator never runs it; write always_comb', at });
  }
  if (head?.timing === 'all') warnOfHiddenRead(flow);
  if (events === undefined) return addCombinational(flow, statement, at);

  const listed = siteIn(flow.scope);
  const signals = events.map(({ signal }) => bindExpression(listed, signal));
  const edges = events.flatMap(({ edge }, i): Edge[] =>
    edge === 'posedge' || edge === 'negedge' ? [{ edge, signal: assignedTo(1, signals[i]) }] : [],
  );
  const isPlain = ({ edge, signal }: ast.Event): boolean =>
    edge === undefined && ['name', 'scoped', 'index', 'part', 'member', 'concatenation'].includes(signal.kind);
  if (events.length === 0 || events.some(({ guard }) => guard) || !(edges.length === events.length || events.every(isPlain))) {
    spoil(flow, {
      code: 'unsupported',
      message: 'this event control is not supported: list only signals, or only their posedge or negedge',
      at,
    });
    return addCombinational(flow, NOTHING, at);
  }
  if (edges.length > 0) addClocked(flow, statement, edges, at);
  else addCombinational(flow, statement, at, listed.usage.reads);
}

/** The event control at the start of a process. */
function headOf(statement: ast.BlockItem): (ast.Statement & { kind: 'timed' }) | undefined {
  if (statement.kind === 'block' && statement.body.length === 1) return headOf(statement.body[0]);
  return statement.kind === 'timed' && statement.timing !== 'delay' ? statement : undefined;
}
