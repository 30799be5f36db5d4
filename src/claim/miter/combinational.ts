import { bothSides, SIDES } from '../../base/result/spec-impl.js';
import { assumedOrReset } from '../parts/resets.js';
import type { Miter } from './miter.js';
import { observe } from './obligation.js';
import type { ProofPlan } from './proof-plan.js';
import { hazardsOf } from './side-conditions.js';
import { Run } from './unrolling.js';
import type { Observation } from './witness.js';

export function combinationalPlan(miter: Miter): ProofPlan {
  const assume = miter.assumed();
  const assumeForParts = miter.parts.ports.size > 0 ? assumedOrReset(miter) : assume;
  const runs = bothSides((side) => new Run(miter, side));
  const observation: Observation = { probes: miter.ports.outputs, cycle: { spec: 0, impl: 0 }, notes: [] };
  const outputs = observe(miter, runs, observation, assume).map((obligation, i) =>
    miter.parts.ports.has(miter.ports.outputs[i]) ? { ...obligation, assume: assumeForParts } : obligation,
  );
  const hazards = SIDES.flatMap((side) => {
    const own = hazardsOf(miter, side);
    const image = miter.copy(
      side,
      own.map(({ condition }) => condition),
    );
    return own.map((hazard) => ({ hazard, condition: image(hazard.condition), assume: assumeForParts }));
  });
  return {
    outputs,
    hazards,
    conclude: async (prover, budget, onOutcome) => ({
      outcomes: await prover.settle(outputs, budget, onOutcome),
      proved: [],
    }),
  };
}
