import { newWorker } from '../../base/threads.js';
import { describeFault, isFinal, residentMegabytes, type Job, type Report, type Runner } from './protocol.js';

const WATCH_INTERVAL = 25;

/** A worker thread, and a watch on the memory of the whole process. */
export class ThreadRunner implements Runner {
  alive = true;
  private listener?: (report: Report) => void;
  private watch?: NodeJS.Timeout;
  private readonly worker = newWorker({ isHelper: false });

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
