import type { Goal, Outcome } from './goal.js';

/** Both sides are in one hash-consed graph, so the same logic is the same node. */
export function compareStructure({ graph, left, right, assume }: Goal): Outcome {
  if (left === right) return { outcome: 'proved', detail: 'both sides are the same graph' };
  if (graph.isZero(assume)) return { outcome: 'proved', detail: 'no input meets the condition' };
  return { outcome: 'open', detail: 'the graphs differ' };
}
