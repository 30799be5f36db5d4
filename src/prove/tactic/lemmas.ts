import type { Budget } from '../../base/budget.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { fixAssumedInputs } from './fixed-inputs.js';
import { goalOf, type Goal } from './goal.js';
import { isolated } from './subgoal.js';
import { wantsMore, type Subsearch, type TacticContext } from './tactic.js';

/** Claims about inner nodes of a goal. Asking for one again goes on with its search. */
export class Lemmas {
  private readonly known = new Map<string, Subsearch | boolean>();
  private unfinished = 0;

  /** `without` names the tactics that a lemma does not get. */
  constructor(
    private readonly goal: Goal,
    private readonly context: TacticContext,
    private readonly without: readonly string[],
  ) {}

  /** Whether more time could prove one that was asked for since the last call. */
  hasUnfinished(): boolean {
    const { unfinished } = this;
    this.unfinished = 0;
    return unfinished > 0;
  }

  async prove(claim: Claim, budget: Budget): Promise<boolean> {
    const key = rootsOf(claim).join();
    const search =
      this.known.get(key) ??
      this.context.search(isolated(fixAssumedInputs(goalOf(this.goal.graph, claim))), { without: this.without });
    if (typeof search === 'boolean') return search;
    const result = await search.advance(budget);
    this.known.set(key, wantsMore(result) ? search : result.outcome === 'proved');
    if (wantsMore(result)) this.unfinished++;
    return result.outcome === 'proved';
  }
}
