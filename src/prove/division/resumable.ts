// Long work as a generator, so that a turn can end in the middle of it.
import { LimitReached, withinLimits, type Budget } from '../../base/budget.js';

/** It pauses whenever it has something to report, or the budget has run out. */
export type Resumable<T> = Generator<void, T>;

/** Holds the budget of the current turn. */
export interface Clock {
  budget: Budget;
}

/** Does a piece of work again, after a pause, for as long as it runs out of time. Undefined if it is too large. */
export function* withPauses<T>(clock: Clock, piece: (budget: Budget) => T): Resumable<T | undefined> {
  for (;;) {
    const result = withinLimits(() => piece(clock.budget));
    if (!(result instanceof LimitReached)) return result;
    if (result.limit !== 'time') return undefined;
    yield;
  }
}
