// The cases in a folder. Each has the `script` that polyeq solves, or the `args` with which it checks.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { casesIn } from '../../test/support/cases.js';
import { caseArguments } from '../case-arguments.js';
import { ibexUnits, picorv32Units } from './cores.js';

/** The first whose `mark` is in the folder reads it. The last takes any folder. */
const LAYOUTS = [
  { mark: 'datapath.py', set: 'DatapathBench', read: scripts },
  { mark: 'Benchmarks/unsigned_multipliers', set: 'RevSCA-2.0', read: revScaMultipliers },
  { mark: 'src/arith_utils.sv', set: 'ELAU', read: elauModules },
  { mark: 'best_results/size', set: 'EPFL', read: epflCircuits },
  { mark: 'picorv32.v', set: 'Cores', read: picorv32Units },
  { mark: 'rtl/ibex_ex_block.sv', set: 'Cores', read: ibexUnits },
  { mark: '.', read: (folder) => [...scripts(folder), ...pairs(folder)] },
];

export function casesOfSet(given, scratch) {
  const folder = resolve(given);
  const { set = basename(folder), read } = LAYOUTS.find(({ mark }) => existsSync(join(folder, mark)));
  return read(folder, scratch).map((each) => ({ set, ...each }));
}

function filesIn(folder, extension) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(extension));
  return names.sort().map((name) => ({ name: basename(name, extension), file: join(folder, name) }));
}

function scripts(folder) {
  return filesIn(folder, '.smt2').map(({ name, file }) => ({ name, script: file }));
}

/** Files in the form of `examples/`, with options in comments such as `// latency: 3`. */
function pairs(folder) {
  const decidable = casesIn(folder).filter(({ expected }) => expected !== 'error');
  return decidable.map(({ name, spec, expected, header }) => ({ name, expected, args: caseArguments(spec, header) }));
}

/** Each file is an n × n multiplier with no names. */
function revScaMultipliers(folder, scratch) {
  return ['unsigned', 'signed'].flatMap((sign) =>
    filesIn(join(folder, `Benchmarks/${sign}_multipliers`), '.aig').map(({ name, file }) => {
      const n = parseInt(name);
      const spec = join(scratch, `${sign}${n}.sv`);
      const ports = `input ${sign} [${n - 1}:0] a, b, output [${2 * n - 1}:0] y`;
      writeFileSync(spec, `module spec(${ports}); assign y = a * b; endmodule\n`);
      return { name: `${sign} ${name}`, args: [spec, file, '--by-position'], multiplier: { file, sign } };
    }),
  );
}

/** Most modules stand beside a behavioural twin. */
function elauModules(folder) {
  const sources = join(folder, 'src');
  const hasTwin = ({ name, file }) =>
    new RegExp(`^module behavioural_${name}\\b`, 'm').test(readFileSync(file, 'utf8'));
  return filesIn(sources, '.sv')
    .filter(hasTwin)
    .map(({ name, file }) => ({
      name,
      args: [file, file, '--spec-top', `behavioural_${name}`, '--impl-top', name, '--lib', sources],
    }));
}

/** Each arithmetic circuit against the smallest known mapping of it to look-up tables. */
function epflCircuits(folder) {
  return filesIn(join(folder, 'best_results/size'), '.blif').flatMap((best) => {
    const name = best.name.split('_size_')[0];
    const original = join(folder, 'arithmetic', `${name}.aig`);
    return existsSync(original) ? { name, args: [original, best.file, '--by-position'] } : [];
  });
}
