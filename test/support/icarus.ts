import { spawnSync } from 'node:child_process';
import { Folder, hasProgram } from './folder.js';

export const hasIcarus = hasProgram('iverilog');

/** Compiles and runs some Verilog texts. Throws if they do not compile. */
export function runIcarus(
  texts: readonly string[],
  flags: readonly string[] = [],
): { status: number | null; output: string } {
  const files = Object.fromEntries(texts.map((text, i) => [`source${i}.sv`, text]));
  const options = { cwd: new Folder(files).path, encoding: 'utf8' } as const;
  const compiled = spawnSync('iverilog', ['-g2012', ...flags, '-o', 'run', ...Object.keys(files)], options);
  if (compiled.status !== 0) throw new Error(`${compiled.stderr}\n${texts.at(-1)}`);
  const { status, stdout } = spawnSync('vvp', ['-n', 'run'], options);
  return { status, output: stdout };
}
