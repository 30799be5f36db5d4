// The entry of the worker thread.
import { setFlagsFromString } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { Budget } from '../../base/budget.js';
import { InputError } from '../../base/diagnostic.js';
import { disk } from '../../base/files/file-system.js';
import type { HelperJob } from '../../prove/waterfall/threads.js';
import type { TaskContext } from '../context.js';
import { TASKS, type TaskName } from '../tasks.js';
import { describeFault, residentMegabytes, type Job, type Report } from './protocol.js';
import type { Read } from './recording.js';

const PROGRESS_INTERVAL = 100;

/** What V8 and the WebAssembly runtime say when an allocation fails or a collection is at its largest. */
const NO_MEMORY =
  /out of memory|\bOOM\b|allocation failed|maximum size exceeded|invalid (typed )?array length|BigInt (size exceeded|too big)|invalid string length/i;

function send(report: Report): void {
  parentPort!.postMessage(report);
}

async function work({ task, options, deadline, recordReads }: Job): Promise<Report> {
  const reads: Read[] = [];
  let last = { stage: '', time: 0 };
  try {
    const run = await TASKS[task as TaskName]();
    const context: TaskContext<unknown> = {
      budget: Budget.seconds((deadline - Date.now()) / 1000),
      fileSystem: recordReads ? (await import('./recording.js')).recording(disk, reads) : disk,
      sofar: (result) => send({ kind: 'sofar', result }),
      progress(progress) {
        if (progress.stage === last.stage && performance.now() < last.time + PROGRESS_INTERVAL) return;
        last = { stage: progress.stage, time: performance.now() };
        send({ kind: 'progress', progress });
      },
    };
    tuneForShortRuns();
    return { kind: 'finished', result: await run(options as never, context), reads, megabytes: residentMegabytes() };
  } catch (error) {
    if (error instanceof InputError)
      return { kind: 'refused', error: error.diagnostic, megabytes: residentMegabytes() };
    return error instanceof Error && NO_MEMORY.test(error.message)
      ? { kind: 'out-of-memory' }
      : { kind: 'crashed', message: describeFault(error) };
  }
}

/**
 * Most checks end within a second. With less inlining and peeling V8 optimises their loops in time, which saves a fifth.
 * After a change of flags V8 rejects all stored bytecode, Node's own too, so this waits until the task is loaded.
 */
function tuneForShortRuns(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=80');
  setFlagsFromString('--no-turbo-loop-peeling');
}

if ((workerData as { isHelper: boolean }).isHelper) {
  const helper = import('../../prove/waterfall/helper.js');
  parentPort!.on('message', (job: HelperJob) => void helper.then(({ help }) => help(job)));
} else {
  parentPort!.on('message', (job: Job) => void work(job).then(send));
}
