// Processes that run at a clock edge, and their registers.
import type { Expr, Statement } from '../code/code.js';
import { innermostElement } from '../code/types.js';
import { nameOf, Rank, type Region, type Variable } from '../code/variable.js';
import type { Context } from '../context.js';
import { evaluateIn, executeIn } from '../execute/execute.js';
import type { Machine } from '../execute/machine.js';
import type { World } from '../execute/state.js';
import { fail } from '../source-error.js';
import type { Value } from '../values/logic.js';
import { runsOf, union, valueOf, withPiece, type Pieces, type Span } from '../values/pieces.js';
import type { Flop } from './flop.js';
import type { Netlist } from './netlist.js';
import { addProcess, type Claims, type Process } from './process.js';

export interface Edge {
  edge: Flop['clock']['edge'];
  /** One bit. */
  signal: Expr;
}

interface Clocking {
  clock: Flop['clock'];
  reset?: { active: Value; statement: Statement };
}

export function addClocked(netlist: Netlist, process: Process, edges: Edge[]): void {
  const { context } = netlist;
  const { logic, graph } = context;
  const { statement, at } = process;
  let ended: Machine | undefined;

  function next({ variable, ...span }: Region): ReturnType<Flop['next']> {
    ended ??= executeIn(context, netlist, statement);
    const value = valueOf(logic, ended.written(variable), span, variable.type.width, (gap) =>
      netlist.held(variable, gap),
    );
    return { value, isBlocking: ended.state!.scheduled.get(variable) === undefined };
  }

  addProcess(netlist, process, Rank.Logic, (claims) => {
    const states = new Map<Variable, Pieces>();
    const shown = new Map<Variable, Pieces>();
    const put = (store: typeof states, { variable, low, width }: Region, value: Value): void =>
      void store.set(variable, withPiece(store.get(variable), { low, width, value }, variable.type.width));
    const registers = writtenRegions(context, statement, claims)
      .flatMap((written) => byElement(context, written))
      .map((region) => {
        const [name, { width }] = [nameOf(region), region];
        return { ...region, state: { value: graph.input(name, width), unknown: graph.input(`${name} is x`, width) } };
      });
    for (const register of registers) put(states, register, register.state);
    const stateOf = (variable: Variable, span: Span): Value =>
      valueOf(logic, states.get(variable), span, variable.type.width, (gap) => netlist.read(variable, gap, at));

    const { clock, reset } = findClock(netlist, process, edges);
    const inReset = reset && executeIn(context, { isConstant: false, read: stateOf, held: stateOf }, reset.statement);
    for (const register of registers) {
      const { variable, state, width } = register;
      const flop: Flop = { ...register, at, clock, next: () => next(register) };
      const value = valueOf(logic, inReset?.written(variable), register, variable.type.width, (gap) =>
        stateOf(variable, gap),
      );
      if (reset !== undefined && logic.node(value, width) !== state.value) flop.reset = { active: reset.active, value };
      put(shown, register, flop.reset ? logic.mux(flop.reset.active, flop.reset.value, state, width) : state);
      netlist.flops.set(state.value, flop).set(state.unknown, flop);
    }
    return (variable) => shown.get(variable);
  });
}

/** A trial run on arbitrary values shows which bits the process writes, which its loops hide from the binder. */
function writtenRegions(context: Context, statement: Statement, claims: Claims): Region[] {
  const { graph, obligations } = context;
  const arbitrary = (_variable: Variable, { width }: Span): Value => graph.input('trial', width);
  const world: World = { isConstant: false, read: arbitrary, held: arbitrary };
  const known = obligations.length;
  const trial = executeIn(context, world, statement);
  // A loop that was cut short may write any of the claimed bits in a later pass.
  const wasCutShort = obligations.splice(known).length > 0;
  return [...claims].flatMap(([variable, claimed]) => {
    const { width } = variable.type;
    const written = wasCutShort
      ? claimed
      : runsOf(trial.written(variable), { low: 0, width }, width).filter((run) => run.piece);
    return union(written).map((span) => ({ variable, ...span }));
  });
}

/** Each element of an unpacked array is a register of its own. */
function byElement(context: Context, { variable, low, width }: Region): Region[] {
  const stride = innermostElement(variable.type).width;
  context.allocate(8 * Math.ceil(width / stride), variable.at);
  const regions: Region[] = [];
  for (let from = low, to; from < low + width; from = to) {
    to = Math.min(low + width, (Math.floor(from / stride) + 1) * stride);
    regions.push({ variable, low: from, width: to - from });
  }
  return regions;
}

/** Of two edges, the reset is the one whose level the process tests first. */
function findClock(netlist: Netlist, { statement, at }: Process, edges: Edge[]): Clocking {
  const { context } = netlist;
  const { logic } = context;
  const valueNow = (expr: Expr): Value => evaluateIn(context, netlist, expr);
  const events = edges.map(({ edge, signal }) => ({ edge, signal: valueNow(signal) }));
  if (events.length === 1) return { clock: events[0] };
  if (events.length > 2)
    fail('unsupported', 'a process with more than one asynchronous set or reset is not supported', at);

  const test = soleStatement(statement);
  if (test.kind === 'if') {
    const holds = valueNow(test.condition);
    for (const [i, { edge, signal }] of events.entries()) {
      const active = edge === 'posedge' ? signal : logic.not(signal, 1);
      const isSame = (level: Value): boolean => logic.node(level, 1) === logic.node(active, 1);
      const inReset = isSame(holds) ? test.ifTrue : isSame(logic.not(holds, 1)) ? test.ifFalse : undefined;
      if (inReset !== undefined) return { clock: events[1 - i], reset: { active, statement: inReset } };
    }
  }
  return fail(
    'bad-reset',
    "a process with two edges must be one 'if' that tests the reset at its active level, as in 'negedge rst_n' with 'if (!rst_n)'",
    at,
  );
}

function soleStatement(statement: Statement): Statement {
  if (statement.kind !== 'sequence') return statement;
  const acting = statement.body.filter(
    (inner) => inner.kind !== 'declare' && !(inner.kind === 'sequence' && inner.body.length === 0),
  );
  return acting.length === 1 ? soleStatement(acting[0]) : statement;
}
