import { fork } from 'node:child_process';
import type { Socket } from 'node:net';
import { entryPoint } from '../../base/threads.js';
import { describeFault, isFinal, type Job, type Report, type Runner } from './protocol.js';

/** A child process: whatever happens to it, the caller lives on. */
export class ProcessRunner implements Runner {
  alive = true;
  private listener?: (report: Report) => void;
  private sawNoMemory = false;
  private readonly child = fork(entryPoint('process'), [], {
    execArgv: [],
    // Node reads these certificates as it starts, which can double that time, and nothing here uses the network.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });

  constructor() {
    const { child } = this;
    child.stderr?.on(
      'data',
      (text: Buffer) => (this.sawNoMemory ||= /out of memory|invalid size error/i.test(text.toString())),
    );
    child
      .on('message', (report: Report) => this.hear(report))
      .on('error', (error) => this.hear({ kind: 'crashed', message: describeFault(error) }))
      .on('close', (code, signal) => {
        // SIGKILL from outside is what a kernel or a batch system sends when memory is short.
        const noMemory = this.sawNoMemory || signal === 'SIGKILL';
        const message = `the worker process ended with ${signal ?? `code ${code}`}`;
        this.hear(noMemory ? { kind: 'out-of-memory' } : { kind: 'crashed', message });
      })
      .unref();
    child.channel?.unref();
    (child.stderr as Socket | null)?.unref();
  }

  start(job: Job, listener: (report: Report) => void): void {
    this.listener = listener;
    this.child.send(job);
  }

  end(): void {
    this.alive = false;
    this.listener = undefined;
    this.child.kill('SIGKILL');
  }

  private hear(report: Report): void {
    const { listener } = this;
    if (isFinal(report)) this.listener = undefined;
    if (report.kind === 'out-of-memory' || report.kind === 'crashed') this.end();
    listener?.(report);
  }
}
