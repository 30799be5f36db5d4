// Follows the outputs back through registers, latches and black boxes.
import type { BlackBox, Latch, Parts, Register, Signal } from '../../../../graph/design.js';
import type { Node } from '../../../../graph/graph.js';
import { nameOf, qualified } from '../../code/variable.js';
import type { Context } from '../../context.js';
import { guardStack } from '../../source-error.js';
import type { Value } from '../../values/logic.js';
import type { Box, Flop, LatchCell } from '../flop.js';
import type { Netlist } from '../netlist.js';
import { clockGateOf, type ClockGate } from './clock-gate.js';
import { initialOf, registerOf, warnOfRaces, type Resolve, type Walk } from './register.js';

export interface Reached extends Parts {
  registers: Register[];
  /** The clocks and resets of the registers. */
  controls: Signal[];
  obligations: Context['obligations'];
  /** The names of the variables that are latches of clock gates. */
  gateLatches: Set<string>;
}

/** Every black box is reached, since it may have effects that no output shows. */
export function reachState(netlist: Netlist, outputs: readonly Signal[], resolve: Resolve): Reached {
  const { context, flops } = netlist;
  const found = new Map<Flop, Register>();
  const latches: Latch[] = [];
  const controls: Signal[] = [];
  const obligations: Context['obligations'] = [];
  const gateLatches = new Set<string>();
  const seen = new Set<Node>();
  const waiting = outputs.flatMap(({ value, unknown }) => [value, unknown]);
  const follow: Resolve = (value, width) => {
    const signal = resolve(value, width);
    waiting.push(signal.value, signal.unknown);
    return signal;
  };
  const control = (value: Value): Signal => controls[controls.push(follow(value, 1)) - 1];
  const walk = { follow, control, gateOf: gateFinder(netlist, resolve, gateLatches) };
  const blackBoxes = netlist.boxes.map((box) => guardStack(box.at, () => blackBoxOf(netlist, box, follow)));

  const holdsState = (): boolean => flops.size + netlist.latches.size > 0;
  while (obligations.length < context.obligations.length || (holdsState() && waiting.length > 0)) {
    const obligation = context.obligations[obligations.length];
    if (obligation !== undefined) obligations.push({ ...obligation, condition: follow(obligation.condition, 1).value });
    const node = waiting.pop()!;
    if (seen.has(node)) continue;
    seen.add(node);
    for (const operand of context.graph.operands(node)) waiting.push(operand);
    const latch = netlist.latches.get(node);
    if (latch !== undefined) latches.push(guardStack(latch.at, () => latchOf(netlist, latch, follow)));
    const flop = flops.get(node);
    if (flop === undefined || found.has(flop)) continue;
    const register = guardStack(flop.at, () => registerOf(netlist, flop, walk));
    found.set(flop, register);
  }
  warnOfRaces(
    context,
    [...found.keys()].filter(({ variable }) => !netlist.sealed.has(variable)),
  );
  const registers = [...found]
    .sort(([a], [b]) => a.at - b.at || a.state.value - b.state.value)
    .map(([, register]) => register);
  return {
    registers,
    latches: latches.sort((a, b) => a.node - b.node),
    blackBoxes,
    controls,
    obligations,
    gateLatches,
  };
}

function gateFinder(netlist: Netlist, resolve: Resolve, used: Set<string>): Walk['gateOf'] {
  const { graph } = netlist.context;
  const gates = new Map<Node, ClockGate | undefined>();
  const nextOf = (output: Node): Signal | undefined => {
    const latch = netlist.latches.get(output);
    return latch && resolve(latch.next, latch.width);
  };
  return (clock) => {
    const { value, unknown } = resolve(clock, 1);
    if (netlist.latches.size === 0 || !graph.isZero(unknown)) return undefined;
    if (!gates.has(value)) gates.set(value, clockGateOf(graph, value, nextOf));
    for (const output of gates.get(value)?.latches ?? []) {
      const { path, name } = netlist.latches.get(output)!.variable;
      used.add(qualified(path, name));
    }
    return gates.get(value);
  };
}

function latchOf(netlist: Netlist, latch: LatchCell, follow: Resolve): Latch {
  const { width, at, output } = latch;
  return {
    name: nameOf(latch),
    width,
    signed: false,
    location: netlist.context.tokens.locate(at),
    node: output,
    next: follow(latch.next, width),
    initial: initialOf(netlist, latch, follow),
  };
}

function blackBoxOf(netlist: Netlist, { at, inputs, ...box }: Box, follow: Resolve): BlackBox {
  const location = netlist.context.tokens.locate(at);
  const connected = inputs.filter(({ claims }) => claims !== undefined);
  return {
    ...box,
    location,
    inputs: connected.map((variable) => {
      const { width, signed } = variable.type;
      return {
        name: variable.name,
        width,
        signed,
        location,
        ...follow(netlist.read(variable, { low: 0, width }, at), width),
      };
    }),
  };
}
