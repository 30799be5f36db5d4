// The worker's tasks, run in the test's own thread.
import { Budget } from '../../src/base/budget.js';
import { disk } from '../../src/base/files/file-system.js';
import type { Comparison } from '../../src/base/result/check.js';
import { checkTask, miterOf } from '../../src/task/check.js';
import type { TaskContext } from '../../src/task/context.js';
import { readPair } from '../../src/task/input/read-pair.js';
import { checkRequest, type CheckOptions } from '../../src/task/options/commands.js';

/** So long that only the limits on work end a search for hints, on any machine. */
const AMPLE_SECONDS = 1200;

export function taskContext(seconds = 60): TaskContext<unknown> {
  return { budget: Budget.seconds(seconds), fileSystem: disk, progress: () => undefined, sofar: () => undefined };
}

/** Two modules with the same ports. The body of spec starts on line 2, and that of impl two lines after it ends. */
export function pairText(ports: string, spec: string, impl: string): string {
  return `module spec(${ports});\n${spec}\nendmodule module impl(${ports});\n${impl}\nendmodule\n`;
}

export async function checkText(text: string, options: CheckOptions = {}): Promise<Comparison> {
  return { ...(await checkTask({ spec: { text }, ...options }, taskContext(AMPLE_SECONDS))), seconds: 0.25 };
}

export async function readMiter(options: CheckOptions) {
  const { sources, claim } = checkRequest(options);
  return miterOf(await readPair(sources, disk), claim);
}
