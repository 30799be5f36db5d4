// Gives tactics their turns, with twice the time in each round. It knows nothing of what they do.
import { LimitReached, type Budget } from '../../base/budget.js';
import type { Stage } from '../../base/result/steps.js';
import { leftOpen } from '../../graph/claim.js';
import type { Goal } from '../tactic/goal.js';
import { statisticsOf } from '../tactic/statistics.js';
import {
  wantsMore,
  type Attempt,
  type Favourite,
  type Subsearch,
  type SubsearchOptions,
  type Tactic,
  type TacticContext,
  type TurnResult,
} from '../tactic/tactic.js';
import type { Exchange } from './exchange.js';
import { StepLog } from './step-log.js';

/** The first turn on a small goal: longer than nearly any easy one needs, and too short to be noticed. */
const FIRST_SECONDS = 0.15;
/** About the time in which a prover reads one bit of logic and does its first steps on it. */
const SECONDS_PER_BIT = 1e-5;
/** For the tactic that decided a similar goal. */
const BONUS = 4;
/** An attempt that advances may take so many times the time of all others. To pause it would only delay the proof. */
const LEAD = 10;
/** When all else has given up, a background tactic stops after this round. */
const LAST_BACKGROUND_ROUND = 2;

/** The round of a tactic's first turn, and its share of the time. */
export type Schedule = readonly [firstRound: number, weight: number];

export interface ScheduledTactic extends Tactic {
  /** Undefined where it never helps. */
  scheduleFor(goal: Goal): Schedule | undefined;
}

/** What all the searches of one thread share. */
export interface Environment {
  tactics: readonly ScheduledTactic[];
  /** The time for everything. */
  budget: Budget;
  exchange: Exchange;
  onProgress(goal: Goal, stage: Stage, detail: string): void;
}

export interface SearchHooks {
  /** For goals that have had the earlier rounds elsewhere. */
  firstRound?: number;
  /** After each turn on the goal with this index. */
  onChange?(index: number): void;
  /** Before each turn. The turn is left out if it gives no budget. */
  limit?(tactic: Tactic, round: number, budget: Budget): Budget | undefined;
}

/** A tactic and a goal. */
interface Entry {
  index: number;
  tactic: ScheduledTactic;
  /** From the table; it is looked up only if the goal is still open when its turn comes. */
  weight?: number;
  attempt?: Attempt;
  hasAdvanced: boolean;
  isOver: boolean;
  seconds: number;
}

/** The search for decisions on some goals. */
export class Search implements Subsearch {
  readonly logs: StepLog[];
  winner?: Favourite;
  private entries: Entry[];
  /** The attempt for which all others on a goal wait. */
  private readonly exclusive = new Map<number, Entry>();
  private round: number;
  private seconds = 0;
  /** The turns that are left of this round, last first, and their weight. */
  private queue: Entry[] = [];
  private weightLeft = 0;

  constructor(
    private readonly goals: readonly Goal[],
    private readonly environment: Environment,
    private readonly options: SubsearchOptions & SearchHooks = {},
  ) {
    this.round = (options.firstRound ?? 0) - 1;
    this.logs = goals.map(() => new StepLog());
    // Each tactic sees all goals before the next sees any, so that a hard goal hides nothing about the others.
    const tactics = environment.tactics.toSorted((a, b) => Number(this.isFavourite(b)) - Number(this.isFavourite(a)));
    this.entries = tactics.flatMap((tactic) =>
      goals.map((_, index) => ({ index, tactic, hasAdvanced: false, isOver: false, seconds: 0 })),
    );
  }

  /** The result is that of the first goal. */
  async advance(budget: Budget): Promise<TurnResult> {
    let hasAdvanced = false;
    while (this.queue.length > 0 || this.startRound()) {
      const entry = this.queue.at(-1)!;
      // Comparing two nodes costs nothing, so the first tactic needs no time.
      if (this.isLive(entry) && entry.tactic.stage !== 'structure' && budget.isOutOfTime()) break;
      this.weightLeft -= this.weightOf(entry);
      const isWhole = !this.isLive(entry) || (await this.takeTurn(entry, budget));
      hasAdvanced ||= entry.hasAdvanced;
      if (!isWhole) break;
      if (!this.keepsTurn(entry)) this.queue.pop();
    }
    return { ...this.resultOfFirst(), hasAdvanced };
  }

  /** The indices of the goals with which some tactic would still go on. */
  unfinished(): Set<number> {
    return new Set(this.entries.filter((entry) => this.isLive(entry)).map(({ index }) => index));
  }

  private resultOfFirst(): TurnResult {
    const canGoOn = this.unfinished().has(0);
    return this.logs[0].result(canGoOn);
  }

  private readonly peers = (): Goal[] => this.goals.filter((_, index) => this.logs[index].isOpen);

  private isLive({ index, isOver }: Entry): boolean {
    return !isOver && this.logs[index].isOpen && !this.takeOthersResult(index);
  }

  private isFavourite({ name }: Tactic): boolean {
    return name === this.options.favourite?.tactic;
  }

  /** An attempt that is on its way to an end goes on at once, until it has had many times the time of all the others. */
  private keepsTurn(entry: Entry): boolean {
    return (
      entry.hasAdvanced && this.isLive(entry) && entry.seconds < LEAD * (this.seconds - entry.seconds + FIRST_SECONDS)
    );
  }

  /** False if no tactic is left. */
  private startRound(): boolean {
    this.round++;
    const live = this.entries.filter((entry) => this.isLive(entry));
    const attempted = new Set(live.filter(({ tactic }) => !tactic.isBackground).map(({ index }) => index));
    this.entries = live.filter(({ index }) => attempted.has(index) || this.round <= LAST_BACKGROUND_ROUND);
    if (this.entries.length === 0) return false;
    this.queue = this.entries.toReversed();
    this.weightLeft = this.entries.reduce((sum, entry) => sum + this.weightOf(entry), 0);
    return true;
  }

