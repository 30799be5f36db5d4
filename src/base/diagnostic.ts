/** A place in a user's file. Lines and columns count from 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

/** Whether it is a file of the user's. Other text has a place too, in `--assume`, `<text>` or `@polyeq/…`. */
export function isFileName(file: string): boolean {
  return /^(?![-<]|@polyeq[/\\])./.test(file);
}

/** An error or a warning about a user's input. Tests pin `code` and the place, not the wording. */
export interface Diagnostic extends Partial<Location> {
  /** A stable kebab-case name, such as `undriven-net`. */
  code: string;
  message: string;
  /** The text of the line, for the caret. */
  sourceLine?: string;
}

/** Bad input or usage: exit code 2. Any other exception is a fault in polyeq. */
export class InputError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.name = 'InputError';
  }
}

export function usageError(message: string): InputError {
  return new InputError({ code: 'usage', message });
}

export function isSameLine(a: Partial<Location>, b: Partial<Location> | undefined): boolean {
  return a.file === b?.file && a.line === b?.line;
}

/** The result of `work`, or the bad input that stopped it. */
export function orInputError<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
