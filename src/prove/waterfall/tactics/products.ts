// Proves the products of the two sides equal, and then the logic around them with one free word in their place.
import type { Budget } from '../../../base/budget.js';
import { leftOpen, orOpen, type Claim } from '../../../graph/claim.js';
import { withFreeProducts, withPlainProducts } from '../../products/abstraction.js';
import { productsUnder } from '../../products/product.js';
import { NearbySearch } from '../../simulation/nearby.js';
import { goalOf, type Goal } from '../../tactic/goal.js';
import { Lemmas } from '../../tactic/lemmas.js';
import { statisticsOf } from '../../tactic/statistics.js';
import { isolated } from '../../tactic/subgoal.js';
import type { Attempt, Subsearch, Tactic, TacticContext, TurnResult } from '../../tactic/tactic.js';

/** Sampling every word of a larger goal takes seconds. */
const LARGEST_DESIGN = 100_000;
/** Lemmas are about multipliers, and their subgoals need not look for products again. */
const NOT_FOR_LEMMAS = ['products', 'splitting', 'rare bugs'];

export const PRODUCTS: Tactic = {
  name: 'products',
  start(goal, context) {
    const { graph } = goal;
    if (statisticsOf(graph, goal).nodes > LARGEST_DESIGN || productsUnder(graph, [goal.left, goal.right]).length === 0)
      return undefined;
    return new FreeProducts(goal, context);
  },
};

class FreeProducts implements Attempt {
  weight = 1;
  private readonly lemmas: Lemmas;
  private plain?: Claim;
  private search?: Subsearch;
  /** Few designs need the fact about trailing zeros, and it makes the others slower. */
  private knowsTrailingZeros = false;
  private repair?: NearbySearch;

  constructor(
    private readonly goal: Goal,
    private readonly context: TacticContext,
  ) {
    this.lemmas = new Lemmas(goal, context, NOT_FOR_LEMMAS);
  }

  async turn(budget: Budget): Promise<TurnResult> {
    if (this.repair !== undefined) return this.repairTurn(this.repair, budget);
    const search = (this.search ??= await this.abstract(budget));
    if (search === undefined)
      return leftOpen(this.plain === undefined ? 'time' : 'method', 'the sides have no product in common');
    // Nothing else can decide a goal that holds a wide product and is no polynomial.
    this.weight = statisticsOf(this.goal.graph, this.goal).productBits > WIDE_PRODUCT ? 8 : 1;
    const result = await search.advance(budget);
    if (result.outcome !== 'refuted') return { ...result, detail: `${result.detail}, with the products left free` };

    const repair = new NearbySearch(this.goal, result.inputs);
    const outcome = this.repairTurn(repair, budget.share(1, FIRST_REPAIR_SECONDS));
    if (outcome.outcome === 'refuted') return outcome;
    if (this.knowsTrailingZeros) [this.repair, this.weight] = [repair, 0.3];
    [this.search, this.knowsTrailingZeros] = [undefined, true];
    return this.turn(budget);
  }

  private async abstract(budget: Budget): Promise<Subsearch | undefined> {
    const { goal, context, lemmas } = this;
    const { graph } = goal;
    const plain =
      this.plain ?? (await withPlainProducts(graph, goal, (lemma) => lemmas.prove(lemma, budget.share(0.6))));
    if (lemmas.hasUnfinished()) return undefined;
    this.plain = plain;
    const claim = withFreeProducts(graph, plain, this.knowsTrailingZeros);
    if (claim === undefined) return undefined;
    const abstraction = { ...goalOf(graph, claim), nameOf: goal.nameOf, splits: claim.splits };
    return context.search(isolated(abstraction), { without: ['products', 'rare bugs'] });
  }

  /** A counterexample to the abstraction has a product that its factors do not give. A real one is often near. */
  private repairTurn(repair: NearbySearch, budget: Budget): TurnResult {
    return { ...orOpen(() => repair.advance(budget)), stage: 'gates' };
  }
}

/** SAT and diagrams get through a narrower product as it is. */
const WIDE_PRODUCT = 6 * 6;
/** For a real counterexample near a spurious one. It must not hold up the next abstraction. */
const FIRST_REPAIR_SECONDS = 0.3;
