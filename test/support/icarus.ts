import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const hasIcarus = spawnSync('iverilog', ['-V']).status === 0;

/** Compiles and runs some Verilog texts. Throws if they do not compile. */
export function runIcarus(texts: readonly string[], flags: readonly string[] = []): { status: number | null; output: string } {
  const folder = mkdtempSync(join(tmpdir(), 'polyeq-'));
  try {
    const files = texts.map((_, i) => join(folder, `source${i}.sv`));
    texts.forEach((text, i) => writeFileSync(files[i], text));
    const compiled = spawnSync('iverilog', ['-g2012', ...flags, '-o', join(folder, 'run'), ...files], { encoding: 'utf8' });
    if (compiled.status !== 0) throw new Error(`${compiled.stderr}\n${texts.at(-1)}`);
    const { status, stdout } = spawnSync('vvp', ['-n', join(folder, 'run')], { encoding: 'utf8' });
    return { status, output: stdout };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
