// A temporary folder in which a test acts as a user.
import { execFile, execFileSync, spawnSync, type ChildProcess } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');

/** What the machine that runs the tests must not decide for them. */
const NEUTRAL = {
  GITHUB_ACTIONS: undefined,
  GITHUB_WORKSPACE: undefined,
  GITHUB_STEP_SUMMARY: undefined,
  FORCE_COLOR: undefined,
  NO_COLOR: undefined,
  NODE_EXTRA_CA_CERTS: undefined,
};

export interface Finished {
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

export function hasProgram(name: string): boolean {
  return spawnSync(name, ['--help']).error === undefined;
}

export class Folder {
  readonly path = realpathSync(mkdtempSync(join(tmpdir(), 'polyeq test ')));

  constructor(files: Record<string, string | object> = {}) {
    onTestFinished(() => rmSync(this.path, { recursive: true, force: true }));
    this.write(files);
  }

  /** An object is written as JSON. */
  write(files: Record<string, string | object>): this {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.at(name)), { recursive: true });
      writeFileSync(this.at(name), typeof content === 'string' ? content : JSON.stringify(content, undefined, 2));
    }
    return this;
  }

  at(name: string): string {
    return join(this.path, name);
  }

  read(name: string): string {
    return readFileSync(this.at(name), 'utf8');
  }

  start(
    command: string,
    args: string[],
    env: NodeJS.ProcessEnv = {},
  ): { child: ChildProcess; finished: Promise<Finished> } {
    let child!: ChildProcess;
    const finished = new Promise<Finished>((resolve) => {
      child = execFile(
        command,
        args,
        { cwd: this.path, env: { ...process.env, ...NEUTRAL, ...env }, maxBuffer: 2 ** 28 },
        (_, stdout, stderr) => {
          resolve({ status: child.exitCode, signal: child.signalCode, stdout, stderr });
        },
      );
    });
    return { child, finished };
  }

  polyeq(args: string[], env?: NodeJS.ProcessEnv): Promise<Finished> {
    return this.start(process.execPath, [CLI, ...args], env).finished;
  }

  git(...args: string[]): string {
    const settings = [
      'user.name=test',
      'user.email=test@localhost',
      'commit.gpgsign=false',
      'init.defaultBranch=main',
      'protocol.file.allow=always',
    ];
    return execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
      cwd: this.path,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  }

  commit(): this {
    this.git('init', '--quiet');
    this.git('add', '--all');
    this.git('commit', '--quiet', '--message', 'A version');
    return this;
  }
}
