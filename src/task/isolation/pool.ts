// Runners that wait for a next job, since a warm one is several times faster than a new one.
import type { Runner } from './protocol.js';
import { ThreadRunner } from './thread.js';

const IDLE_MILLISECONDS = 2000;
const idle = new Map<Runner, { timer: NodeJS.Timeout; megabytes: number }>();

/**
 * Starts a thread for the next job, in place of the child process that it would get. A thread starts sooner, but shares
 * its fate and its memory with the caller, so this is for a process that exists for that one job.
 */
export function startThread(): void {
  // Such a flag overrides the thread's own heap limit, and reaching it would abort this process.
  const heapIsLimited = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].some((flag) =>
    /max[-_](old[-_]space|heap)[-_]size/.test(flag),
  );
  if (!heapIsLimited) release(new ThreadRunner(), 0);
}

/** A runner for a job that may take `limit` megabytes. What an earlier job left behind must not count much against it. */
export async function acquire(limit: number, folder = process.cwd()): Promise<Runner> {
  for (const [runner, { timer, megabytes }] of idle) {
    clearTimeout(timer);
    idle.delete(runner);
    // A thread cannot change its folder.
    const canWork = runner.alive && !(runner instanceof ThreadRunner && folder !== process.cwd());
    if (canWork && megabytes < limit / 2) return runner;
    runner.end();
  }
  const { ProcessRunner } = await import('./process.js');
  return new ProcessRunner();
}

export function release(runner: Runner, megabytes: number): void {
  const retire = (): void => {
    idle.delete(runner);
    runner.end();
  };
  idle.set(runner, { timer: setTimeout(retire, IDLE_MILLISECONDS).unref(), megabytes });
}
