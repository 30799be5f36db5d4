// Two clocked designs against each other.
import type { Budget } from '../../base/budget.js';
import { InputError, type Diagnostic } from '../../base/diagnostic.js';
import { bothSides } from '../../base/result/spec-impl.js';
import { observe, type Obligation } from '../miter/obligation.js';
import type { Conclusion, ProofPlan } from '../miter/proof-plan.js';
import { combine, type Outcome, type Prover } from '../miter/prover.js';
import { faultName } from '../miter/side-conditions.js';
import { Run } from '../miter/unrolling.js';
import type { NameMap } from '../ports/name-map.js';
import { outcomesOf, replayTrace } from '../system/refutation.js';
import { adviceOn } from './advice.js';
import { decideQuestion, withShortestReset } from './decide.js';
import { differenceInEdge } from './edges.js';
import { possibleHazards, resetPulses } from './hazards.js';
import { warningsOnReset } from './in-reset.js';
import type { Question } from './product/question.js';
import type { Circuit } from './registers/circuit.js';
import type { Decision, Difference } from './start-decider.js';
import { hintsOf, isFullyHinted } from './start/hints.js';
import { findResets, givenResets } from './start/reset.js';
import {
  DEPENDS_ON_START,
  describeProof,
  describeRun,
  fillingWarning,
  initialValuesWarning,
  NO_INVARIANT,
} from './statement.js';
import { isEverCompared, warningsOnLoops } from './vacuity.js';

export interface SequentialClaim {
  map: NameMap;
  latency?: number;
  reset?: string;
  afterFill: boolean;
}

export function sequentialPlan(circuit: Circuit, claim: SequentialClaim, setup: Budget): ProofPlan {
  const { latency = 0, afterFill, reset } = claim;
  const question: Question = {
    circuit,
    resets: reset === undefined ? findResets(circuit, setup) : givenResets(circuit, reset, setup),
    hints: hintsOf(circuit, claim.map, latency),
    latency,
    isResetGiven: reset !== undefined,
    resetCycles: 1,
    afterFill,
    exempt: new Map(),
    hazards: [],
  };
  return {
    outputs: outputsWhenFull(circuit),
    hazards: resetPulses(circuit),
    async conclude(prover, budget, onOutcome) {
      const { possible, sure } = await possibleHazards(question, prover, budget.share(0.3));
      question.hazards = possible;
      const edges = await differenceInEdge(question, prover.withEveryStage(), budget);
      if (edges !== undefined && sure === undefined) return { outcomes: edges, proved: [] };
      const answer = edges === undefined ? await withShortestReset(question, prover, budget) : undefined;
      // A fault that some state shows is an error, unless the proof shows that no run comes to that state.
      if (answer === undefined || (sure !== undefined && answer.decision.verdict !== 'equivalent'))
        throw new InputError(sure!.diagnostic);
      const { decision } = answer;
      if (decision.verdict === 'equivalent') return concludeProof(answer.question, decision, prover, budget);
      if (decision.verdict === 'unknown') return concludeNothing(question, decision);
      const outcomes = outcomesOfRun(answer.question, decision.difference);
      const fault = possible.find(({ hazard }) => outcomes.some(({ name }) => name === faultName(hazard)));
      if (fault !== undefined) throw new InputError(fault.hazard.diagnostic);
      onOutcome(outcomes[0]);
      return { outcomes, proved: [], ...(await adviceOn(question, decision.difference, claim.map, prover, budget)) };
    },
  };
}

/** What is x in no state is never x, and then nothing need be unrolled to tell. */
function outputsWhenFull(circuit: Circuit): Obligation[] {
  const { miter } = circuit;
  const { outputs: probes } = miter.ports;
  const runs = bothSides((side) => new Run(miter, side, { start: circuit.stateOf(side) }));
  const outputsIn = (cycle: number): Obligation[] =>
    observe(miter, runs, { probes, cycle: { spec: cycle, impl: cycle }, notes: [] }, circuit.assumed(cycle));
  const unfilled = outputsIn(0);
  return unfilled.every(({ spec }) => miter.graph.isZero(spec.unknown)) ? unfilled : outputsIn(circuit.depth(probes));
}

