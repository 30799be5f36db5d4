// Times `polyeq run` on 200 word-level checks, with an empty cache and with a full one. Build first.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const RUNS = 3;
const WIDTHS = Array.from({ length: 50 }, (_, i) => 15 + i);
const PAIRS = {
  squares: ['a * a - b * b', '(a + b) * (a - b)'],
  complex: ['a * c - b * d', 'c * (a + b) - b * (c + d)'],
  horner: ['a * d * d + b * d + c', '(a * d + b) * d + c'],
  shared: ['s ? a * b + c : a * d - c', 'a * (s ? b : d) + (s ? c : -c)'],
};

function design(name, expression) {
  return `module ${name} #(parameter W = 8) (input s, input signed [W-1:0] a, b, c, d, output signed [2*W:0] y);\n  assign y = ${expression};\nendmodule\n`;
}

function secondsOfRun(folder) {
  const started = performance.now();
  const { status, stdout } = spawnSync(process.execPath, [CLI, 'run'], { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(`the run exited with ${status}:\n${stdout}`);
  return (performance.now() - started) / 1000;
}

const folder = mkdtempSync(join(tmpdir(), 'polyeq-gate-'));
try {
  for (const [name, [spec, impl]] of Object.entries(PAIRS))
    writeFileSync(join(folder, `${name}.sv`), design('spec', spec) + design('impl', impl));
  const checks = Object.keys(PAIRS).map((name) => ({ spec: `${name}.sv`, params: { W: WIDTHS } }));
  writeFileSync(join(folder, 'polyeq.json'), JSON.stringify({ checks }));
  const runs = Array.from({ length: RUNS }, () => {
    rmSync(join(folder, '.polyeq-cache'), { recursive: true, force: true });
    return { empty: secondsOfRun(folder), full: secondsOfRun(folder) };
  });
  console.log(`${checks.length * WIDTHS.length} checks on ${availableParallelism()} cores, the least of ${RUNS} runs`);
  for (const cache of ['empty', 'full'])
    console.log(`${cache} cache: ${Math.min(...runs.map((run) => run[cache])).toFixed(2)} s`);
} finally {
  rmSync(folder, { recursive: true });
}
