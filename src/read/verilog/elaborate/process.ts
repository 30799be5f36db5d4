// Tells the kind of a process from its keyword and its event control (IEEE 1800 §9.2, §9.4).
import { bindExpression } from '../bind/expression/expression.js';
import { assignedTo, selfDetermined } from '../bind/expression/sizing.js';
import type { Site } from '../bind/scope.js';
import { siteIn } from '../bind/site.js';
import { spoil, type Flow } from '../bind/statement/flow.js';
import { refuseSideEffects } from '../bind/statement/side-effects.js';
import { bindStatement } from '../bind/statement/statement.js';
import { isVariable, type Place } from '../code/code.js';
import type { Variable } from '../code/variable.js';
import { addCombinational, warnOfHiddenRead } from '../netlist/combinational.js';
import { addInitial } from '../netlist/initial.js';
import type { Process } from '../netlist/process.js';
import { addClocked } from '../netlist/storage/clocked.js';
import type { Edge } from '../netlist/storage/edges.js';
import type * as ast from '../syntax/ast.js';

const PLAIN_SIGNALS = new Set(['name', 'scoped', 'index', 'part', 'member', 'concatenation']);

export function bindProcess(flow: Flow, { keyword, body, at }: ast.Process): void {
  const { scope, usage } = flow;
  const { context } = scope;
  const needsEvent = keyword === 'always' || keyword === 'always_ff';
  const head = needsEvent ? headOf(body) : undefined;
  refuseSideEffects(scope, head?.timing, 'an event control');
  const process = { statement: bindStatement(flow, head?.body ?? body), usage, at };
  if (usage.writes.length === 0) return;
  if (keyword === 'initial') return addInitial(context.netlist, process);
  if (usage.delay?.waits) {
    context.warn({
      code: 'delay-ignored',
      message: 'this delay is ignored, as in synthesis; a simulator waits here',
      at: usage.delay.at,
    });
  }
  if (needsEvent && head === undefined) {
    spoil(flow, {
      code: 'unsupported',
      message: `'${keyword}' without an event control such as @* or @(posedge clk) is not supported`,
      at,
    });
  }
  if (head?.timing === 'all') {
    const message = 'this process reads nothing, so a simulator never runs it; write always_comb';
    if (usage.reads.length === 0) context.warn({ code: 'empty-sensitivity', message, at });
    warnOfHiddenRead(context, usage);
  }
  if (Array.isArray(head?.timing)) addWithEvents(flow, process, head.timing);
  else addCombinational(context.netlist, process, needsEvent ? 'all' : 'unwritten');
}

function addWithEvents(flow: Flow, process: Process, events: ast.Event[]): void {
  const { netlist } = flow.scope.context;
  const listed = siteIn(flow.scope);
  const signals = events.map(({ signal }) => bindExpression(listed, signal));
  const edges = events.flatMap(({ edge }, i): Edge[] =>
    edge === 'posedge' || edge === 'negedge' ? [{ edge, signal: assignedTo(1, signals[i]) }] : [],
  );
  const isPlain = ({ edge, signal }: ast.Event): boolean => edge === undefined && PLAIN_SIGNALS.has(signal.kind);
  if (events.length > 0 && !events.some(({ guard }) => guard)) {
    if (edges.length === events.length) return addClocked(netlist, process, edges);
    const places = events.flatMap(({ signal }) => placesIn(listed, signal));
    if (events.every(isPlain)) return addCombinational(netlist, process, places);
  }
  const message = 'this event control is not supported: list only signals, or only their posedge or negedge';
  addCombinational(netlist, { ...process, statement: spoil(flow, { code: 'unsupported', message, at: process.at }) });
}

/** The bits whose every change is an event. An operator or an index may hide the changes of what it reads. */
function placesIn(site: Site, signal: ast.Expression): Place<Variable>[] {
  if (signal.kind === 'concatenation') return signal.parts.flatMap((part) => placesIn(site, part));
  if (!PLAIN_SIGNALS.has(signal.kind)) return [];
  const expr = selfDetermined(bindExpression(site, signal));
  return expr.kind === 'read' && isVariable(expr.place.base) ? [{ ...expr.place, base: expr.place.base }] : [];
}

/** The event control at the start of a process. */
function headOf(statement: ast.BlockItem): (ast.Statement & { kind: 'timed' }) | undefined {
  if (statement.kind === 'block' && statement.body.length === 1) return headOf(statement.body[0]);
  return statement.kind === 'timed' && statement.timing !== 'delay' ? statement : undefined;
}
