// Tests the tests: plants each unsound change in a scratch copy, and runs the provers' tests until one fails.
//   node bench/planted.js [NUMBER...]
import { spawnSync } from 'node:child_process';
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
  'claim',
];

const NEEDED = ['src', 'test', 'examples', 'proofs', 'grammars', 'scripts', 'package.json', 'vitest.config.js'];

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'polyeq-planted-'));
compileGrammars();
for (const name of NEEDED) cpSync(join(root, name), join(scratch, name), { recursive: true });
symlinkSync(join(root, 'node_modules'), join(scratch, 'node_modules'));

/** The name of the first test that fails, if one does. */
function firstFailure(suites) {
  const options = [
    'run',
    '--bail=1',
    '--maxWorkers=1',
    '--testTimeout=120000',
    '--reporter=json',
    '--outputFile=result.json',
  ];
  rmSync(join(scratch, 'result.json'), { force: true });
  spawnSync(
    process.execPath,
    [join(root, 'node_modules/vitest/vitest.mjs'), ...options, ...suites.map((suite) => `test/${suite}`)],
    { cwd: scratch },
  );
  const { testResults } = JSON.parse(readFileSync(join(scratch, 'result.json'), 'utf8'));
  const file = testResults.find(({ status }) => status === 'failed');
  if (file?.message) throw new Error(`${file.name} does not load: ${file.message}`);
  return file?.assertionResults.find(({ status }) => status === 'failed')?.fullName;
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
