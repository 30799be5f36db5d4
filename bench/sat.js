// polyeq's SAT solver beside CaDiCaL and Z3, on the hardest formula that each pair of designs gives it.
//   node bench/sat.js FOLDER...
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { casesIn } from '../test/support/cases.js';
import { loadBundle } from './bundle.js';
import { Stopwatch } from './peers/stopwatch.js';

const CHECK_SECONDS = 60;
const SOLVE_SECONDS = 100;
const PEERS = [
  ['cadical', '-q', '-n'],
  ['z3', '-dimacs'],
];

const { hardestQuestion, solveAfresh } = await loadBundle('bench/sat/hardest-question.ts');
const scratch = mkdtempSync(join(tmpdir(), 'polyeq-sat-'));
const print = (cells) => console.log(`| ${cells.join(' | ')} |`);

function dimacs(variables, clauses) {
  const number = (literal) => (literal & 1 ? -1 : 1) * ((literal >> 1) + 1);
  const lines = clauses.map((clause) => [...clause.map(number), 0].join(' '));
  return `p cnf ${variables} ${clauses.length}\n${lines.join('\n')}\n`;
}

print(['Pair', 'Clauses', 'Answer', 'polyeq', ...PEERS.map(([name]) => name)]);
for (const { name, spec, impl, header } of process.argv.slice(2).flatMap((folder) => casesIn(folder))) {
  const byPosition = header('options')?.includes('--by-position');
  const given = await hardestQuestion({ spec, impl, byPosition }, CHECK_SECONDS);
  const clauses = given.map((clause) => [...new Set(clause)]);
  if (clauses.length === 0) continue;
  const variables = 1 + clauses.flat().reduce((most, literal) => Math.max(most, literal >> 1), 0);
  writeFileSync(join(scratch, 'question.cnf'), dimacs(variables, clauses));

  const before = process.cpuUsage();
  const answer = solveAfresh(variables, clauses, SOLVE_SECONDS);
  const times = [process.cpuUsage(before).user / 1e6];
  for (const command of PEERS) {
    const watch = new Stopwatch(scratch, SOLVE_SECONDS);
    const output = watch.run(...command, 'question.cnf');
    if (output !== '' && /UNSAT/.test(output) !== (answer === 'unsat')) throw new Error(`${command[0]} disagrees`);
    times.push(watch.seconds);
  }
  print([name, clauses.length, answer, ...times.map((seconds) => `${seconds.toFixed(2)} s`)]);
}
rmSync(scratch, { recursive: true });
