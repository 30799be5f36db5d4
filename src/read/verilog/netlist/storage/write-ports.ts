// A memory that several processes write at one clock edge. They run in any order, so bits that depend on it are x.
import type { Region, Variable } from '../../code/variable.js';
import type { Machine } from '../../execute/machine.js';
import type { World } from '../../execute/state.js';
import type { Logic, Value } from '../../values/logic.js';
import { lastOverlap, valueOf, type Span } from '../../values/pieces.js';
import type { Clocking } from './edges.js';

/** A clocked process, as the other writers of its variables see it. */
export interface WritePort {
  /** The bits that it writes, as ascending spans that do not touch. */
  written(): ReadonlyMap<Variable, Span[]>;
  clocking(): Clocking;
  /** `held` gives the bits that it leaves alone. */
  run(held: World['held']): Machine;
}

/** Bits with the ports that write all of them. The first port makes their register. */
export interface Shared extends Region {
  ports: WritePort[];
}

/** Cuts what one port writes wherever the set of its writers changes. A port on another clock stays a second driver. */
export function sharedRegions(logic: Logic, own: WritePort, region: Region, writers: readonly WritePort[]): Shared[] {
  const { variable, low, width } = region;
  const writes = (port: WritePort, span: Span): boolean =>
    lastOverlap(port.written().get(variable), span) !== undefined;
  const ports = writers.filter((port) => port === own || (writes(port, region) && areAlike(logic, own, port)));
  const ends = ports
    .flatMap((port) => port.written().get(variable)!)
    .flatMap((span) => [span.low, span.low + span.width]);
  const inner = ends.filter((end) => end > low && end < low + width);
  const cuts = [...new Set([low, ...inner, low + width])].sort((a, b) => a - b);
  return cuts.slice(1).map((end, i) => {
    const span = { low: cuts[i], width: end - cuts[i] };
    return { variable, ...span, ports: ports.filter((port) => writes(port, span)) };
  });
}

function areAlike(logic: Logic, a: WritePort, b: WritePort): boolean {
  const [first, second] = [a.clocking(), b.clocking()];
  const haveOneClock = logic.node(first.clock.signal, 1) === logic.node(second.clock.signal, 1);
  return haveOneClock && first.clock.edge === second.clock.edge && first.resets.length + second.resets.length === 0;
}

/** What bits hold after some ports have run, in each rotation of their order. So each port is the last in one. */
export function racing(logic: Logic, ports: readonly WritePort[], before: World['held']): (region: Region) => Value {
  const after = (earlier: World['held'], port: WritePort): World['held'] => {
    const machine = port.run(earlier);
    return (variable, span) =>
      valueOf(logic, machine.written(variable), span, variable.type.width, (gap) => earlier(variable, gap));
  };
  const orders = ports.map((_, first) => [...ports.slice(first), ...ports.slice(0, first)].reduce(after, before));
  return (region) =>
    orders
      .map((read) => read(region.variable, region))
      .reduce((agreed, value) => logic.mux(logic.unknown(1), value, agreed, region.width));
}
