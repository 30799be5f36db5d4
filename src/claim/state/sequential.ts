// Two clocked designs against each other.
import type { Budget } from '../../base/budget.js';
import { InputError } from '../../base/diagnostic.js';
import { otherSide, SIDES } from '../../base/result/spec-impl.js';
import { didYouMean } from '../../base/suggest.js';
import type { Obligation } from '../miter/obligation.js';
import type { Conclusion, ProofPlan } from '../miter/proof-plan.js';
import type { Prover } from '../miter/prover.js';
import type { NameMap } from '../ports/name-map.js';
import { findDisagreement } from './disagreement.js';
import { hazardsFromStart, resetPulses } from './hazards.js';
import { attempt, plansOf, type Attempt, type Failure } from './induction/attempts.js';
import { Window } from './induction/hypothesis.js';
import { idleStages } from './induction/idle.js';
import type { Plan } from './induction/induction.js';
import { describeFit, firstFit } from './latency.js';
import { refute } from './refute.js';
import { range, type Circuit } from './registers/circuit.js';
import { nextOf } from './registers/pairs.js';
import { productMachineOf, type ProductMachine } from './registers/product-machine.js';
import { calmTraces, fromCommonState, tracesFromStart } from './search.js';
import { describeGap, describeProof } from './statement.js';

/** A bug early in a pipeline would otherwise cost a round for each stage behind it. */
const OPENING_ROUNDS = 4;

export function sequentialPlan(circuit: Circuit, map: NameMap, latency: number): ProofPlan {
  const product = productMachineOf(circuit, map, latency);
  const { outputs } = circuit.miter.ports;
  const depth = circuit.depth(outputs);
  const window = new Window(circuit, { pairs: [], lag: 0, jumps: false });
  const assume = circuit.assumed(depth);
  const outputsIn = (cycle: number): Obligation[] => window.compare(outputs, cycle, 0, assume);
  const unfilled = outputsIn(0);
  return {
    // What is x in no state is never x, and then nothing need be unrolled to tell.
    outputs: unfilled.every(({ spec }) => circuit.miter.graph.isZero(spec.unknown)) ? unfilled : outputsIn(depth),
    hazards: [...hazardsFromStart(product), ...resetPulses(circuit)],
    async conclude(prover, budget, onOutcome) {
      const disagreement = await findDisagreement(product, prover.withEveryStage(), budget);
      if (disagreement !== undefined) return { outcomes: disagreement, proved: [] };
      product.idle = await idleStages(product, prover, budget.share(0.25));
      const conclusion = await decideMachines(product, prover, budget);
      const difference = conclusion.outcomes.find(({ verdict }) => verdict === 'different');
      if (difference === undefined) return conclusion;
      onOutcome(difference);
      const others = range(0, depth + circuit.depth(product.loops.map(nextOf)))
        .filter((other) => other !== latency)
        .map((other) => ({ latency: other }));
      const fit = await firstFit(others, budget, async (other, share) => {
        const proof = await prove({ ...product, ...other }, plansOf({ ...product, ...other }), prover, share);
        return proof.closed ? proof.outcomes : proof.failed === undefined ? proof.undecided : undefined;
      });
      return { ...conclusion, ...(fit && { notes: [`${describeFit(fit)}.`], suggestedLatency: fit.latency }) };
    },
  };
}

async function decideMachines(product: ProductMachine, prover: Prover, budget: Budget): Promise<Conclusion> {
  const { circuit, loops, strays, latency } = product;
  const hasStages = SIDES.some((side) => circuit.machines[side].registers.length > loops.length);
  const [first, ...others] = plansOf(product);
  const opening = await attempt(product, first, prover, budget.share(others.length > 0 ? 0.6 : 0.9), OPENING_ROUNDS);
  // The other plans can be slow to fail, so a plain bug is looked for before them.
  const plain =
    opening.closed || !hasStages
      ? undefined
      : await refute(circuit, [calmTraces(product)], prover.withCheapStages(), budget.share(0.2));
  if (plain !== undefined) return { outcomes: plain, proved: [] };
  const proof = opening.closed
    ? opening
    : await prove(product, opening.rest ? [opening.rest, ...others] : others, prover, budget.share(0.9), [opening]);
  if (proof.closed) return { outcomes: proof.outcomes, proved: describeProof(product, proof.plan, proof.starts) };

  // A run from the start says more than a state that may be unreachable, but it is a courtesy where such a state will do.
  const byState = loops.length > 0 && latency === 0 && strays.length === 0;
  const common = byState ? await refute(circuit, [fromCommonState(product)], prover, budget.share(0.5)) : undefined;
  const courtesy = common !== undefined || strays.length > 0;
  const needsRun =
    hasStages || !byState || (common === undefined && (product.start.hasReset || product.start.held.length > 0));
  const trace = needsRun
    ? await refute(circuit, tracesFromStart(product), prover, courtesy ? budget.share(0.25, 2) : budget)
    : undefined;
  const difference = trace ?? common;
  if (difference !== undefined) return { outcomes: difference, proved: [] };
  if (proof.failed === undefined) {
    const [{ steps }] = proof.undecided;
    return {
      outcomes: circuit.miter.ports.outputs.map(({ name }) => ({ name, verdict: 'unknown', steps })),
      proved: [],
    };
  }
  if (strays.length > 0) throw strayError(product);
  return { outcomes: [], proved: [], gap: describeGap(product, proof.failed) };
}

/** The first plan that closes; otherwise one that only ran out of time, or else the one that came furthest. */
async function prove(
  product: ProductMachine,
  plans: readonly Plan[],
  prover: Prover,
  budget: Budget,
  earlier: readonly Failure[] = [],
): Promise<Attempt> {
  const failures = [...earlier];
  for (const plan of plans) {
    const result = await attempt(product, plan, prover, plan === plans.at(-1) ? budget : budget.share(0.6));
    if (result.closed) return result;
    failures.push(result);
  }
  return [undefined, 'base', 'filling', 'step'].flatMap((reason) =>
    failures.filter(({ failed }) => failed === reason),
  )[0];
}

function strayError({ strays }: ProductMachine): InputError {
  const [{ side, register, namesake }] = strays;
  const other = otherSide(side);
  const twins = strays
    .filter((stray) => stray.side === other && stray.register.width === register.width)
    .map((stray) => stray.register.name);
  const entry =
    side === 'spec'
      ? `${register.name}=${twins.length === 1 ? twins[0] : 'NAME'}`
      : `${twins.length === 1 ? twins[0] : 'NAME'}=${register.name}`;
  const cause =
    namesake === undefined
      ? `${other} has no register of that name; pair it with --map ${entry}${twins.length > 1 ? didYouMean(register.name, twins) : ''}`
      : `it has ${register.width} bits there and ${namesake.width} in ${other}`;
  return new InputError({
    code: 'unpaired-register',
    message: `'${register.name}' is in a feedback loop of ${side}, but ${cause}`,
    ...register.location,
  });
}
