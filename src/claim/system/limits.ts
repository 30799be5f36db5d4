import { LimitReached } from '../../base/budget.js';

/** Work that meets a limit has found nothing. */
export async function unlessOutOfTime<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof LimitReached) return undefined;
    throw error;
  }
}
