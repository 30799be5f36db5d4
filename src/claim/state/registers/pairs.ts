import { bothSides, SIDES, type Side, type Sides } from '../../../base/result/spec-impl.js';
import type { Register, Signal } from '../../../graph/design.js';
import type { Graph } from '../../../graph/graph.js';
import type { Probe } from '../../miter/witness.js';
import { mappedName, type NameMap } from '../../ports/name-map.js';
import type { Circuit } from './circuit.js';

/** Two registers of one name and width. */
export interface Pair extends Sides<Register> {
  name: string;
  /** It carries state on one side at least, so the two must agree. A pair of pipeline stages may, and that makes a proof smaller. */
  loop: boolean;
}

export interface Pairing {
  pairs: Pair[];
  /** Registers in a loop that have no partner, each with its namesake if only the widths differ. */
  strays: { side: Side; register: Register; namesake?: Register }[];
}

export function pairRegisters({ machines }: Circuit, map: NameMap): Pairing {
  const implByName = new Map(machines.impl.registers.map((register) => [register.name, register]));
  const claimed = new Set(
    machines.spec.registers.flatMap(({ name }) => (mappedName(map, name) === name ? [] : mappedName(map, name))),
  );
  const namesakes = new Map<Register, Register>();
  const pairs: Pair[] = [];
  for (const spec of machines.spec.registers) {
    // An entry of the map may be meant for an output of the same name.
    const impl = [mappedName(map, spec.name), ...(claimed.has(spec.name) ? [] : [spec.name])]
      .flatMap((name) => implByName.get(name) ?? [])
      .find((register) => !namesakes.has(register));
    if (impl === undefined) continue;
    namesakes.set(spec, impl).set(impl, spec);
    if (spec.width === impl.width)
      pairs.push({ name: spec.name, spec, impl, loop: machines.spec.loops.has(spec) || machines.impl.loops.has(impl) });
  }
  const paired = registersOf(pairs);
  const strays = SIDES.flatMap((side) =>
    [...machines[side].loops]
      .filter((register) => !paired.has(register))
      .map((register) => ({ side, register, namesake: namesakes.get(register) })),
  );
  return { pairs, strays };
}

/** The pair of each register, on either side. */
export function registersOf(pairs: readonly Pair[]): Map<Register, Pair> {
  return new Map(pairs.flatMap((pair) => SIDES.map((side) => [pair[side], pair] as const)));
}

export function probeOf(pair: Pair, signalOf: (register: Register, side: Side) => Signal): Probe {
  return { name: pair.name, ...bothSides((side) => [signalOf(pair[side], side)]) };
}

export function nextOf(pair: Pair): Probe {
  return probeOf(pair, ({ next }) => next);
}

/** Bits without an initial value are `x`. */
export function initialOf(graph: Graph, { initial, width }: Register): Signal {
  return initial ?? { value: graph.zero(width), unknown: graph.ones(width) };
}

export function initialBits(graph: Graph, register: Register): { value: bigint; unknown: bigint } {
  const { value, unknown } = initialOf(graph, register);
  return { value: graph.value(value)! & ~graph.value(unknown)!, unknown: graph.value(unknown)! };
}

export function startsAlike({ miter }: Circuit, pair: Pair): boolean {
  const { spec, impl } = bothSides((side) => initialBits(miter.designs[side].graph, pair[side]));
  return spec.value === impl.value && spec.unknown === impl.unknown;
}
