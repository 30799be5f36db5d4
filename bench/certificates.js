// How many proofs are certified, and at what cost in processor time.
//   node bench/certificates.js [--timeout SECONDS] [--threads N] FOLDER...
// A folder holds pairs with headers as in examples/, files of identities, or AIGER files of n × n multipliers.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { caseArguments } from './case-arguments.js';
import { geometricMean } from './peers/tables.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
/** Loaded before polyeq, it tells the processor time of all threads. */
const STOPWATCH = `process.on('exit', () => { const { user, system } = process.cpuUsage(); console.error('cpu', (user + system) / 1e6); })`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { timeout: { type: 'string', default: '60' }, threads: { type: 'string' } },
});
const threads = values.threads === undefined ? [] : ['--threads', values.threads];
const scratch = mkdtempSync(join(tmpdir(), 'polyeq-certificates-'));
const certificate = join(scratch, 'proof.cert');

function polyeq(...args) {
  const command = ['--import', `data:text/javascript,${STOPWATCH}`, CLI, ...args, '--timeout', values.timeout];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  return { status, seconds: Number([...stderr.matchAll(/^cpu (.*)$/gm)].at(-1)?.[1]) };
}

/** Undefined for a case that is not expected to be equivalent. */
function argumentsFor(file) {
  const text = readFileSync(file, 'latin1');
  if (file.endsWith('.aig')) {
    const width = Number(text.split(' ', 3)[2]) / 2;
    const spec = join(scratch, 'spec.sv');
    writeFileSync(
      spec,
      `module spec(input [${width - 1}:0] a, b, output [${2 * width - 1}:0] y); assign y = a * b; endmodule`,
    );
    return ['check', spec, file, '--by-position', ...threads];
  }
  const header = (key) => new RegExp(`^// ${key}: (.*)$`, 'm').exec(text)?.[1].trim();
  if (header('expect') !== 'equivalent') return undefined;
  if (file.endsWith('.eq')) return ['prove', file];
  return ['check', ...caseArguments(file, header), ...threads];
}

function filesOf(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => /\.(sv|eq)$/.test(name))
    .sort()
    .map((name) => join(path, name));
}

const folders = new Map();
for (const file of positionals.flatMap(filesOf)) {
  const args = argumentsFor(file);
  if (args === undefined) continue;
  const plain = polyeq(...args);
  const written = plain.status === 0 ? polyeq(...args, '--certificate', certificate) : undefined;
  const checked = written?.status === 0 ? polyeq('verify', certificate) : undefined;
  if (checked !== undefined && ![0, 3].includes(checked.status))
    throw new Error(`verify exits ${checked.status} for ${file}`);
  const folder = basename(dirname(file));
  folders.set(folder, [...(folders.get(folder) ?? []), { plain, written, checked }]);
  const outcome =
    plain.status !== 0 ? 'unproved' : checked?.status === 0 ? 'certified' : `unchecked (${written.status})`;
  const times = [plain, written, checked].map((run) => run?.seconds.toFixed(2) ?? '-');
  console.error(`${folder}/${basename(file)}: ${outcome}, ${times.join(' ')} s`);
}
rmSync(scratch, { recursive: true });

console.log('| Folder | Equivalent | Proved | Certified | Proving, with against without | Checking against proving |');
console.log('|---|--:|--:|--:|--:|--:|');
for (const [folder, runs] of [...folders, ['All', [...folders.values()].flat()]]) {
  const certified = runs.filter(({ checked }) => checked?.status === 0);
  const ratios = ['written', 'checked'].map((step) => certified.map((run) => run[step].seconds / run.plain.seconds));
  const counts = [runs, runs.filter(({ plain }) => plain.status === 0), certified].map(({ length }) => length);
  console.log(
    `| ${[folder, ...counts, ...ratios.map((each) => (each.length > 0 ? geometricMean(each).toFixed(2) : ''))].join(' | ')} |`,
  );
}
