import { LimitReached, withinLimits } from '../base/budget.js';
import type { Assignment } from './evaluate.js';
import type { Node } from './graph.js';

/** Two nodes of equal width agree on every input that makes the one-bit node `assume` true. */
export interface Claim {
  left: Node;
  right: Node;
  assume: Node;
}

/** A limit was met, the method does not apply, or a counterexample to an abstraction did not replay. */
export type OpenReason = LimitReached['limit'] | 'method' | 'spurious';

/** What one attempt on a claim came to. `detail` is for a person. */
export type Outcome =
  | { outcome: 'proved'; detail: string }
  | { outcome: 'refuted'; detail: string; inputs: Assignment }
  | { outcome: 'open'; detail: string; reason: OpenReason };

export function rootsOf({ left, right, assume }: Claim): Node[] {
  return [left, right, assume];
}

export function proved(detail: string): Outcome {
  return { outcome: 'proved', detail };
}

export function leftOpen(reason: OpenReason, detail: string): Outcome {
  return { outcome: 'open', detail, reason };
}

/** Work that meets a limit leaves the claim open. */
export function orOpen<T>(work: () => T): T | Outcome {
  const result = withinLimits(work);
  return result instanceof LimitReached ? leftOpen(result.limit, result.message) : result;
}

export function mapClaim({ left, right, assume }: Claim, image: (node: Node) => Node): Claim {
  return { left: image(left), right: image(right), assume: image(assume) };
}
