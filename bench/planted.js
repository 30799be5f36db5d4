// Tests the tests: plants each unsound change in a scratch copy, and runs the provers' tests until one fails.
//   node bench/planted.js [NUMBER...]
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileGrammars } from '../scripts/grammars.js';
import { FAULTS } from './planted-faults.js';

const SUITES = [
  'graph',
  'read/aiger',
  'prove/algebra',
  'prove/netlist',
  'prove/sat',
  'prove/multiplier/relations',
  'prove/multiplier/unmapping',
  'prove/multiplier/soundness',
  'prove/waterfall',
  'prove/smt',
  'fuzz',
  'task/solve/solve',
  'read/liberty',
  'read/blif',
  'read/verilog/netlists',
  'prove/division',
  'prove/products',
  'prove/cases',
  'verify',
  'claim',
];

const NEEDED = ['src', 'test', 'examples', 'proofs', 'grammars', 'scripts', 'package.json'];

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'polyeq-planted-'));
compileGrammars();
for (const name of NEEDED) cpSync(join(root, name), join(scratch, name), { recursive: true });
symlinkSync(join(root, 'node_modules'), join(scratch, 'node_modules'));
cpSync(join(root, 'vitest.config.js'), join(scratch, 'usual.config.js'));
cpSync(join(root, 'bench/planted.config.js'), join(scratch, 'vitest.config.js'));
execFileSync(process.execPath, ['scripts/build.js'], { cwd: scratch });

/** For each test file, the seconds that it takes with nothing planted. */
const costs = {};
/** Neighbouring faults are mostly caught by one file, so that goes first. */
let lastCatcher;

function runTests(suites) {
  const options = ['run', '--bail=1', '--maxWorkers=1', '--reporter=json', '--outputFile=result.json'];
  rmSync(join(scratch, 'result.json'), { force: true });
  writeFileSync(join(scratch, 'costs.json'), JSON.stringify({ ...costs, [lastCatcher]: 0 }));
  spawnSync(
    process.execPath,
    [join(root, 'node_modules/vitest/vitest.mjs'), ...options, ...suites.map((suite) => `test/${suite}`)],
    { cwd: scratch },
  );
  return JSON.parse(readFileSync(join(scratch, 'result.json'), 'utf8')).testResults;
}

/** The name of the first test that fails, if one does. */
function firstFailure(suites) {
  const results = runTests(suites);
  for (const { name, startTime, endTime } of results) costs[name] ??= (endTime - startTime) / 1000;
  const file = results.find(({ status }) => status === 'failed');
  if (file === undefined) return undefined;
  if (file.message) throw new Error(`${file.name} does not load: ${file.message}`);
  lastCatcher = file.name;
  return file.assertionResults.find(({ status }) => status === 'failed')?.fullName;
}

function outcomeOf([file, text, replacement]) {
  const path = join(scratch, 'src', file);
  const source = readFileSync(path, 'utf8');
  if (source.split(text).length !== 2) return 'STALE: the text does not stand there once';
  writeFileSync(
    path,
    source.replace(text, () => replacement),
  );
  const own = SUITES.filter((suite) => file.startsWith(suite.split('/', 2).join('/')));
  const failure =
    (own.length > 0 ? firstFailure(own) : undefined) ??
    firstFailure(['fuzz']) ??
    firstFailure(SUITES.filter((suite) => suite !== 'fuzz' && !own.includes(suite)));
  writeFileSync(path, source);
  return failure === undefined ? 'MISSED' : `caught by "${failure}"`;
}

const unplanted = firstFailure(SUITES);
if (unplanted !== undefined) throw new Error(`"${unplanted}" fails with nothing planted`);

const chosen = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [...FAULTS.keys()];
let caught = 0;
for (const number of chosen) {
  const outcome = outcomeOf(FAULTS[number]);
  console.log(`${number} ${FAULTS[number][0]}: ${outcome}`);
  if (outcome.startsWith('caught')) caught++;
}
rmSync(scratch, { recursive: true });
console.log(`${caught} of ${chosen.length} were caught.`);
process.exitCode = caught === chosen.length ? 0 : 1;
