import { totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { entryPoint } from './entry-points.js';
import { describeFault, isFinal, residentMegabytes, type Job, type Report, type Runner } from './protocol.js';

const STACK_MEGABYTES = 256;
const WATCH_INTERVAL = 25;

/**
 * A worker thread. When V8 meets a heap limit it often aborts the whole process, and that limit does not count typed
 * arrays or Z3. So the heap may grow freely, and this thread watches the resident size of the process instead.
 */
export class ThreadRunner implements Runner {
  alive = true;
  private listener?: (report: Report) => void;
  private watch?: NodeJS.Timeout;
  private readonly worker = new Worker(entryPoint('worker'), {
    execArgv: [],
    resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxOldGenerationSizeMb: (2 * totalmem()) / 2 ** 20 },
    // Nothing that a solver prints may reach the user's output.
    stdout: true,
    stderr: true,
  });

  constructor() {
    this.worker
      .on('message', (report: Report) => this.hear(report))
      .on('error', (error: NodeJS.ErrnoException) => {
        const noMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
        this.hear(noMemory ? { kind: 'out-of-memory' } : { kind: 'crashed', message: describeFault(error) });
      })
      .on('exit', (code) => this.hear({ kind: 'crashed', message: `the worker ended with code ${code}` }))
      .unref();
  }

  start(job: Job, listener: (report: Report) => void): void {
    this.listener = listener;
    this.worker.postMessage(job);
    this.watch = setInterval(() => {
      if (residentMegabytes() > job.megabytes) this.hear({ kind: 'out-of-memory' });
    }, WATCH_INTERVAL).unref();
  }

  end(): void {
    this.alive = false;
    this.listener = undefined;
    clearInterval(this.watch);
    void this.worker.terminate();
  }

  private hear(report: Report): void {
    const { listener } = this;
    if (isFinal(report)) {
      this.listener = undefined;
      clearInterval(this.watch);
    }
    if (report.kind === 'out-of-memory' || report.kind === 'crashed') this.end();
    listener?.(report);
  }
}
