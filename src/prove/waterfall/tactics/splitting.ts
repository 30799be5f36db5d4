// Case splitting, for every prover.
import type { Budget } from '../../../base/budget.js';
import { leftOpen } from '../../../graph/claim.js';
import { promisingSelectors } from '../../cases/promising.js';
import { modesOf, selectorFor, type Selector } from '../../cases/selectors.js';
import { casesOf } from '../../cases/split.js';
import { Conjunction } from '../../tactic/conjunction.js';
import type { Goal } from '../../tactic/goal.js';
import { wantsMore, type Attempt, type Tactic, type TacticContext, type TurnResult } from '../../tactic/tactic.js';

/** A split is followed for at least this long before another gets a turn. */
const LEAST_SECONDS = 0.6;
/** The split that promises to end soonest gets this many times the time of any other. */
const BEST_SHARE = 12;
/** A split that has closed no case yet is taken to need this many times what it has had, for each. */
const UNPROVEN = 4;
/** A split with few cases left is the likeliest way to a proof, however hard those are. It gets up to this many shares. */
const LAST_CASE_WEIGHT = 12;

/** What the user asked for is done before anything else is tried. */
export const GIVEN_SPLITS: Tactic = {
  name: 'given splits',
  start(goal, context) {
    if (goal.splits.length === 0) return undefined;
    const [word, ...splits] = goal.splits;
    const splitter = new Splitter({ ...goal, splits }, [selectorFor(goal.graph, word)], context);
    return { weight: 32, isExclusive: true, turn: (budget) => splitter.turn(budget) };
  },
};

export const MODES: Tactic = {
  name: 'modes',
  start(goal, context) {
    const modes = modesOf(goal).slice(0, 1);
    if (modes.length === 0) return undefined;
    return new Splitter(goal, modes, context);
  },
};

export const SPLITTING: Tactic = {
  name: 'splitting',
  start(goal, context) {
    const mode = modesOf(goal).at(0)?.word;
    const selectors = promisingSelectors(goal).filter(({ word }) => word !== mode);
    if (selectors.length === 0) return undefined;
    return new Splitter(goal, selectors, context, ['rare bugs']);
  },
};

interface Split {
  selector: Selector;
  cases?: Conjunction;
  seconds: number;
  /** Its `seconds` when it last closed a case. */
  lastAdvance: number;
  result?: TurnResult;
}

class Splitter implements Attempt {
  private splits: Split[];
  private last: TurnResult = leftOpen('method', 'there is nothing to split on');

  constructor(
    private readonly goal: Goal,
    selectors: readonly Selector[],
    private readonly context: TacticContext,
    private readonly without: readonly string[] = [],
  ) {
    this.splits = selectors.map((selector) => ({ selector, seconds: 0, lastAdvance: 0 }));
  }

  get weight(): number {
    const progress = this.splits.map(({ cases }) => (cases === undefined ? 0 : cases.done / (1 + cases.left)));
    return Math.min(LAST_CASE_WEIGHT, Math.max(1, ...progress));
  }

  async turn(budget: Budget): Promise<TurnResult> {
    let hasAdvanced = false;
    while (this.splits.length > 0 && !budget.isOutOfTime()) {
      const split = this.next();
      const started = performance.now();
      const share = this.splits.length === 1 ? budget : budget.share(1, Math.max(LEAST_SECONDS, split.seconds / 2));
      split.cases ??= this.casesBy(split.selector, budget);
      const result = (split.result = await split.cases?.advance(share));
      split.seconds += (performance.now() - started) / 1000;
      if (result !== undefined && result.outcome !== 'open') return result;
      if (result?.hasAdvanced) split.lastAdvance = split.seconds;
      if (result?.hasAdvanced && secondsLeft(split) < this.context.wholeBudget.secondsLeft) hasAdvanced = true;
      if (result === undefined || !wantsMore(result)) this.splits = this.splits.filter((other) => other !== split);
      this.last = (this.splits.length > 0 ? this.best().result : result) ?? this.last;
    }
    return { ...this.last, isPaused: this.splits.length > 0, hasAdvanced };
  }

  private next(): Split {
    const best = this.best();
    const usage = (split: Split): number => split.seconds / (split === best ? BEST_SHARE : 1);
    return this.splits.reduce((least, split) => (usage(split) < usage(least) ? split : least));
  }

  private best(): Split {
    return this.splits.reduce((best, split) => (secondsLeft(split) < secondsLeft(best) ? split : best));
  }

  private casesBy(selector: Selector, budget: Budget): Conjunction | undefined {
    const cases = casesOf(this.goal, selector, budget);
    return cases && new Conjunction(cases, this.context, `the ${cases.length} cases`, this.without);
  }
}

/** If the other cases take as long as the first did, or as the present one has. */
function secondsLeft({ cases, seconds, lastAdvance }: Split): number {
  if (cases === undefined) return Infinity;
  const forEach = cases.done === 0 ? UNPROVEN * seconds : Math.max(seconds / cases.done, seconds - lastAdvance);
  return forEach * cases.left;
}