  /** False if the caller's budget cut the turn short, so that it is to be taken again. */
  private async takeTurn(entry: Entry, outer: Budget): Promise<boolean> {
    const { index, tactic } = entry;
    const goal = this.goals[index];
    entry.hasAdvanced = false;
    if (!this.isDue(entry)) return true;
    const allowed = this.options.limit === undefined ? outer : this.options.limit(tactic, this.round, outer);
    if (allowed === undefined) entry.isOver = true;
    if (allowed === undefined || this.isLeftToOthers(entry)) return true;

    const started = performance.now();
    const attempt = entry.attempt ?? this.start(entry);
    if (attempt === undefined) return true;
    if (tactic.stage !== undefined) this.progress(entry, '');
    const budget = allowed
      .share(1, this.secondsFor(entry))
      .until(() => this.environment.exchange.resultFor(goal) !== undefined);
    const result = await resultOf(attempt, budget);
    const seconds = (performance.now() - started) / 1000;

    entry.seconds += seconds;
    this.seconds += seconds;
    entry.hasAdvanced = result.hasAdvanced ?? false;
    entry.isOver = !wantsMore(result);
    if (entry.isOver) entry.attempt = undefined;
    this.logs[index].record(tactic.name, { stage: tactic.stage, ...result }, seconds);
    if (result.outcome !== 'open') {
      this.winner = { tactic: tactic.name, seconds: entry.seconds };
      this.environment.exchange.publish(goal, { stage: tactic.stage, ...result });
    }
    this.options.onChange?.(index);
    return entry.isOver || !outer.isOutOfTime();
  }

  private isDue(entry: Entry): boolean {
    const exclusive = this.exclusive.get(entry.index) ?? entry;
    if (exclusive !== entry && !exclusive.isOver) return false;
    if (entry.weight !== undefined) return true;
    const schedule = entry.tactic.scheduleFor(this.goals[entry.index]);
    entry.isOver = schedule === undefined;
    if (schedule === undefined || (schedule[0] > this.round && !this.isFavourite(entry.tactic))) return false;
    entry.weight = schedule[1];
    return true;
  }

  private start(entry: Entry): Attempt | undefined {
    entry.attempt = entry.tactic.start(this.goals[entry.index], this.contextFor(entry));
    entry.isOver = entry.attempt === undefined;
    if (entry.attempt?.isExclusive) this.exclusive.set(entry.index, entry);
    return entry.attempt;
  }

  private weightOf({ tactic, weight = 0, attempt }: Entry): number {
    if (attempt === undefined) return 0;
    return weight * (attempt.weight ?? 1) * (this.isFavourite(tactic) ? BONUS : 1);
  }

  /** A round that would not fit in the time that is left is scaled down, to no less than a quarter for one turn. */
  private secondsFor(entry: Entry): number {
    if (entry.tactic.stage === 'structure') return FIRST_SECONDS;
    const goal = this.goals[entry.index];
    const { favourite } = this.options;
    const first = FIRST_SECONDS + SECONDS_PER_BIT * statisticsOf(goal.graph, goal).bits;
    const usual = this.isFavourite(entry.tactic) ? Math.max(first, favourite!.seconds) : first;
    const weight = this.weightOf(entry);
    const fraction = this.round === 0 ? 0.6 : Math.max(weight / (weight + Math.max(0, this.weightLeft)), 0.25);
    return Math.min(usual * weight * 2 ** this.round, fraction * this.environment.budget.secondsLeft + FIRST_SECONDS);
  }

  /** A prover stays with the thread that first took it, unless this one has nothing else to do for the goal. */
  private isLeftToOthers({ index, tactic }: Entry): boolean {
    const { exchange } = this.environment;
    const goal = this.goals[index];
    if (tactic.stage === undefined || exchange.take(goal, tactic.name)) return false;
    const isOwn = (other: Entry): boolean =>
      !other.isOver && !other.tactic.isBackground && !exchange.isTaken(goal, other.tactic.name);
    return this.entries.some((other) => other.index === index && isOwn(other));
  }

  private takeOthersResult(index: number): boolean {
    const result = this.environment.exchange.resultFor(this.goals[index]);
    if (result === undefined) return false;
    this.logs[index].record('another search', result, 0);
    this.options.onChange?.(index);
    return true;
  }

  private progress({ index, tactic }: Entry, detail: string, stage = tactic.stage): void {
    const text = [this.options.label?.(), detail].filter(Boolean).join(', ');
    if (stage !== undefined) this.environment.onProgress(this.goals[index], stage, text);
  }

  private contextFor(entry: Entry): TacticContext {
    const { environment } = this;
    return {
      peers: this.peers,
      wholeBudget: environment.budget,
      uses: (stage) => environment.tactics.some((tactic) => tactic.stage === stage),
      isFirstAt: (goal) => environment.exchange.take(goal, 'any'),
      progress: (detail) => this.progress(entry, detail),
      search: (goal, options = {}) => {
        const tactics = environment.tactics.filter(({ name }) => !options.without?.includes(name));
        const onProgress: Environment['onProgress'] = (_, stage, detail) => this.progress(entry, detail, stage);
        return new Search([goal], { ...environment, tactics, onProgress }, options);
      },
    };
  }
}

async function resultOf(attempt: Attempt, budget: Budget): Promise<TurnResult> {
  try {
    return await attempt.turn(budget);
  } catch (error) {
    if (error instanceof LimitReached) return leftOpen(error.limit, error.message);
    throw error;
  }
}
