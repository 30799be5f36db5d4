// A flop as a register of the design, with warnings where a simulator would treat it otherwise.
import { support } from '../../../../graph/cone.js';
import type { Register, Signal } from '../../../../graph/design.js';
import { innermostElement } from '../../code/types.js';
import { nameOf, Rank, type Region } from '../../code/variable.js';
import type { Context } from '../../context.js';
import type { Value } from '../../values/logic.js';
import type { Flop } from '../flop.js';
import type { Netlist } from '../netlist.js';
import type { ClockGate } from './clock-gate.js';

export type Resolve = (value: Value, width: number) => Signal;

/** How the walk from the outputs goes on behind a register. */
export interface Walk {
  follow: Resolve;
  /** Follows a clock or a reset. */
  control(value: Value): Signal;
  gateOf(clock: Value): ClockGate | undefined;
}

export function registerOf(netlist: Netlist, flop: Flop, { follow, control, gateOf }: Walk): Register {
  const { graph, logic, tokens } = netlist.context;
  const { variable, width, state, clock, reset } = flop;
  const element = innermostElement(variable.type);
  const gate = gateOf(clock.signal);
  let next = flop.next().value;
  if (gate !== undefined) {
    const shown = reset ? logic.mux(reset.active, reset.value, state, width) : state;
    next = logic.mux(logic.rails(gate.enable.value, gate.enable.unknown), next, shown, width);
    warnOfEarlyEnable(netlist, flop, gate);
  }
  // A clock that can be x is gated by that.
  const whereKnown = ({ value, unknown }: Signal) => graph.and(value, graph.not(unknown));
  const register = {
    name: nameOf(flop),
    width,
    signed: width === element.width && element.signed,
    location: tokens.locate(flop.at),
    state,
    initial: initialOf(netlist, flop, follow),
    next: follow(next, width),
    clock: { signal: whereKnown(control(gate?.clock ?? clock.signal)), edge: clock.edge },
    asyncReset: reset && { active: control(reset.active).value, value: follow(reset.value, width) },
    ...(netlist.sealed.has(variable) && { isSealed: true }),
  };
  warnOfMismatches(netlist.context, flop, register);
  return register;
}

export function initialOf(netlist: Netlist, region: Region, follow: Resolve): Signal | undefined {
  const { graph, logic } = netlist.context;
  const value = netlist.initial(region.variable, region, Rank.InitialBlock, (gap) => logic.unknown(gap.width));
  const initial = follow(value, region.width);
  return graph.isOnes(initial.unknown) ? undefined : initial;
}

/** Where a register moves as the gated clock comes to rest, the gate has sampled its enable half a cycle before. */
function warnOfEarlyEnable({ context }: Netlist, { clock, variable, at }: Flop, gate: ClockGate): void {
  if (gate.restingLevel !== (clock.edge === 'posedge')) return;
  const message = `the clock gate of '${variable.name}' samples its enable in the middle of a cycle; inputs are taken to have come by then`;
  context.warn({ code: 'early-enable', message, at });
}

function warnOfMismatches(context: Context, { variable, at }: Flop, { state, initial, asyncReset }: Register): void {
  if (initial === undefined && variable.type.twoState) {
    const message = `the register '${variable.name}' starts at 0 in simulation because of its type; it is taken to have no initial value`;
    context.warn({ code: 'two-state-register', message, at: variable.at });
  }
  if (
    asyncReset !== undefined &&
    support(context.graph, [asyncReset.value.value]).some((node) => node !== state.value)
  ) {
    const message = `the register '${variable.name}' is taken to follow what it loads asynchronously; a simulator loads it only at an edge`;
    context.warn({ code: 'asynchronous-load', message, at });
  }
}

export function warnOfRaces(context: Context, flops: readonly Flop[]): void {
  // The flops of one process in one instance share this object.
  if (flops.every(({ clock }) => clock === flops[0].clock)) return;
  for (const flop of flops.filter((each) => each.next().isBlocking)) {
    const effect = 'another process that reads it at the same edge may see either value in simulation';
    const message = `the register '${flop.variable.name}' is written with '='; ${effect}`;
    context.warn({ code: 'blocking-register', message, at: flop.at });
  }
}
