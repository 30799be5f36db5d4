// What the scheduler and the tactics know of each other.
import type { Budget } from '../../base/budget.js';
import type { Case, Stage } from '../../base/result/steps.js';
import { orOpen, type Outcome } from '../../graph/claim.js';
import type { Goal } from './goal.js';

/** One way to decide a goal. */
export interface Tactic {
  name: string;
  /** `--skip` leaves a tactic out by its stage. One without a stage only makes other goals. */
  stage?: Stage;
  /** The round of its first turn, unless the table of tactics says otherwise. Round 0 is the quick one, which decides nearly every goal. */
  firstRound?: number;
  /** It can only refute, so it goes on for as long as some other tactic does. */
  isBackground?: boolean;
  /** Undefined where it does not apply. */
  start(goal: Goal, context: TacticContext): Attempt | undefined;
}

/** A tactic at work on one goal. It keeps its state between turns. */
export interface Attempt {
  /** Its share of the time, by how well the goal suits it; 1 unless given. */
  weight?: number;
  /** Its subgoals together say the same as the goal, and are no harder, so all other tactics wait until it is over. */
  isExclusive?: boolean;
  /** It may throw `LimitReached`. Running out of time earns it a longer turn in the next round. */
  turn(budget: Budget): TurnResult | Promise<TurnResult>;
}

export type TurnResult = Outcome & {
  /** It is open for another reason than time, and wants another turn all the same. */
  isPaused?: boolean;
  /** It is open, but has closed some of its subgoals in this turn, at a pace that would end it in time. */
  hasAdvanced?: boolean;
  /** For a result that comes from subgoals: the stage that did the work. */
  stage?: Stage;
  cases?: Case[];
};

export interface TacticContext {
  /** The goals that came with this one and are still open. They share its graph, and often its logic. */
  peers(): readonly Goal[];
  /** The time for everything. */
  wholeBudget: Budget;
  uses(stage: Stage): boolean;
  /** A search with all tactics, or all but some, for a lemma or a case. */
  search(goal: Goal, options?: SubsearchOptions): Subsearch;
  /** Whether this thread is the first to ask for a goal that has a key. */
  isFirstAt(goal: Goal): boolean;
  progress(detail: string): void;
}

export interface SubsearchOptions {
  /** Names of tactics to leave out, here and in all subgoals. */
  without?: readonly string[];
  /** What decided a similar goal. It goes first. */
  favourite?: Favourite;
  /** Before the progress of its tactics. */
  label?: () => string;
}

export interface Favourite {
  tactic: string;
  seconds: number;
}

export interface Subsearch {
  /** Goes on from where it was. Its result is that of the whole search so far. */
  advance(budget: Budget): Promise<TurnResult>;
  /** Once it is decided. */
  readonly winner?: Favourite;
}

export function wantsMore(result: TurnResult): boolean {
  return result.outcome === 'open' && (result.reason === 'time' || result.isPaused === true);
}

/** The turns of a method that has several levels of effort. It takes the next when one ends for another reason than time. */
export function escalating<Effort>(
  efforts: readonly Effort[],
  attempt: (effort: Effort, budget: Budget) => Outcome,
): Attempt['turn'] {
  let level = 0;
  return (budget) => {
    const outcome = orOpen(() => attempt(efforts[level], budget));
    if (outcome.outcome !== 'open' || outcome.reason === 'time') return outcome;
    return { ...outcome, isPaused: ++level < efforts.length };
  };
}

/** One value for all the goals that came together, made by the first that asks. */
export function sharedAmongPeers<Value>(): (context: TacticContext, make: () => Value) => Value {
  const values = new WeakMap<TacticContext['peers'], Value>();
  return ({ peers }, make) => {
    if (!values.has(peers)) values.set(peers, make());
    return values.get(peers)!;
  };
}
