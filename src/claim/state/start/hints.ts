// What each register of spec is likely to match, and starts like if it has no start value.
import { bothSides } from '../../../base/result/spec-impl.js';
import type { Register, Signal } from '../../../graph/design.js';
import type { NameMap } from '../../ports/name-map.js';
import { asHolder, namesakesOf, wiringOf, type HeldBit } from '../../ports/namesakes.js';
import { joined, known, sliceOf } from '../../system/formula.js';
import type { Circuit } from '../registers/circuit.js';

/** For each bit of a register of spec, one bit over the state variables of impl. */
export type Hints = ReadonlyMap<Register, readonly (Signal | undefined)[]>;

/** A bit with no namesake is hinted to match the register behind the same output, unless there is a latency. */
export function hintsOf(circuit: Circuit, map: NameMap, latency: number): Hints {
  const { miter, machines } = circuit;
  const { graph, designs } = miter;
  const holders = bothSides((side) => machines[side].registers.map((register) => asHolder(designs[side], register)));
  const inverted = ({ value, unknown }: Signal, isInverted: boolean): Signal => ({
    value: isInverted ? graph.not(value) : value,
    unknown,
  });
  const signalOf = (bit: HeldBit<(typeof holders.impl)[number]> | undefined): Signal | undefined =>
    bit && inverted(sliceOf(graph, circuit.anyValue('impl', bit.holder.register), bit.index, 1), bit.isInverted);
  const hints = new Map(
    [...namesakesOf(designs, holders, map)].map(([{ register }, bits]) => [register, bits.map(signalOf)]),
  );

  const wiring = bothSides((side) => wiringOf(designs[side].graph, holders[side]));
  for (const output of latency === 0 ? miter.ports.outputs : []) {
    const bits = bothSides((side) => output[side].flatMap(({ value }) => wiring[side](value)));
    bits.spec.forEach((bit, i) => {
      const partner = signalOf(bits.impl[i]);
      if (bit && partner) hints.get(bit.holder.register)![bit.index] ??= inverted(partner, bit.isInverted);
    });
  }
  return hints;
}

/** The hints for a register as one signal, with the bits of `otherwise` where there is none. */
export function hintedSignal({ miter }: Circuit, hints: Hints, register: Register, otherwise: Signal): Signal {
  const bits = hints.get(register) ?? [];
  if (bits.every((bit) => bit === undefined)) return otherwise;
  return joined(
    miter.graph,
    bits.map((bit, i) => bit ?? sliceOf(miter.graph, otherwise, i, 1)),
  );
}

export function isFullyHinted(hints: Hints, register: Register): boolean {
  return hints.get(register)?.includes(undefined) === false;
}

/** The hints with those of some registers inverted. A bit that has none is given a 1, where a simulation would take 0. */
export function flipped({ miter: { graph } }: Circuit, hints: Hints, registers: readonly Register[]): Hints {
  const flip = (bit: Signal | undefined): Signal =>
    bit ? { ...bit, value: graph.not(bit.value) } : known(graph, graph.ones(1));
  return new Map([...hints, ...registers.map((register) => [register, hints.get(register)!.map(flip)] as const)]);
}
