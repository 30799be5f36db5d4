// Two clocked designs against each other.
import type { Budget } from '../../base/budget.js';
import { InputError, type Diagnostic } from '../../base/diagnostic.js';
import { bothSides, SIDES } from '../../base/result/spec-impl.js';
import { observe, type Obligation } from '../miter/obligation.js';
import type { Conclusion, ProofPlan } from '../miter/proof-plan.js';
import { combine, type Outcome, type Prover } from '../miter/prover.js';
import { faultName } from '../miter/side-conditions.js';
import { Run } from '../miter/unrolling.js';
import type { NameMap } from '../ports/name-map.js';
import { outcomesOf, replayTrace } from '../system/refutation.js';
import { Solver } from '../system/solver.js';
import { decideQuestion } from './decide.js';
import type { Ambition, Decision, Difference } from './start-decider.js';
import { warningsOnReset } from './in-reset.js';
import { courtesy, unlessOutOfTime } from '../system/limits.js';
import { differenceInEdge } from './edges.js';
import { possibleHazards, resetPulses } from './hazards.js';
import { describeFit, firstFit } from './latency.js';
import { exemptionsOf } from './product/exemption.js';
import type { Question } from './product/question.js';
import { needsLaterResets } from './product/starts.js';
import { range, type Circuit } from './registers/circuit.js';
import { hintsOf, isFullyHinted } from './start/hints.js';
import { findResets, givenReset, LONGEST_RESET } from './start/reset.js';
import {
  DEPENDS_ON_START,
  describeProof,
  describeRun,
  fillingWarning,
  initialValuesWarning,
  NO_INVARIANT,
} from './statement.js';
import { isEverCompared } from './vacuity.js';

/** A note is a courtesy: it may not hold up the answer for longer than this. */
const NOTE_SECONDS = 3;

export interface SequentialClaim {
  map: NameMap;
  latency?: number;
  reset?: string;
  afterFill: boolean;
}

export function sequentialPlan(circuit: Circuit, claim: SequentialClaim, setup: Budget): ProofPlan {
  const { miter } = circuit;
  const { latency = 0, afterFill, reset } = claim;
  const question: Question = {
    circuit,
    resets: reset === undefined ? findResets(circuit, setup) : givenReset(miter, reset, new Solver(miter.graph, setup)),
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
      return { outcomes, proved: [], ...(await adviceOn(question, claim.map, prover, budget)) };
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

interface Answer {
  question: Question;
  decision: Decision;
}

/** A longer reset ends with a shorter one, so what differs after the longest differs after all. */
async function withShortestReset(question: Question, prover: Prover, budget: Budget): Promise<Answer> {
  const first = await withExemption(question, prover, budget);
  if (!question.isResetGiven || first.decision.verdict === 'equivalent') return first;
  const lasting = (resetCycles: number): Question => {
    const longer = { ...question, resetCycles };
    return { ...longer, needsLaterResets: needsLaterResets(longer, budget) };
  };
  const longest = await withExemption(lasting(LONGEST_RESET), prover, budget.share(0.5));
  const { decision } = longest;
  // A run that differs only after a later reset of one cycle is no reason to call that reset too short.
  if (decision.verdict !== 'equivalent')
    return decision.verdict === 'different' && first.decision.verdict === 'different' ? first : longest;
  for (const resetCycles of range(2, LONGEST_RESET - 1)) {
    const answer = await withExemption(lasting(resetCycles), prover, budget.share(0.5));
    if (answer.decision.verdict === 'equivalent') return answer;
  }
  return longest;
}

/** The exemption is used only where it is needed. */
async function withExemption(
  question: Question,
  prover: Prover,
  budget: Budget,
  ambition: Ambition = 'all',
): Promise<Answer> {
  const decision = await decideQuestion(question, prover, budget, ambition);
  if (decision.verdict === 'equivalent' || question.afterFill) return { question, decision };
  const exempt = await unlessOutOfTime(() => exemptionsOf(question, budget));
  if (exempt === undefined) return { question, decision: { verdict: 'unknown', outcomes: [] } };
  const isPlain =
    decision.verdict === 'different'
      ? !isWhileFilling(question, decision.difference, exempt)
      : decision.outcomes !== undefined;
  if (exempt.size === 0 || isPlain) return { question, decision };
  return {
    question: { ...question, exempt },
    decision: await decideQuestion({ ...question, exempt }, prover, budget, ambition),
  };
}

/** False only if the run would show a difference with the exemption too. */
function isWhileFilling({ latency }: Question, { product, trace }: Difference, exempt: Question['exempt']): boolean {
  const { goals, failing, watched } = replayTrace(product, trace, [product.restarts]);
  const begun = Math.max(product.opening.cycles, watched.findLastIndex(([restarts]) => restarts === 1n) + 1);
  const age = trace.cycles.length - 1 - begun;
  return failing.some((i) => {
    const cycles = exempt.get(goals[i].name);
    return cycles !== undefined && age < Math.max(latency + cycles.spec, cycles.impl);
  });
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

/** Other options with which the two agree. */
async function adviceOn(
  question: Question,
  map: NameMap,
  prover: Prover,
  budget: Budget,
): Promise<Partial<Conclusion>> {
  const { circuit, latency } = question;
  const { machines, miter } = circuit;
  const depth = Math.max(
    ...SIDES.map((side) => circuit.depths[side](machines[side].registers.map(({ state }) => state.value))),
  );
  if (depth === 0) return {};
  if (!question.afterFill) {
    const [filled, share] = [{ ...question, afterFill: true }, courtesy(budget, NOTE_SECONDS)];
    const holds = (await decideQuestion(filled, prover, share, 'proofs')).verdict === 'equivalent';
    if (holds && (await isEverCompared(filled, [...miter.ports.outputs.keys()], share)))
      return {
        notes: [
          "With --after-fill the two are equivalent. That leaves out the cycles until an output's stages have all loaded, and so any start value of a stage.",
        ],
      };
  }
  const others = miter.parts.ports.size > 0 ? [] : range(0, depth).filter((other) => other !== latency);
  const fit = await firstFit(
    others.map((other) => ({ latency: other })),
    budget,
    async (other, share) => {
      const { decision } = await withExemption(
        { ...question, ...other, hints: hintsOf(circuit, map, other.latency) },
        prover,
        share,
        'proofs',
      );
      return decision.outcomes?.length === 0 ? undefined : decision.outcomes;
    },
  );
  return fit ? { notes: [`${describeFit(fit)}.`], suggestedLatency: fit.latency } : {};
}
