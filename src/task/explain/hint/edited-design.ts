import { Miter, nodesOf } from '../../../claim/miter/miter.js';
import { readSignals, simulate, type Bits, type Witness } from '../../../claim/miter/witness.js';
import type { Design, Port, Signal } from '../../../graph/design.js';

/**
 * Runs witnesses on an edited impl, whose ports and registers are found by their names, and reads what stands for `observed`.
 * Undefined if the edit changed a port.
 */
export function runnerOf(
  miter: Miter,
  edited: Design,
  observed: readonly Signal[],
): ((witness: Witness) => Bits) | undefined {
  const { impl } = miter.designs;
  if (!samePorts(impl.inputs, edited.inputs) || !samePorts(impl.outputs, edited.outputs)) return undefined;

  const registers = new Map(edited.registers.map((register) => [register.name, register]));
  const counterparts = new Map<Signal, Signal | undefined>(
    impl.outputs.map((output, i) => [output, edited.outputs[i]]),
  );
  for (const { name, state, next } of impl.registers) {
    counterparts.set(state, registers.get(name)?.state).set(next, registers.get(name)?.next);
  }
  const signals = observed.flatMap((signal) => counterparts.get(signal) ?? []);
  if (signals.length < observed.length) return undefined;

  const editedPorts = new Map(impl.inputs.map((port, i) => [port, edited.inputs[i]]));
  const inputs = miter.ports.inputs.map((shared) => ({
    ...shared,
    impl: shared.impl.map((port) => editedPorts.get(port)!),
  }));
  const editedMiter = new Miter({ ...miter.designs, impl: edited }, { ...miter.ports, inputs });
  return (witness) => {
    const held = new Map([...witness.start.impl].map(([{ name }, bits]) => [name, bits]));
    const start = new Map(
      edited.registers.map((register) => [register, held.get(register.name) ?? { value: 0n, unknown: 0n }]),
    );
    const valueOf = simulate(
      editedMiter,
      'impl',
      { ...witness, start: { ...witness.start, impl: start } },
      nodesOf(signals),
    );
    return readSignals(edited, signals, valueOf);
  };
}

function samePorts(a: readonly Port[], b: readonly Port[]): boolean {
  return a.length === b.length && a.every(({ name, width }, i) => name === b[i].name && width === b[i].width);
}
