import { InputError, orInputError, type Diagnostic } from '../../base/diagnostic.js';
import type { Progress } from '../../base/result/steps.js';
import { LIMIT_OPTIONS, type Limits } from '../options/limits.js';
import { resolveOptions } from '../options/option.js';
import type { OptionsOf, ResultOf, TaskName } from '../tasks.js';
import { acquire, release } from './pool.js';
import { describeFault, type Report } from './protocol.js';
import type { Read } from './recording.js';

/** Stages stop by themselves at the deadline; this is their time to say what they left. */
const GRACE_MILLISECONDS = 600;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Options that are not data. */
export interface Controls {
  /** Ends the work at once; the call then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface Supervision extends Controls {
  /** The folder that relative paths start from, where that is not the current one. Only a child process can honour it. */
  folder?: string;
  /** Hears all that a finished task read from the disk. */
  onReads?(reads: Read[]): void;
}

export type Ending<Result> = { seconds: number } & (
  | { kind: 'finished'; result: Result }
  | { kind: 'failed'; error: Diagnostic; sofar?: Result }
  | { kind: 'stopped'; limit: 'time' | 'memory'; sofar?: Result; progress?: Progress }
);

/** Runs a task in isolation, under hard limits. It rejects only if the signal aborts. */
export async function supervise<Name extends TaskName>(
  task: Name,
  options: OptionsOf<Name> & Limits,
  supervision: Supervision = {},
): Promise<Ending<ResultOf<Name>>> {
  type Result = ResultOf<Name>;
  const { signal, onProgress, onReads, folder = process.cwd() } = supervision;
  const started = Date.now();
  signal?.throwIfAborted();
  const limits = orInputError(() => resolveOptions(LIMIT_OPTIONS, options));
  if (limits instanceof InputError) return { kind: 'failed', error: limits.diagnostic, seconds: 0 };
  const { timeout, memory } = limits;

  const runner = await acquire(memory, folder);
  return new Promise((resolve, reject) => {
    let sofar: Result | undefined;
    let progress: Progress | undefined;
    // A runner that says what it holds is at rest, and can be used again.
    const finish = (megabytes?: number): number => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      if (megabytes !== undefined) release(runner, megabytes);
      else runner.end();
      return (Date.now() - started) / 1000;
    };
    const abort = (): void => {
      finish();
      reject(signal!.reason as Error);
    };
    const stop = (limit: 'time' | 'memory'): void =>
      resolve({ kind: 'stopped', limit, sofar, progress, seconds: finish() });
    const fail = (error: Diagnostic, megabytes?: number): void =>
      resolve({ kind: 'failed', error, sofar, seconds: finish(megabytes) });
    const hear = (report: Report): void => {
      switch (report.kind) {
        case 'progress':
          progress = report.progress;
          return onProgress?.(progress);
        case 'sofar':
          return void (sofar = report.result as Result);
        case 'refused':
          return fail(report.error, report.megabytes);
        case 'crashed':
          return fail(internalError(report.message));
        case 'out-of-memory':
          return stop('memory');
        case 'finished':
          onReads?.(report.reads);
          return resolve({ kind: 'finished', result: report.result as Result, seconds: finish(report.megabytes) });
      }
    };
    const timer = setTimeout(stop, Math.min(1000 * timeout + GRACE_MILLISECONDS, LONGEST_TIMER), 'time');
    if (signal?.aborted) return abort();
    signal?.addEventListener('abort', abort);
    try {
      const deadline = started + 1000 * timeout;
      runner.start({ task, options, deadline, megabytes: memory, folder, recordReads: onReads !== undefined }, hear);
    } catch (error) {
      fail({ code: 'usage', message: `options must be plain data: ${describeFault(error)}` });
    }
  });
}

export function internalError(cause: string): Diagnostic {
  return { code: 'internal-error', message: `a fault in polyeq, not in the design: ${cause}` };
}
