// The messages between a caller and the thread or process that works for it.
import type { Diagnostic } from '../../base/diagnostic.js';
import type { Progress } from '../../base/result/steps.js';
import type { Read } from './recording.js';

export interface Job {
  task: string;
  options: unknown;
  /** On the scale of `Date.now()`. */
  deadline: number;
  megabytes: number;
  /** The folder that relative paths start from. */
  folder: string;
  /** Whether to say what was read from the disk. */
  recordReads: boolean;
}

/** `megabytes` is what the runner still holds. */
export type Report =
  | { kind: 'progress'; progress: Progress }
  | { kind: 'sofar'; result: unknown }
  | { kind: 'finished'; result: unknown; reads: Read[]; megabytes: number }
  | { kind: 'refused'; error: Diagnostic; megabytes: number }
  /** After either of these the runner takes no more jobs. */
  | { kind: 'out-of-memory' }
  | { kind: 'crashed'; message: string };

/** Does one job at a time, away from the caller's thread. It never keeps the caller's process alive. */
export interface Runner {
  readonly alive: boolean;
  start(job: Job, listener: (report: Report) => void): void;
  /** Ends it at once, whatever it is doing. */
  end(): void;
}

export function residentMegabytes(): number {
  return process.memoryUsage.rss() / 2 ** 20;
}

export function isFinal({ kind }: Report): boolean {
  return kind !== 'progress' && kind !== 'sofar';
}

export function describeFault(error: unknown): string {
  return error instanceof Error ? (process.env.POLYEQ_DEBUG && error.stack) || error.message : String(error);
}
