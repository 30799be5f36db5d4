// The way in to the provers.
import { Budget } from '../../base/budget.js';
import type { Stage } from '../../base/result/steps.js';
import type { Claim } from '../../graph/claim.js';
import type { Graph } from '../../graph/graph.js';
import { fixAssumedInputs } from '../tactic/fixed-inputs.js';
import { goalOf } from '../tactic/goal.js';
import type { Decision, WaterfallOptions } from './decision.js';
import { Exchange } from './exchange.js';
import { Search, type Environment, type SearchHooks } from './scheduler.js';
import { tacticsWithout } from './tactics.js';
import { startHelpers } from './threads.js';

/** After a first refutation, these still have their quick round on the other claims. */
const CHEAP_STAGES: readonly (Stage | undefined)[] = ['structure', 'simulation'];
/** Starting a thread costs about this long, so it is not worth it for less work. */
const LEAST_SECONDS_ALONE = 0.2;
/** A quick round that takes longer is not an easy one. */
const MOST_SECONDS_ALONE = 1.2;
/** A copy of a larger graph takes more memory than a second thread is worth. */
const MOST_COPIED_NODES = 1_000_000;

/** Decides each claim. New nodes are added to the graph; the old ones stay as they are. */
export async function decide(graph: Graph, claims: readonly Claim[], options: WaterfallOptions): Promise<Decision[]> {
  if (claims.length === 0) return [];
  const { skip = [], splits = [], threads = 1, nameOf = () => undefined } = options;
  const started = performance.now();
  const budget = Budget.seconds(options.seconds);
  const keys = new Map(claims.map((_, index) => [`claim ${index}`, index]));
  const goals = [...keys].map(([key, index]) => ({
    ...fixAssumedInputs({ ...goalOf(graph, claims[index]), nameOf, splits }),
    key,
  }));
  const exchange = new Exchange((key) => keys.has(key));

  let helpers = graph.size <= MOST_COPIED_NODES ? threads - 1 : 0;
  const callForHelp = (after: number): boolean => {
    if (helpers === 0 || performance.now() < started + 1000 * after) return false;
    const open = [...keys].filter(([, index]) => search.logs[index].isOpen);
    exchange.connect(
      startHelpers(helpers, graph, new Map(open.map(([key, index]) => [key, claims[index]])), options, budget),
    );
    helpers = 0;
    return false;
  };

  const { patience = Infinity } = options;
  let giveUp = options.hasFailed ? performance.now() + 1000 * patience : Infinity;
  const limit: SearchHooks['limit'] = ({ stage }, round, outer) => {
    if (round === 0 && CHEAP_STAGES.includes(stage)) return outer;
    if (performance.now() >= giveUp) return undefined;
    if (round > 0) callForHelp(LEAST_SECONDS_ALONE);
    return outer.share(1, (giveUp - performance.now()) / 1000).until(() => callForHelp(MOST_SECONDS_ALONE));
  };
  const onChange = (index: number): void => {
    const decision = search.logs[index].decision(false);
    if (decision.verdict === 'different') giveUp = Math.min(giveUp, performance.now() + 1000 * patience);
    options.onDecision?.(index, decision);
  };
  const onProgress: Environment['onProgress'] = (goal, stage, detail) =>
    options.onProgress?.(keys.get(goal.key!)!, stage, detail);

  const environment = { tactics: tacticsWithout(skip), budget, exchange, onProgress };
  const search: Search = new Search(goals, environment, { limit, onChange });
  try {
    await search.advance(budget);
    const unfinished = search.unfinished();
    return search.logs.map((log, index) => log.decision(unfinished.has(index)));
  } finally {
    exchange.close();
  }
}
