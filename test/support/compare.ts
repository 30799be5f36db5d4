import { InputError } from '../../src/base/diagnostic.js';
import type { Comparison, ErrorResult } from '../../src/base/result/check.js';
import { checkTask } from '../../src/task/check.js';
import type { CheckOptions } from '../../src/task/options/commands.js';
import { taskContext } from './in-process.js';

export type Compared = Partial<Omit<Comparison, 'verdict'>> & Partial<Pick<ErrorResult, 'error'>> & { verdict: string };

/** A check in the test's own thread, which saves starting a process. */
export async function compare(options: CheckOptions): Promise<Compared> {
  try {
    return await checkTask(options, taskContext(options.timeout));
  } catch (error) {
    if (error instanceof InputError) return { verdict: 'error', error: error.diagnostic };
    throw error;
  }
}

/** Each text is what follows the name of a module: its ports and its body. */
export function compareModules(spec: string, impl: string, options: CheckOptions = {}): Promise<Compared> {
  return compare({
    spec: { text: `module spec ${spec}\nendmodule\n` },
    impl: { text: `module impl ${impl}\nendmodule\n` },
    ...options,
  });
}
