/** Thrown when work meets a limit. The message says which, for a person. */
export class LimitReached extends Error {
  constructor(
    message: string,
    readonly limit: 'time' | 'size' = 'size',
  ) {
    super(message);
  }
}

const CLOCK_INTERVAL = 4096;

/** A bound on time, and on work in units of the spender's choosing. */
export class Budget {
  private untilClock = CLOCK_INTERVAL;

  /** `deadline` is on the scale of `performance.now()`; `tick` is called whenever the clock is read. */
  constructor(
    readonly deadline = Infinity,
    private work = Infinity,
    private readonly tick?: () => void,
  ) {}

  static seconds(seconds: number, tick?: () => void): Budget {
    return new Budget(performance.now() + 1000 * seconds, Infinity, tick);
  }

  get secondsLeft(): number {
    return Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  /** A budget for part of the job: at most this fraction of the time that is left, and at most `seconds`. */
  share(fraction: number, seconds = Infinity): Budget {
    return new Budget(performance.now() + 1000 * Math.min(seconds, fraction * this.secondsLeft), Infinity, this.tick);
  }

  /** The same deadline, with a limit on work. */
  withWork(work: number): Budget {
    return new Budget(this.deadline, work, this.tick);
  }

  /** The same deadline, and an earlier end once `isOver` says so. */
  until(isOver: () => boolean): Budget {
    return new Budget(this.deadline, Infinity, () => {
      this.tick?.();
      if (isOver()) throw new LimitReached('its share of the time ran out', 'time');
    });
  }

  /** Whether it has ended before its deadline. */
  isCancelled(): boolean {
    return withinLimits(() => this.tick?.()) instanceof LimitReached;
  }

  isOutOfTime(): boolean {
    return withinLimits(() => this.checkClock()) instanceof LimitReached;
  }

  spend(work: number): void {
    if ((this.work -= work) < 0) throw new LimitReached('the expansion grew too large');
    if ((this.untilClock -= work) <= 0) this.checkClock();
  }

  checkClock(): void {
    this.untilClock = CLOCK_INTERVAL;
    this.tick?.();
    if (performance.now() > this.deadline) throw new LimitReached('its share of the time ran out', 'time');
  }
}

/** The result of `work`, or the limit that it met. */
export function withinLimits<T>(work: () => T): T | LimitReached {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitReached) return error;
    throw error;
  }
}
