// Decides the claim from one start: proofs and searches for a difference take turns, the cheap ones first.
import { Budget } from '../../base/budget.js';
import type { Outcome, Prover } from '../miter/prover.js';
import { findShortestRun } from '../system/bounded.js';
import { unlessOutOfTime } from '../system/limits.js';
import { findRandomRun, QUICK, THOROUGH, type Effort } from '../system/random-runs.js';
import type { Failure } from '../system/refutation.js';
import { transitionOf, type System } from '../system/system.js';
import type { Trace } from '../system/unrolling.js';
import type { Attempt } from './invariant/guesses.js';
import { findUnmatchableRun, hasOtherStart, type Alike } from './product/other-starts.js';
import { productOf, type Product } from './product/product.js';
import type { Question, Start } from './product/question.js';
import { fromCommonState, needsLaterResets } from './product/starts.js';
import { InvariantSearch, proveByNames } from './prove.js';
import { range } from './registers/circuit.js';

/** A random run has this many cycles beyond twice the depth of the pipelines. */
const EXTRA_CYCLES = 48;
/** A quick simulation ends before a deeper pipeline is full, and so misses even a plain difference. */
const DEEP = 64;
/** Bounded model checking goes so many cycles beyond that depth: at first, and in the end. */
const NEAR = 3;
const FAR = 48;
/** The longest that each of those may take. Where an answer is at hand or likely to be, a search is a courtesy. */
const NEAR_SECONDS = 10;
const FAR_SECONDS = 60;
const COURTESY_SECONDS = 1;
/** Reachability decides a state of up to so many bits sooner than a search does. */
const SMALL_STATE = 64;
/** Of the lags between none and the whole latency, so many are tried. */
const MOST_LAGS = 8;

/** A run that shows a difference. */
export interface Difference extends Failure {
  product: Product;
  start: Start | 'common state';
  /** Registers of spec that have no start value do not begin as x: they begin like their matches, or it does not matter how. */
  picked?: 'alike' | 'anyhow';
}

export type Decision =
  | { verdict: 'equivalent'; outcomes: Outcome[]; unproved?: Start }
  | { verdict: 'different'; outcomes?: undefined; difference: Difference }
  /** With outcomes, some claims stayed open; without, no invariant was found. */
  | { verdict: 'unknown'; outcomes?: Outcome[]; search?: InvariantSearch; dependsOnStart?: boolean };

/** A way to look for a failing run. */
interface Finder {
  method: Failure['method'];
  find: (system: System) => Promise<Trace | undefined>;
}

type Step = () => Promise<Attempt | Difference | undefined> | undefined;

/** `proofs` are tried with only a short simulation. With `runs`, only a run from the start is a difference, and is not long sought. */
export type Ambition = 'proofs' | 'runs' | 'all';

export class StartDecider {
  /** The product in which all of spec that has no start value is x. A difference in it is beyond doubt. */
  private readonly product: Product;
  private readonly depth: number;
  private search?: InvariantSearch;
  /** An attempt of which nothing was refuted, though not all was proved; and the last one with classes alone. */
  private open?: Attempt;
  private plain?: Attempt;
  /** A difference in a state that is not shown to be unreachable. */
  private common?: Difference;
  /** A run has differed, but only because of the start that was picked for spec. */
  private dependsOnStart = false;
  private hasSimulated = false;

  constructor(
    private readonly question: Question,
    private readonly start: Start,
    private readonly prover: Prover,
  ) {
    this.product = productOf(question, start);
    this.depth = this.product.cells.reduce((most, { depth = 0 }) => Math.max(most, depth), question.latency);
  }

  glance(budget: Budget): Promise<Difference | undefined> {
    return unlessOutOfTime(() => this.look(this.product, this.simulation(QUICK, budget)));
  }

  async decide(budget: Budget, ambition: Ambition): Promise<Decision> {
    for (const steps of [this.guesses(budget, ambition), this.searches(budget, ambition)]) {
      for (const work of steps) {
        if (budget.isOutOfTime()) break;
        const result = await unlessOutOfTime(work);
        if (result === undefined) continue;
        if ('trace' in result) return { verdict: 'different', difference: result };
        if (result.outcomes.every(({ verdict }) => verdict === 'equivalent'))
          return { verdict: 'equivalent', outcomes: result.outcomes };
        if (result.refuted.length === 0 && !result.hasRefutedGoal) this.open = result;
      }
    }
    const { common, dependsOnStart } = this;
    if (common !== undefined && !dependsOnStart) return { verdict: 'different', difference: common };
    return {
      verdict: 'unknown',
      outcomes: this.open?.outcomes ?? (budget.isOutOfTime() ? [] : undefined),
      search: this.search,
      dependsOnStart,
    };
  }

  /** Once a guess has stood but for claims that are too hard, others would only meet the same claims. */
  private *guesses(budget: Budget, ambition: Ambition): Generator<Step> {
    const { question, start, prover, product } = this;
    let byNames: Attempt | undefined;
    yield async () => (byNames = await proveByNames(question, product, prover, budget.share(0.85)));
    if (this.depth > DEEP && byNames !== undefined && byNames.refuted.length > 0) {
      const toTheEnd = { ...QUICK, leastCycles: this.depth + EXTRA_CYCLES };
      yield () => this.look(product, this.simulation(toTheEnd, budget.share(0.5)));
    }
    let mayPause = ambition !== 'proofs';
    for (const lag of this.lags()) {
      if (this.open !== undefined) return;
      let search: InvariantSearch | undefined;
      yield () => void (search = new InvariantSearch(question, start, lag, prover, budget));
      this.search ??= search;
      // A search for an invariant takes long where there is none, so a sign of a difference is followed up first.
      if (ambition !== 'proofs' && search?.samples.hasFailed) yield* this.thoroughSimulation(budget);
      for (const guess of search?.guesses(new Budget()) ?? []) {
        let attempt: Attempt | undefined;
        yield async () => (attempt = await search!.attempt(guess, budget.share(0.8)));
        if (guess.definitions.size === 0 && lag === 0) this.plain = attempt;
        if (this.open !== undefined) return;
        if (ambition !== 'proofs' && !isSmall(product)) yield* this.thoroughSimulation(budget);
        // A guess that only a solver could refute has cost much, and more likely than not the designs differ.
        if (!mayPause || attempt?.isPlainlyFalse) continue;
        mayPause = false;
        yield () => this.look(product, this.bounded(this.depth + NEAR, budget.share(0.25, COURTESY_SECONDS)));
      }
    }
  }

