// What the options say of a unit with a start and a done.
import { InputError, usageError } from '../../base/diagnostic.js';

/** An operation is unrolled for so many cycles at most. */
export const MOST_CYCLES = 4096;

/** Cycles from start to done, both ends included. */
export interface Within {
  min: number;
  max: number;
}

export interface Protocol {
  start: string;
  done: string;
  within: Within;
  reset?: string;
  hold: readonly string[];
  gap: number;
  overlap: boolean;
}

export interface ProtocolOptions extends Partial<Protocol> {
  hold: readonly string[];
  overlap: boolean;
  latency?: number;
  afterFill: boolean;
}

/** Undefined if no option speaks of operations. Throws if they do not fit together. */
export function protocolOf(options: ProtocolOptions): Protocol | undefined {
  const { start, done, within, reset, hold, gap, overlap } = options;
  const isMeant = [start, done, within, gap].some((value) => value !== undefined) || hold.length > 0 || overlap;
  if (!isMeant) return undefined;
  if (start === undefined || done === undefined || within === undefined) {
    const missing = (['start', 'done', 'within'] as const).filter((name) => options[name] === undefined);
    throw usageError(`an operation needs --start, --done and --within; add --${missing.join(' and --')}`);
  }
  if (options.latency !== undefined) throw usageError('--latency cannot be used with --start; --within gives the time');
  if (options.afterFill) throw usageError('--after-fill is for two clocked designs, and cannot be used with --start');
  if (overlap && hold.includes('all'))
    throw usageError('--overlap cannot be used with --hold all: a held request leaves no way to make a second one');
  if (Math.max(within.max, gap ?? 0) > MOST_CYCLES)
    throw new InputError({ code: 'limit-exceeded', message: `--within and --gap can be at most ${MOST_CYCLES}` });
  return { start, done, within, reset, hold, gap: gap ?? 0, overlap };
}
