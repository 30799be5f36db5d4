// Hints about ports and instances. They need no source line to say much, so they serve netlists too.
import { LimitReached, withinLimits, type Budget } from '../../base/budget.js';
import type { Hint } from '../../base/result/check.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { FailingObligation } from '../explain/failing-obligation.js';
import { reversalHints } from './bit-order.js';
import { instanceHints } from './instance.js';
import { samplesOf } from './samples.js';

/** None if the difference is of another kind, or if the budget ends first. */
export function netlistHints(failure: FailingObligation, counterexample: Assignment, budget: Budget): Hint[] {
  const samples = samplesOf(failure, counterexample, budget.share(1 / 4));
  for (const find of [reversalHints, instanceHints]) {
    const hints = withinLimits(() => find(samples, budget));
    if (!(hints instanceof LimitReached) && hints.length > 0) return hints;
  }
  return [];
}