function outcomesOfRun(question: Question, difference: Difference): Outcome[] {
  const { product, trace, method } = difference;
  const replayed = replayTrace(product, trace, [product.restarts]);
  const restarts = replayed.watched.flatMap(([value], cycle) =>
    value === 1n && cycle >= product.opening.cycles ? [cycle] : [],
  );
  const last = trace.cycles.length - 1;
  const cycle = { spec: last - question.latency, impl: last };
  const notes = describeRun(question, difference, restarts);
  return outcomesOf(replayed, { probes: product.miter.ports.outputs, cycle, notes }, method);
}

async function concludeProof(
  question: Question,
  decision: Decision & { verdict: 'equivalent' },
  prover: Prover,
  budget: Budget,
): Promise<Conclusion> {
  const outcomes = question.circuit.miter.ports.outputs.map(({ name }) =>
    combine(
      name,
      decision.outcomes.filter((outcome) => outcome.name === name),
    ),
  );
  const gap = await requireSomething(question, prover, budget);
  if (gap !== undefined) return { outcomes: [], proved: [], gap };
  const warnings: Diagnostic[] = [
    ...(question.exempt.size > 0 ? [fillingWarning(question)] : []),
    ...(decision.unproved ? [initialValuesWarning(question)] : []),
    ...(await warningsOnReset(question, budget)),
    ...(await warningsOnLoops(question, budget)),
  ];
  return { outcomes, proved: describeProof(question, decision.unproved === undefined), warnings };
}

/** Throws if the proof is about nothing. A stage that never loads does no harm if it would load the same on both sides. */
async function requireSomething(question: Question, prover: Prover, budget: Budget): Promise<Conclusion['gap']> {
  const { miter, machines } = question.circuit;
  const { outputs } = miter.ports;
  const indices = [...outputs.keys()];
  const open = {
    message: 'The two agree, but no run was found in which an output is compared.',
    suggestions: ['assumptions that leave the enables free'],
  };
  for (const index of question.afterFill ? indices : []) {
    const isFilled = await isEverCompared(question, [index], budget);
    if (isFilled === undefined) return open;
    const message = `with --after-fill nothing is proved about '${outputs[index].name}': no run loads all its stages and defines it`;
    if (!isFilled) throw new InputError({ code: 'never-filled', message, ...outputs[index].spec[0].location });
  }
  const mayBeX = machines.spec.mayHoldX.size > 0;
  const mayStall = machines.spec.registers.some((register) => machines.spec.hold(register).keeps);
  const isAssumed = !miter.graph.isOnes(miter.assumed());
  if (question.afterFill || !(mayBeX || (mayStall && isAssumed))) return undefined;
  const isCompared = await isEverCompared(question, indices, budget);
  if (isCompared !== false) return isCompared ? undefined : open;
  const free = { ...question, ignoresAssumptions: true };
  if (
    isAssumed &&
    (await isEverCompared(free, indices, budget)) &&
    (await decideQuestion(free, prover, budget)).verdict === 'equivalent'
  )
    return undefined;
  const message =
    'every compared output of spec is always x, since no run loads it with anything else, so there is nothing to prove';
  throw new InputError({ code: 'spec-always-x', message, ...outputs[0].spec[0].location });
}

function concludeNothing(
  { circuit, hints, resets }: Question,
  { outcomes, search, dependsOnStart }: Decision & { verdict: 'unknown' },
): Conclusion {
  if (outcomes !== undefined) return { outcomes: outcomes.filter(({ verdict }) => verdict === 'unknown'), proved: [] };
  if (dependsOnStart) return { outcomes: [], proved: [], gap: DEPENDS_ON_START };
  const isBlank = [...circuit.machines.spec.loops].filter(
    (register) => register.initial === undefined && !resets.cleared.has(register),
  );
  const stray = isBlank.find((register) => !isFullyHinted(search?.hints ?? hints, register));
  if (stray === undefined) return { outcomes: [], proved: [], gap: NO_INVARIANT };
  const twins = [...circuit.machines.impl.loops].filter(({ width }) => width === stray.width);
  const advice = `pair it with --map ${stray.name}=${twins.length === 1 ? twins[0].name : 'NAME'}`;
  const message = `'${stray.name}' is in a feedback loop of spec and has no start value, and no register of impl matches it; ${advice}`;
  throw new InputError({ code: 'unpaired-register', message, ...stray.location });
}
