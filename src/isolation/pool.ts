// Runners that wait for a next job, since a warm one is several times faster than a new one.
import type { Runner } from './protocol.js';
import { ThreadRunner } from './thread.js';

const IDLE_MILLISECONDS = 2000;
const idle = new Map<Runner, NodeJS.Timeout>();

/**
 * Starts a thread for the next job, in place of the child process that it would get. A thread starts sooner, but shares
 * its fate and its memory with the caller, so this is for a process that exists for that one job.
 */
export function startThread(): void {
  // Such a flag overrides the thread's own heap limit, and reaching it would abort this process.
  const heapIsLimited = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].some((flag) => /max[-_](old[-_]space|heap)[-_]size/.test(flag));
  if (!heapIsLimited) release(new ThreadRunner());
}

export async function acquire(): Promise<Runner> {
  for (const [runner, timer] of idle) {
    clearTimeout(timer);
    idle.delete(runner);
    if (runner.alive) return runner;
  }
  const { ProcessRunner } = await import('./process.js');
  return new ProcessRunner();
}

export function release(runner: Runner): void {
  const retire = (): void => {
    idle.delete(runner);
    runner.end();
  };
  idle.set(runner, setTimeout(retire, IDLE_MILLISECONDS).unref());
}
