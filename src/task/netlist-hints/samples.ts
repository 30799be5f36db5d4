// Runs that show the difference, and runs that do not.
import { withinLimits, type Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import type { Side } from '../../base/result/spec-impl.js';
import { nodesOf, type Miter } from '../../claim/miter/miter.js';
import { witnessOf } from '../../claim/miter/obligation.js';
import { readSignals, simulate, type Bits, type Probe, type Witness } from '../../claim/miter/witness.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { FailingObligation } from '../explain/failing-obligation.js';

export interface Sample {
  witness: Witness;
  fails: boolean;
  /** What spec gives. */
  wanted: Bits;
}

export interface Samples {
  miter: Miter;
  /** The output or register that differs. */
  probe: Probe;
  /** The counterexample comes first. */
  all: Sample[];
}

/** Together they fill two words of a bit-parallel simulation. */
const MOST_OF_A_KIND = 32;
const MOST_TRIES = 400;

/** Every other run is near one that fails, since random ones may never do so. */
export function samplesOf(failure: FailingObligation, counterexample: Assignment, budget: Budget): Samples {
  const { miter, obligation, variables } = failure;
  const { probes } = obligation.scenario;
  const probe = probes.find(({ name }) => name === obligation.name) ?? probes[0];
  const random = new Random();
  const randomValue = (node: number): bigint => random.bits(miter.graph.width(node));
  const near = (inputs: Assignment): Assignment => {
    const node = random.pick(variables);
    const change = random.pick([randomValue(node), 1n << BigInt(random.below(miter.graph.width(node)))]);
    return new Map(inputs).set(node, (inputs.get(node) ?? 0n) ^ change);
  };
  // Enables, resets and x masks stay as they are.
  const far = (): Assignment =>
    new Map(
      variables.map((node) => [
        node,
        miter.graph.width(node) > 1 || random.below(4) === 0 ? randomValue(node) : (counterexample.get(node) ?? 0n),
      ]),
    );

  const found = { fails: [counterexample], passes: [] as Assignment[] };
  const keyOf = (inputs: Assignment): string => variables.map((node) => (inputs.get(node) ?? 0n).toString(32)).join();
  const seen = new Set([keyOf(counterexample)]);
  withinLimits(() => {
    for (let round = 0; round < MOST_TRIES && variables.length > 0; round++) {
      if (Math.min(found.fails.length, found.passes.length) === MOST_OF_A_KIND) return;
      const inputs = round % 2 === 0 ? far() : near(random.pick(found.fails));
      if (seen.size === seen.add(keyOf(inputs)).size) continue;
      const behaviour = failure.behaviour(inputs, budget);
      if (behaviour !== 'excluded' && found[behaviour].length < MOST_OF_A_KIND) found[behaviour].push(inputs);
    }
  });
  const all = [...found.fails, ...found.passes].map((inputs, i) => {
    const witness = witnessOf(miter, obligation.scenario, inputs);
    return { witness, fails: i < found.fails.length, wanted: observed(miter, 'spec', probe, witness) };
  });
  return { miter, probe, all };
}

export function observed(miter: Miter, side: Side, probe: Probe, witness: Witness): Bits {
  return readSignals(miter.designs[side], probe[side], simulate(miter, side, witness, nodesOf(probe[side])));
}
