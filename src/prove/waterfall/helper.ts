// The work of a further thread.
import { Budget } from '../../base/budget.js';
import type { Assignment } from '../../graph/evaluate.js';
import { Graph, type Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { unpack } from '../../graph/pack.js';
import { fixAssumedInputs } from '../tactic/fixed-inputs.js';
import { goalOf, type Goal } from '../tactic/goal.js';
import { Exchange } from './exchange.js';
import { Search } from './scheduler.js';
import { tacticsWithout } from './tactics.js';
import type { HelperJob } from './threads.js';

export async function help(job: HelperJob): Promise<void> {
  const exchange = new Exchange((key) => job.claims.some((claim) => claim.key === key));
  exchange.connect(job.ports);
  try {
    // Z3 takes gigabytes of address space, so only the first thread loads it.
    const tactics = tacticsWithout([...job.skip, 'cut', 'z3']);
    const budget = Budget.seconds((job.deadline - Date.now()) / 1000).until(() => exchange.isStopped());
    // The first thread has done the quick round.
    const search = new Search(
      goalsOf(job),
      { tactics, budget, exchange, onProgress: () => undefined },
      { firstRound: 1 },
    );
    await search.advance(budget);
  } catch (error) {
    exchange.close(error instanceof Error ? error.message : String(error));
  }
}

/** Their counterexamples are over the first thread's nodes. */
function goalsOf({ cone, originals, claims, splits, names }: HelperJob): Goal[] {
  const graph = new Graph();
  const nodes = unpack(cone, graph);
  const named = new Map([...names].map(([place, name]) => [nodes[place], name]));
  const inputs = [...nodes.entries()].filter(([, node]) => graph.op(node) === Op.Input);
  const translated = (values: Assignment): Assignment =>
    new Map(inputs.map(([place, node]) => [originals[place], values.get(node) ?? 0n]));
  return claims.map(({ key, roots }) => {
    const [left, right, assume] = roots.map((place): Node => nodes[place]);
    const goal = goalOf(graph, { left, right, assume });
    const confirm: Goal['confirm'] = (candidate) => goal.confirm(candidate) && translated(candidate);
    const given = {
      ...goal,
      confirm,
      nameOf: (node: Node) => named.get(node),
      splits: splits.map((place) => nodes[place]),
    };
    return { ...fixAssumedInputs(given), key };
  });
}
