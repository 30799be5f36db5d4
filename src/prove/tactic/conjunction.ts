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

/** A case that was decided sooner was trivial, and says nothing of what suits the others. */
const LEAST_TELLING_SECONDS = 0.002;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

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
  /** The tactic that has proved the most, and its mean time. */
  private favourite?: Favourite;
  private readonly wins = new Map<string, { count: number; seconds: number }>();
  /** How many are proved. */
  done = 0;

  /** `what` completes the sentence "proved in each of …". */
  constructor(
    private readonly subgoals: readonly Subgoal[],
    private readonly context: TacticContext,
    private readonly what: string,
    private readonly without?: readonly string[],
  ) {
    this.results = subgoals.map(() => undefined);
    this.waiting = spreadOut(subgoals.length)
      .reverse()
      .map((index) => ({ index, isPutOff: false }));
  }

  /** Those that are not proved, and that no other thread has taken. */
  get left(): number {
    return this.begun.length + this.waiting.filter(({ isPutOff }) => !isPutOff).length;
  }

  async advance(budget: Budget): Promise<TurnResult> {
    let hasAdvanced = false;
    while (this.begun.length + this.waiting.length > 0 && !budget.isOutOfTime()) {
      const areAllHard = this.begun.every(({ seconds }) => seconds >= this.usualSeconds());
      if (areAllHard && this.begun.length < MOST_OPEN) this.beginNext();
      const next = this.begun.reduce((least, other) => (other.seconds < least.seconds ? other : least));
      const started = performance.now();
      const isAlone = this.begun.length + this.waiting.length === 1;
      const seconds = Math.max(this.usualSeconds(), next.seconds);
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

  private usualSeconds(): number {
    return Math.max(FIRST_SECONDS, 4 * (this.favourite?.seconds ?? 0));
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

  /** One of two subgoals, or one that took no time, says nothing about the others. */
  private noteProof({ winner }: Subsearch): void {
    this.done++;
    if (winner === undefined || this.subgoals.length <= 2 || winner.seconds < LEAST_TELLING_SECONDS) return;
    const record = this.wins.get(winner.tactic) ?? { count: 0, seconds: 0 };
    record.count++;
    record.seconds += winner.seconds;
    this.wins.set(winner.tactic, record);
    if (record.count < (this.wins.get(this.favourite?.tactic ?? '')?.count ?? 0)) return;
    this.favourite = { tactic: winner.tactic, seconds: record.seconds / record.count };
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

/**
 * Neighbours are alike, so the first few are taken far apart, and show what all will cost. After the middle come the ends,
 * which is where bugs are.
 */
function spreadOut(count: number): number[] {
  const all = Array.from({ length: count }, (_, index) => index);
  if (count <= MOST_OPEN) return all;
  const scattered = all.sort((a, b) => ((a * GOLDEN_RATIO) % 1) - ((b * GOLDEN_RATIO) % 1));
  return [...new Set([count >> 1, count - 1, 0, count - 2, count - 3, count - 4, ...scattered])];
}
