import type { NameMap } from '../../ports/name-map.js';
import { controlsOf, resetChecks, type ResetCheck } from '../agreement.js';
import { Start } from '../induction/start.js';
import type { Circuit } from './circuit.js';
import { pairRegisters, startsAlike, type Pair, type Pairing } from './pairs.js';
import { constrainedInputs, pinsOf, type Pin } from './reset.js';

/** Two clocked designs, taken apart for the arguments about them. */
export interface ProductMachine {
  circuit: Circuit;
  latency: number;
  /** The pairs that must agree. */
  loops: Pair[];
  /** Pairs of pipeline stages that may. */
  stages: Pair[];
  /** Those of the stages that the assumptions never let load, once that has been asked. */
  idle: Pair[];
  strays: Pairing['strays'];
  start: Start;
  /** For the loops, and for the stages that can keep a value from the start. */
  resets: ResetCheck[];
  /** The pins that no assumption reads; worked out when first asked for. */
  freePins(): Pin[];
}

export function productMachineOf(circuit: Circuit, map: NameMap, latency: number): ProductMachine {
  const { pairs, strays } = pairRegisters(circuit, map);
  const loops = pairs.filter(({ loop }) => loop);
  const stages = pairs.filter((pair) => !pair.loop && startsAlike(circuit, pair));
  const constrained = constrainedInputs(circuit);
  const lasting = [...loops, ...stages.filter((pair) => keeps(circuit, pair))];
  const controls = lasting.length === 0 ? undefined : controlsOf(circuit);
  const resets = lasting.flatMap((pair) => resetChecks(circuit, pair, controls));
  let free: Pin[] | undefined;
  const freePins = (): Pin[] =>
    (free ??= pinsOf(
      circuit,
      [...circuit.miter.ports.inputs.keys()].filter((index) => !constrained.includes(index)),
    ));
  return { circuit, latency, loops, stages, idle: [], strays, start: new Start(circuit, loops), resets, freePins };
}

export function keeps({ machines }: Circuit, { spec, impl }: Pair): boolean {
  return machines.spec.hold(spec).keeps || machines.impl.hold(impl).keeps;
}
