import { LimitReached, type Budget } from '../../base/budget.js';

/** Work that meets a limit has found nothing. */
export async function unlessOutOfTime<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof LimitReached) return undefined;
    throw error;
  }
}

/** With more time than this left, a courtesy may take longer in proportion. */
const USUAL_SECONDS = 60;

/** For work that only makes an answer more useful: so many seconds, and no more than half of what is left. */
export function courtesy(budget: Budget, seconds: number): Budget {
  return budget.share(0.5, seconds * Math.max(1, budget.secondsLeft / USUAL_SECONDS));
}
