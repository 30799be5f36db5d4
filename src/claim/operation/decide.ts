// Decides the claim about operations: a short simulation, then proofs, then longer searches for a difference.
import type { Budget } from '../../base/budget.js';
import type { Node } from '../../graph/graph.js';
import type { Outcome, Prover } from '../miter/prover.js';
import { range } from '../state/registers/circuit.js';
import { LONGEST_RESET } from '../state/start/reset.js';
import { findShortestRun } from '../system/bounded.js';
import { allOf, fixing, substitute } from '../system/formula.js';
import { unlessOutOfTime } from '../system/limits.js';
import { findRandomRun, hasFailingRun, QUICK, THOROUGH, type Effort } from '../system/random-runs.js';
import type { Failure } from '../system/refutation.js';
import { transitionOf } from '../system/system.js';
import { claimMonitor } from './monitor/caller.js';
import { afterReset, forbid, withAge, type Monitor } from './monitor/monitor.js';
import { attemptProof, type Attempt } from './proof/attempts.js';
import { literalsOf } from './proof/cycle.js';
import { constantsOf } from './proof/phases.js';
import type { Unit } from './unit.js';

/** A run has room for so many operations, and for this many cycles more. */
const OPERATIONS = 3;
const EXTRA_CYCLES = 24;
/** Of the time that is left, for a proof. The rest is for a search, in case its claims stay open. */
const PROOF_SHARE = 0.9;

export interface FailingRun extends Failure {
  monitor: Monitor;
  /** After so many cycles, a longer reset fixes no further bit. */
  settledReset: number;
  /** The first short simulation has found it. */
  isPlain?: boolean;
}

export type Decision =
  | ({ verdict: 'equivalent'; monitor: Monitor } & Attempt)
  | { verdict: 'different'; run: FailingRun }
  | { verdict: 'never starts' }
  | { verdict: 'unknown'; attempt?: Attempt };

export function lengthOfRun({ handshake: { protocol } }: Unit): number {
  return OPERATIONS * (protocol.within.max + protocol.gap) + EXTRA_CYCLES;
}

/** A longer reset ends with a shorter one, so only what fails after the longest is a difference. */
export async function decideOperations(unit: Unit, prover: Prover, budget: Budget): Promise<Decision> {
  const { monitor, lengths, settledReset } = monitorsOf(unit);
  const search = new Search(withAge(afterReset(monitor, lengths.at(-1)!)), settledReset, prover);
  const plain = await search.simulate(QUICK, budget.share(0.3));
  if (plain !== undefined) return { verdict: 'different', run: { ...plain, isPlain: true } };

  const { attempt, proved } = await withShortestReset(monitor, lengths, prover, budget.share(PROOF_SHARE));
  const liveness = attempt?.liveness;
  if (proved !== undefined && liveness?.verdict === 'live')
    return { verdict: 'equivalent', monitor: proved, ...attempt! };
  if (proved !== undefined && liveness?.verdict === 'never starts') return { verdict: 'never starts' };

  if (liveness?.verdict === 'may stick') search.forbid(liveness.stuck);
  const run = await search.thoroughly(attempt?.outcomes ?? [], budget);
  return run === undefined ? { verdict: 'unknown', attempt } : { verdict: 'different', run };
}

/** The monitor of the claim, and the lengths of a reset that are worth trying. */
export function monitorsOf(unit: Unit): { monitor: Monitor; lengths: number[]; settledReset: number } {
  const monitor = claimMonitor(unit);
  if (monitor.opening.cycles === 0) return { monitor, lengths: [0], settledReset: 0 };
  const fixed = range(1, LONGEST_RESET).map((cycles) => constantsAfter(afterReset(monitor, cycles)));
  const settledReset = 1 + fixed.indexOf(fixed.at(-1)!);
  return { monitor, lengths: [...new Set([...range(1, settledReset), LONGEST_RESET])], settledReset };
}

function constantsAfter(monitor: Monitor): string {
  const { graph } = monitor.miter;
  const { held, assume } = transitionOf(monitor).first;
  const words = held.map(({ value }) => value);
  const image = substitute(graph, words, new Map(literalsOf(graph, assume).map((bit) => fixing(graph, bit, true))));
  return words.map((word) => constantsOf(graph, image(word)).fixed).join();
}

/** `proved` is the monitor, with its reset, of which all claims hold. */
export async function withShortestReset(
  monitor: Monitor,
  lengths: readonly number[],
  prover: Prover,
  budget: Budget,
): Promise<{ attempt?: Attempt; proved?: Monitor }> {
  let result: { attempt?: Attempt; proved?: Monitor } = {};
  await unlessOutOfTime(async () => {
    for (const cycles of lengths) {
      const candidate = afterReset(monitor, cycles);
      if (cycles !== lengths.at(-1) && hasFailingRun(withAge(candidate), lengthOfRun(monitor.unit), budget)) continue;
      const attempt = await attemptProof(candidate, prover, budget);
      if (attempt === undefined) continue;
      const verdicts = new Set(attempt.outcomes.map(({ verdict }) => verdict));
      const holds = !verdicts.has('different') && !verdicts.has('unknown');
      result = { attempt, ...(holds && { proved: candidate }) };
      // Claims that are too hard would only come again.
      if (holds ? attempt.liveness.verdict === 'live' : !verdicts.has('different')) return;
    }
  });
  return result;
}

class Search {
  private readonly cycles: number;

  constructor(
    private monitor: Monitor,
    private readonly settledReset: number,
    private readonly prover: Prover,
  ) {
    this.cycles = lengthOfRun(monitor.unit);
  }

  forbid(stuck: Node): void {
    const { monitor } = this;
    this.monitor = { ...monitor, goals: [...monitor.goals, forbid(monitor.miter.graph, 'stuck', stuck)] };
  }

  async simulate(effort: Effort, budget: Budget, monitor = this.monitor): Promise<FailingRun | undefined> {
    const trace = await unlessOutOfTime(() => findRandomRun(monitor, this.cycles, effort, budget));
    return trace && { trace, method: 'simulation', monitor, settledReset: this.settledReset };
  }

  /** A claim that a prover has refuted names operands, but no run. */
  async thoroughly(outcomes: readonly Outcome[], budget: Budget): Promise<FailingRun | undefined> {
    const refuted = outcomes.find(({ refutation }) => refutation);
    const guided = refuted && (await this.simulate(THOROUGH, budget.share(0.25), this.drawing(refuted)));
    if (guided !== undefined) return { ...guided, method: refuted!.method ?? guided.method };
    const run = await this.simulate(THOROUGH, budget.share(0.25));
    if (run !== undefined) return run;
    const trace = await findShortestRun(this.monitor, this.cycles, budget, this.prover);
    return trace && { trace, method: 'gates', monitor: this.monitor, settledReset: this.settledReset };
  }

  /** With a simulation that often draws the operands of a refutation. */
  private drawing({ refutation }: Outcome): Monitor {
    const { monitor } = this;
    const { graph } = monitor.miter;
    const values = monitor.unit.handshake.operands.map((operand) =>
      graph.eq(operand, graph.constant(refutation!.inputs.get(operand) ?? 0n, graph.width(operand))),
    );
    const tested = [allOf(graph, values), ...monitor.stimulus.tested];
    return { ...monitor, stimulus: { ...monitor.stimulus, tested } };
  }
}
