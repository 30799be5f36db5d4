// Options that decide whether an answer is found, and never which. They are no part of the cache key.
import { totalmem } from 'node:os';
import { positiveNumber } from './kinds.js';
import type { Given, Table } from './option.js';

const DEFAULT_TIMEOUT = 60;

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
} satisfies Table;

export type Limits = Given<typeof LIMIT_OPTIONS>;

/** Half of what the machine, or the container, has. */
export function defaultMegabytes(): number {
  return Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 21);
}
