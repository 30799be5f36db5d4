import { LimitReached, withinLimits } from '../../base/budget.js';

/** The result of `work`, or the limit on size that it met. The end of the time is passed on, since a later turn goes on from there. */
export function withinSize<T>(work: () => T): T | LimitReached {
  const result = withinLimits(work);
  if (result instanceof LimitReached && result.limit === 'time') throw result;
  return result;
}
