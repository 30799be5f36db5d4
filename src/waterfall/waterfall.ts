import type { Graph } from '../ir/graph.js';
import type { Claim, Decision, WaterfallOptions } from './decision.js';

/** Decides each claim. New nodes are added to the graph; the old ones stay as they are. */
export async function decide(graph: Graph, claims: readonly Claim[], options: WaterfallOptions): Promise<Decision[]> {
  return claims.map(({ left, right, assume }) =>
    !options.skip?.includes('structure') && (left === right || graph.isZero(assume))
      ? { verdict: 'equivalent', method: 'structure', steps: [] }
      : { verdict: 'unknown', steps: [] });
}