  private *searches(budget: Budget, ambition: Ambition): Generator<Step> {
    const { product, search, depth } = this;
    const mayProve = search !== undefined && this.open === undefined;
    let reach = depth + FAR;
    const byReachability: Step = async () => {
      const result = await search!.byReachability(budget.share(0.25));
      if (typeof result !== 'number') return result;
      reach = Math.max(reach, result);
      return this.look(product, this.bounded(result, budget.share(0.25)));
    };
    if (mayProve && isSmall(product)) yield byReachability;
    if (ambition === 'proofs') return;

    const hasBlanks = mayProve && this.hasBlanks();
    const stepsOf = (finder: () => Finder): Step[] => [
      () => this.look(product, finder()),
      ...(hasBlanks ? [() => this.lookAlike(search.alike(product), finder(), budget)] : []),
    ];
    yield* this.thoroughSimulation(budget);
    if (hasBlanks)
      yield () => this.lookAlike(search.alike(product), this.simulation(THOROUGH, budget.share(0.15)), budget);
    if (hasBlanks) yield () => this.lookUnmatched(search.alikeOrZero(product), budget.share(0.15, NEAR_SECONDS));
    if (mayProve && ambition === 'all')
      yield async () => void (this.common = await this.fromCommonState(budget.share(0.25, NEAR_SECONDS)));
    const limit = (seconds: number): number =>
      this.common !== undefined || ambition === 'runs' ? COURTESY_SECONDS : seconds;
    yield* stepsOf(() => this.bounded(depth + NEAR, budget.share(0.3, limit(NEAR_SECONDS))));
    if (mayProve && !isSmall(product)) yield byReachability;
    yield* stepsOf(() => this.bounded(reach, budget.share(0.6, limit(FAR_SECONDS))));
  }

  /** It is worth making only once. */
  private *thoroughSimulation(budget: Budget): Generator<Step> {
    if (this.hasSimulated) return;
    this.hasSimulated = true;
    yield () => this.look(this.product, this.simulation(THOROUGH, budget.share(0.15)));
  }

  private hasBlanks(): boolean {
    const { graph } = this.product.miter;
    return transitionOf(this.product).first.computed.some(({ unknown }) => !graph.isZero(unknown));
  }

  /** A loop of impl may lag behind spec's by any part of the latency. */
  private lags(): number[] {
    const { latency, circuit, resets } = this.question;
    const hasLoops = latency > 0 && circuit.machines.spec.loops.size > 0;
    const mayLag = hasLoops && !resets.hasOthers && !needsLaterResets(this.question, new Budget());
    return mayLag ? [...new Set([0, latency, ...range(1, Math.min(latency, MOST_LAGS))])] : [0];
  }

  private simulation(effort: Effort, budget: Budget): Finder {
    const cycles = 2 * this.depth + EXTRA_CYCLES;
    return { method: 'simulation', find: (system) => findRandomRun(system, cycles, effort, budget) };
  }

  private bounded(cycles: number, budget: Budget): Finder {
    return { method: 'gates', find: (system) => findShortestRun(system, cycles, budget, this.prover) };
  }

  private async look(product: Product, { method, find }: Finder): Promise<Difference | undefined> {
    const trace = await find(product);
    const picked = product === this.product ? undefined : 'alike';
    return trace && { trace, method, product, start: this.start, picked };
  }

  /** A run that another start of spec would have avoided is no difference. */
  private async lookAlike(alike: Alike<Product>, finder: Finder, budget: Budget): Promise<Difference | undefined> {
    const found = await this.look(alike.system, finder);
    if (found === undefined) return undefined;
    const share = budget.share(0.5);
    const finders = [
      this.simulation(THOROUGH, share),
      this.bounded(found.trace.cycles.length + this.depth + NEAR, share),
    ];
    const find = async (system: System) => (await finders[0].find(system)) ?? finders[1].find(system);
    if ((await hasOtherStart(alike, found.trace, find, share)) !== true) return found;
    this.dependsOnStart = true;
    return undefined;
  }

  private async lookUnmatched(alike: Alike<Product>, budget: Budget): Promise<Difference | undefined> {
    const { method, find } = this.simulation(QUICK, budget);
    const trace = await findUnmatchableRun(alike, find, budget);
    return trace && { trace, method, product: alike.system, start: this.start, picked: 'anyhow' };
  }

  private async fromCommonState(budget: Budget): Promise<Difference | undefined> {
    const { circuit, latency } = this.question;
    const search = this.search!;
    if (latency > 0 || !search.pairsAllLoops()) return undefined;
    const product = fromCommonState(circuit, this.product, search.hints, this.plain?.invariant);
    const found =
      (await this.look(product, this.bounded(this.depth + NEAR, budget.share(0.7)))) ??
      (await this.look(product, this.simulation(QUICK, budget)));
    return found && { ...found, start: 'common state' };
  }
}

function isSmall({ cells }: Product): boolean {
  return cells.reduce((bits, { width }) => bits + width, 0) <= SMALL_STATE;
}
