import { createRequire } from 'node:module';
import { totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';

const STACK_MEGABYTES = 256;

/** A built file that runs by itself; package.json says where it is. */
export function entryPoint(name: 'worker' | 'process'): string {
  return createRequire(import.meta.url).resolve(`#${name}`);
}

/**
 * When V8 meets a heap limit it often aborts the whole process, and that limit does not count typed arrays or Z3.
 * So the heap may grow freely, and the main thread watches the resident size of the process instead.
 */
export function newWorker(workerData: { isHelper: boolean }): Worker {
  return new Worker(entryPoint('worker'), {
    workerData,
    execArgv: [],
    resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxOldGenerationSizeMb: (2 * totalmem()) / 2 ** 20 },
    // Nothing that a solver prints may reach the user's output.
    stdout: true,
    stderr: true,
  });
}
