import { limitMessage, LIMITS, type Limit } from '../../base/limits.js';

/** A place in the source: the index of a token. */
export type At = number;

/** A diagnostic that has not been given its file and line yet. */
export interface SourceDiagnostic {
  code: string;
  message: string;
  at: At;
  /** The variable that keeps its value, where that is the fault. */
  kept?: string;
}

/** Thrown inside the front end; it leaves as an `InputError`. */
export class SourceError extends Error {
  /** An error is recoverable if leaving the construct out can only spoil the value that it computes. */
  constructor(
    readonly problem: SourceDiagnostic,
    readonly isRecoverable = false,
  ) {
    super(problem.message);
  }
}

export function fail(code: string, message: string, at: At): never {
  throw new SourceError({ code, message, at });
}

export function unsupported(what: string, at: At): never {
  throw new SourceError({ code: 'unsupported', message: `${what} is not supported`, at }, true);
}

/** For what may write variables that cannot be told. */
export function refuse(what: string, at: At): never {
  fail('unsupported', `${what} is not supported`, at);
}

export function checkLimit(limit: Limit, count: number, at: At): void {
  if (count > LIMITS[limit].most) fail('limit-exceeded', limitMessage(limit), at);
}

/** Runs `work`, and hands a construct that is legal but not supported to `recover`. */
export function unlessUnsupported<T>(work: () => T, recover: (problem: SourceDiagnostic) => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SourceError && error.isRecoverable) return recover(error.problem);
    throw error;
  }
}

/** Chains without brackets, such as `a + b + …` or `else if`, nest as deep as they are long. */
export function guardStack<T>(at: At, work: () => T, limit: Limit = 'nesting'): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError && error.message.includes('call stack')) checkLimit(limit, Infinity, at);
    throw error;
  }
}
