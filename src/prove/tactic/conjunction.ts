// Subgoals that must all be proved, such as the cases of a split.
import type { Budget } from '../../base/budget.js';
import { STAGES, type Case } from '../../base/result/steps.js';
import { leftOpen, proved } from '../../graph/claim.js';
import type { Goal } from './goal.js';
import { wantsMore, type Favourite, type Subsearch, type TacticContext, type TurnResult } from './tactic.js';

/** So many subgoals may be left open while later ones are begun. Each holds the state of its provers. */
const MOST_OPEN = 6;
/** The first turn of a subgoal, unless an earlier one needed more. It covers the quick round of a small goal. */
const FIRST_SECONDS = 1;

export interface Subgoal {
  name: string;
  /** It is built only when its turn comes. */
  goal(): Goal;
}

interface Begun {
  index: number;
  search: Subsearch;
  seconds: number;
}

export class Conjunction {
  private readonly results: (TurnResult | undefined)[];
  /** The subgoals that are not begun, last first. One that another thread has taken goes to the far end, once. */
  private readonly waiting: { index: number; isPutOff: boolean }[];
  private readonly begun: Begun[] = [];
  private favourite?: Favourite;
  private done = 0;

  /** `what` completes the sentence "proved in each of …". */
  constructor(
    private readonly subgoals: readonly Subgoal[],
    private readonly context: TacticContext,
    private readonly what: string,
    private readonly without?: readonly string[],
  ) {
    this.results = subgoals.map(() => undefined);
    this.waiting = subgoals.map((_, index) => ({ index, isPutOff: false })).reverse();
  }

  async advance(budget: Budget): Promise<TurnResult> {
    let hasAdvanced = false;
    while (this.begun.length + this.waiting.length > 0 && !budget.isOutOfTime()) {
      if (this.begun.length < MOST_OPEN) this.beginNext();
      const next = this.begun.reduce((least, other) => (other.seconds < least.seconds ? other : least));
      const started = performance.now();
      const isAlone = this.begun.length + this.waiting.length === 1;
      const seconds = Math.max(FIRST_SECONDS, next.seconds, 2 * (this.favourite?.seconds ?? 0));
      const result = await next.search.advance(isAlone ? budget : budget.share(1, seconds));
      next.seconds += (performance.now() - started) / 1000;
      this.results[next.index] = result;
      hasAdvanced ||= result.outcome === 'proved' || result.hasAdvanced === true;
      if (result.outcome === 'refuted')
        return { ...result, detail: `${this.subgoals[next.index].name}: ${result.detail}`, cases: this.cases() };
      if (result.outcome === 'proved') this.noteProof(next.search);
      if (!wantsMore(result)) this.begun.splice(this.begun.indexOf(next), 1);
    }
    return { ...this.summary(), hasAdvanced };
  }

  private beginNext(): void {
    for (let next = this.waiting.pop(); next !== undefined; next = this.waiting.pop()) {
      const { index } = next;
      const goal = this.subgoals[index].goal();
      if (!next.isPutOff && !this.context.isFirstAt(goal)) {
        this.waiting.unshift({ index, isPutOff: true });
        continue;
      }
      const label = (): string =>
        this.subgoals.length > 1 ? `${this.done} of ${this.subgoals.length} cases done` : '';
      const search = this.context.search(goal, { favourite: this.favourite, without: this.without, label });
      this.begun.push({ index, search, seconds: 0 });
      return;
    }
  }

  /** A subgoal that is the same graph on both sides says nothing about the others. */
  private noteProof({ winner }: Subsearch): void {
    this.done++;
    if (winner === undefined || winner.tactic === 'structure') return;
    const earlier = winner.tactic === this.favourite?.tactic ? this.favourite.seconds : 0;
    this.favourite = { tactic: winner.tactic, seconds: Math.max(winner.seconds, earlier) };
  }

  private summary(): TurnResult {
    const { subgoals, results, done, what } = this;
    const isProved = done === subgoals.length;
    const telling = results.filter((result) => isProved || result?.outcome === 'open');
    const stage = STAGES.findLast((each) => telling.some((result) => result?.stage === each)) ?? 'structure';
    const open = leftOpen(
      this.begun.length + this.waiting.length > 0 ? 'time' : 'method',
      `${done} of ${what} are proved`,
    );
    if (subgoals.length === 1) return results[0] ?? open;
    return { ...(isProved ? proved(`proved in each of ${what}`) : open), stage, cases: this.cases() };
  }

  private cases(): Case[] {
    return this.subgoals.map(({ name }, index) => {
      const { outcome = 'open', stage, cases } = this.results[index] ?? {};
      return {
        name,
        verdict: VERDICTS[outcome],
        ...(outcome !== 'open' && { method: stage }),
        ...(cases && { cases }),
      };
    });
  }
}

const VERDICTS = { proved: 'equivalent', refuted: 'different', open: 'unknown' } as const;
