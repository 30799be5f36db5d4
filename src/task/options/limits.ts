// Options that decide whether an answer is found, and never which. They are no part of the cache key.
import { availableParallelism, totalmem } from 'node:os';
import { positiveNumber, wholeNumber, withDefault } from './kinds.js';
import type { Given, Table } from './option.js';

const DEFAULT_TIMEOUT = 60;

/** Most goals have no more than this many tactics that are worth a thread, and each thread holds a copy of the goal. */
const DEFAULT_THREADS = 4;

export const LIMIT_OPTIONS = {
  timeout: {
    kind: positiveNumber(() => DEFAULT_TIMEOUT),
    flag: '--timeout <seconds>',
    help: `wall time in seconds (default: ${DEFAULT_TIMEOUT})`,
  },
  memory: {
    kind: positiveNumber(defaultMegabytes),
    flag: '--memory <megabytes>',
    help: "memory in megabytes (default: half of the machine's)",
  },
  threads: {
    kind: withDefault(wholeNumber(1), () => Math.min(DEFAULT_THREADS, availableParallelism())),
    flag: '--threads <count>',
    help: `threads for a hard claim (default: one for each core, up to ${DEFAULT_THREADS})`,
  },
} satisfies Table;

export type Limits = Given<typeof LIMIT_OPTIONS>;

/** Half of what the machine, or the container, has. */
export function defaultMegabytes(): number {
  return Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 21);
}
