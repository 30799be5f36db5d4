// Runs programs one after another within one limit on CPU time. It needs GNU time, and prlimit of util-linux.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** On a busy machine the kernel ends a program well before GNU time has counted that much. */
const MARGIN = 1.2;

export class Stopwatch {
  seconds = 0;
  megabytes = 0;

  constructor(folder, limit) {
    Object.assign(this, { folder, limit });
  }

  /** What the program printed, or nothing if the limit is passed. */
  run(program, ...args) {
    if (this.seconds >= this.limit) return '';
    const usage = join(this.folder, 'usage');
    const limited = ['prlimit', `--cpu=${Math.ceil(MARGIN * (this.limit - this.seconds))}`, program, ...args];
    const { stdout, error } = spawnSync('time', ['-f', '%U %S %M', '-o', usage, ...limited], {
      cwd: this.folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    });
    if (error) throw error;
    const [user, system, kilobytes] = readFileSync(usage, 'utf8').trim().split('\n').at(-1).split(' ').map(Number);
    this.seconds += user + system;
    this.megabytes = Math.max(this.megabytes, kilobytes / 1024);
    return this.seconds > this.limit ? '' : stdout;
  }
}
