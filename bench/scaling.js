// How time and memory grow with each kind of job, and what it costs to pass each limit. Build first.
//   node bench/scaling.js [PATTERN]    only the jobs and limits whose names match
//   SCALE=3 node bench/scaling.js      every job at three times its sizes
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadBundle } from './bundle.js';
import { JOBS, top } from './scaling/jobs.js';
import { PAST_LIMITS } from './scaling/past-limits.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const RECORDER = fileURLToPath(new URL('scaling/usage.cjs', import.meta.url));
const FACTOR = 10;
const SCALE = Number(process.env.SCALE ?? 1);

function commandFor(names) {
  const [file] = names;
  if (file === 'polyeq.json') return ['run', '--jobs', '1'];
  if (file.endsWith('.smt2')) return ['solve', file];
  return file.endsWith('.eq') ? ['prove', file] : ['check', file, names.includes('bug.sv') ? 'bug.sv' : file];
}

/** Runs polyeq on some files, and adds up what its processes used. */
function measure(files, options = []) {
  const folder = mkdtempSync(join(tmpdir(), 'polyeq-scaling-'));
  const usage = join(folder, 'usage');
  try {
    mkdirSync(usage);
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [CLI, ...commandFor(Object.keys(files)), ...options],
      {
        cwd: folder,
        env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(RECORDER)}`, USAGE_FOLDER: usage },
        encoding: 'utf8',
        maxBuffer: Infinity,
      },
    );
    const used = readdirSync(usage)
      .filter((name) => name.endsWith('.json'))
      .map((name) => JSON.parse(readFileSync(join(usage, name), 'utf8')));
    const total = (key) => used.reduce((sum, each) => sum + each[key], 0);
    return { status, output: stdout + stderr, seconds: total('seconds'), megabytes: total('megabytes') };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

function complain(name, { status, output }) {
  console.error(`${name}: exit ${status}: ${output.slice(0, 300)}`);
  process.exitCode = 1;
}

function printGrowth(jobs) {
  const idle = measure(top('assign y = a;'));
  console.log(
    `Start-up takes ${idle.seconds.toFixed(2)} s and ${idle.megabytes.toFixed(0)} MB, which the ratios leave out.\n`,
  );
  console.log(
    '| Job | n | s at n | s at 10n | Ratio | MB at n | MB at 10n | Ratio |\n|---|--:|--:|--:|--:|--:|--:|--:|',
  );
  for (const [name, { n: size, make, options }] of jobs) {
    const n = Math.round(size * SCALE);
    const [usual, large] = [n, FACTOR * n].map((count) => measure(make(count), options));
    const growth = (key, digits) => [
      usual[key].toFixed(digits),
      large[key].toFixed(digits),
      ((large[key] - idle[key]) / (usual[key] - idle[key])).toFixed(1),
    ];
    row(name, n.toLocaleString('en-US'), ...growth('seconds', 2), ...growth('megabytes', 0));
    for (const run of [usual, large]) if (run.status !== (/bug|false/.test(name) ? 1 : 0)) complain(name, run);
  }
}

function printLimits(limits) {
  console.log('\n| Limit | s | MB |\n|---|--:|--:|');
  for (const [name, { most }] of limits) {
    const run = measure(PAST_LIMITS[name](most));
    row(`\`${name}\``, run.seconds.toFixed(1), run.megabytes.toFixed(0));
    if (run.status !== 2 || !run.output.includes(`'${name}'`)) complain(name, run);
  }
}

const pattern = new RegExp(process.argv[2] ?? '');
const chosen = (table) => Object.entries(table).filter(([name]) => pattern.test(name));
const { LIMITS } = await loadBundle('src/base/limits.ts');
printGrowth(chosen(JOBS));
printLimits(chosen(LIMITS));
