import type { RunResult } from '../base/result/run.js';
import type { RunOptions } from '../project/run.js';

/** Runs all the checks of a project, in parallel and each isolated from the others. */
export async function run(options: RunOptions = {}): Promise<RunResult> {
  const { runProject } = await import('../project/run.js');
  return runProject(options);
}
