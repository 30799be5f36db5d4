// Processes that run at a clock edge, and their registers.
import { lazily } from '../../../../base/lazily.js';
import { nameOf, Rank, type Region, type Variable } from '../../code/variable.js';
import type { Context } from '../../context.js';
import { executeIn } from '../../execute/execute.js';
import type { World } from '../../execute/state.js';
import type { Value } from '../../values/logic.js';
import { runsOf, union, valueOf, withPiece, type Pieces, type Span } from '../../values/pieces.js';
import type { Flop } from '../flop.js';
import type { Netlist } from '../netlist.js';
import { addProcess, byElement, spansByVariable, type Process } from '../process.js';
import { clockingOf, type Edge } from './edges.js';
import { racing, sharedRegions, type Shared, type WritePort } from './write-ports.js';

/** The clocked processes that may write each memory. */
const writePorts = new WeakMap<Variable, WritePort[]>();

export function addClocked(netlist: Netlist, process: Process, edges: Edge[]): void {
  const { context } = netlist;
  const { logic, graph } = context;
  const { statement, at, usage } = process;
  const held = netlist.held.bind(netlist);
  const own: WritePort = {
    written: lazily(() => writtenSpans(context, process)),
    clocking: lazily(() => clockingOf(netlist, statement, edges, at)),
    run: (rest) => executeIn(context, { isConstant: false, read: netlist.read.bind(netlist), held: rest }, statement),
  };
  const memories = new Set(usage.writes.map(({ variable }) => variable).filter(({ type }) => !type.packed));
  for (const memory of usage.fault === undefined ? memories : [])
    if (!writePorts.get(memory)?.push(own)) writePorts.set(memory, [own]);

  const ended = lazily(() => own.run(held));
  const races = new Map<string, (region: Region) => Value>();
  function next({ variable, ports, ...span }: Shared): ReturnType<Flop['next']> {
    const isBlocking = ended().state!.scheduled.get(variable) === undefined;
    if (ports.length === 1) {
      const value = valueOf(logic, ended().written(variable), span, variable.type.width, (gap) => held(variable, gap));
      return { value, isBlocking };
    }
    const key = `${variable.at} ${ports.map((port) => writePorts.get(variable)!.indexOf(port)).join()}`;
    if (!races.has(key)) races.set(key, racing(logic, ports, held));
    return { value: races.get(key)!({ variable, ...span }), isBlocking };
  }

  addProcess(netlist, process, Rank.Logic, () => {
    const states = new Map<Variable, Pieces>();
    const shown = new Map<Variable, Pieces>();
    const put = (store: typeof states, { variable, low, width }: Region, value: Value): void =>
      void store.set(variable, withPiece(store.get(variable), { low, width, value }, variable.type.width));
    const registers = ownedRegions(context, own).map((region) => {
      const [name, { width }] = [nameOf(region), region];
      return { region, state: { value: graph.input(name, width), unknown: graph.input(`${name} is x`, width) } };
    });
    for (const { region, state } of registers) put(states, region, state);
    const stateOf = (variable: Variable, span: Span): Value =>
      valueOf(logic, states.get(variable), span, variable.type.width, (gap) => netlist.read(variable, gap, at));

    const { clock, resets } = own.clocking();
    const asleep: World = { isConstant: false, read: stateOf, held: stateOf };
    const arms = resets.map(({ active, statement: arm }) => ({ active, machine: executeIn(context, asleep, arm) }));
    const active = arms.reduce<Value>((any, arm) => logic.or(any, arm.active, 1), 0n);
    for (const { region, state } of registers) {
      const { variable, low, width } = region;
      const flop: Flop = { variable, low, width, state, at, clock, next: () => next(region) };
      const values = arms.map(({ machine }) =>
        valueOf(logic, machine.written(variable), region, variable.type.width, (gap) => stateOf(variable, gap)),
      );
      if (values.some((value) => logic.node(value, width) !== state.value))
        flop.reset = {
          active,
          value: values.reduceRight((later, value, i) => logic.mux(arms[i].active, value, later, width)),
        };
      put(shown, region, flop.reset ? logic.mux(active, flop.reset.value, state, width) : state);
      netlist.flops.set(state.value, flop).set(state.unknown, flop);
    }
    return (variable) => shown.get(variable);
  });
}

/** The bits whose registers this process makes. */
function ownedRegions(context: Context, own: WritePort): Shared[] {
  return [...own.written()]
    .flatMap(([variable, spans]) => spans.flatMap((span) => byElement(context, { variable, ...span })))
    .flatMap((region) => {
      const writers = writePorts.get(region.variable) ?? [];
      return writers.length > 1 ? sharedRegions(context.logic, own, region, writers) : { ...region, ports: [own] };
    })
    .filter(({ ports }) => ports[0] === own);
}

/** A trial run on arbitrary values shows which bits the process writes, which its loops hide from the binder. */
function writtenSpans(context: Context, { statement, usage }: Process): Map<Variable, Span[]> {
  const { graph, obligations } = context;
  const arbitrary = (_variable: Variable, { width }: Span): Value => graph.input('trial', width);
  const world: World = { isConstant: false, read: arbitrary, held: arbitrary };
  const known = obligations.length;
  const trial = executeIn(context, world, statement);
  const spans = spansByVariable(usage.writes);
  // A loop that was cut short may write any of the claimed bits in a later pass.
  if (obligations.splice(known).length > 0) return spans;
  for (const variable of spans.keys()) {
    const { width } = variable.type;
    spans.set(variable, union(runsOf(trial.written(variable), { low: 0, width }, width).filter((run) => run.piece)));
  }
  return spans;
}
