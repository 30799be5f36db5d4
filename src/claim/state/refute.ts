import type { Budget } from '../../base/budget.js';
import { bothSides } from '../../base/result/spec-impl.js';
import { observe, witnessOf, type Obligation } from '../miter/obligation.js';
import type { Outcome, Prover } from '../miter/prover.js';
import { Run } from '../miter/unrolling.js';
import { differingBits, replay } from '../miter/witness.js';
import type { Circuit } from './registers/circuit.js';

/** What fails in the first round in which anything does: outputs, or else one register. */
export async function refute(
  circuit: Circuit,
  rounds: Iterable<Obligation[]>,
  prover: Prover,
  budget: Budget,
): Promise<Outcome[] | undefined> {
  for (const obligations of rounds) {
    const failed = (await prover.settleUntilRefuted(obligations, budget.share(0.5))).filter(
      ({ refutation }) => refutation !== undefined,
    );
    const outputs = failed.filter(({ refutation }) => refutation!.obligation.scenario.compared === 'outputs');
    if (outputs.length > 0) return outputs;
    if (failed.length > 0) return atOutputs(circuit, failed[0]) ?? [asRegister(failed[0])];
    if (budget.secondsLeft === 0) break;
  }
  return undefined;
}

export function asRegister(outcome: Outcome): Outcome {
  return { ...outcome, name: `register ${outcome.name}` };
}

/** A difference between registers as one between outputs, if it shows there at once or after the next edge. */
export function atOutputs(circuit: Circuit, outcome: Outcome): Outcome[] | undefined {
  const { miter } = circuit;
  const {
    obligation: { scenario, assume },
    inputs,
  } = outcome.refutation!;
  // An output behind a stage might differ only because that stage is not full.
  const probes = miter.ports.outputs.filter((output) => circuit.depth([output]) === 0);
  const runs = bothSides(
    (side) =>
      new Run(miter, side, {
        start: scenario.start[side],
        inputs: (cycle) => scenario.trace[cycle] ?? scenario.trace.at(-1)!,
      }),
  );
  const cycles =
    probes.length > 0 && scenario.cycle.spec === scenario.cycle.impl
      ? [scenario.cycle.spec, scenario.cycle.spec + 1]
      : [];
  for (const cycle of cycles) {
    const notes = [...scenario.notes, `The outputs are read in cycle ${cycle}.`];
    const shown = observe(
      miter,
      runs,
      { probes, cycle: { spec: cycle, impl: cycle }, compared: 'outputs', notes },
      assume,
    );
    const { spec, impl } = replay(miter, witnessOf(miter, shown[0].scenario, inputs));
    const differing = shown.filter((_, i) => differingBits(spec[i], impl[i]) !== 0n);
    if (differing.length > 0)
      return differing.map((obligation) => ({ ...outcome, name: obligation.name, refutation: { obligation, inputs } }));
  }
  return undefined;
}
