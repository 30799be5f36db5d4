import { leftOpen, proved, type Outcome } from '../../graph/claim.js';
import type { Goal } from './goal.js';

/** Both sides are in one hash-consed graph, so the same logic is the same node. */
export function compareStructure({ graph, left, right, assume }: Goal): Outcome {
  if (left === right) return proved('both sides are the same graph');
  if (graph.isZero(assume)) return proved('no input meets the condition');
  return leftOpen('method', 'the graphs differ');
}
