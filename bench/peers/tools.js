// How each tool is run, and how its answer is read. `decide` gives a verdict, or undefined.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CLI } from './question.js';

const ANSWERS = { unsat: 'equivalent', sat: 'different' };
const CADICAL = findProgram('cadical');
/** The limit is on CPU time. This keeps polyeq's own, on wall time, from ending it first on a busy machine. */
const WALL_SECONDS_PER_SECOND = 6;

function findProgram(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

const hasScript = (question) => question.script() !== undefined;

const polyeq = {
  name: 'polyeq',
  program: process.execPath,
  accepts: () => true,
  decide(watch, question) {
    const limits = ['--threads', '1', '--timeout', String(WALL_SECONDS_PER_SECOND * watch.limit)];
    if (question.args === undefined) {
      return ANSWERS[watch.run(this.program, CLI, 'solve', question.script(), ...limits).trim()];
    }
    const text = watch.run(this.program, CLI, 'check', ...question.args, '--json', ...limits);
    return /^\{\s*"verdict": ?"(equivalent|different)"/.exec(text)?.[1];
  },
};

const solver = (name) => ({
  name,
  program: findProgram(name),
  accepts: hasScript,
  decide(watch, question) {
    return ANSWERS[watch.run(this.program, question.script()).trim()];
  },
});

const abc = {
  name: 'abc',
  program: findProgram('yosys-abc', 'berkeley-abc', 'abc'),
  accepts: hasScript,
  decide(watch, question) {
    const text = watch.run(this.program, '-c', `&read "${question.miter()}"; &cec -m`);
    if (/NOT EQUIVALENT/.test(text)) return 'different';
    return /are equivalent/.test(text) ? 'equivalent' : undefined;
  },
};

/** AMulet replaces the final adder, leaves the proof of that step to a SAT solver, and verifies the rest. */
const amulet = {
  name: 'amulet',
  program: CADICAL && findProgram('amulet'),
  accepts: ({ multiplier }) => multiplier !== undefined,
  decide(watch, { multiplier: { file, sign } }) {
    const flags = sign === 'signed' ? ['-signed'] : [];
    watch.run(this.program, '-substitute', file, 'miter.cnf', 'rewritten.aig', ...flags);
    if (!/^s UNSATISFIABLE/m.test(watch.run(CADICAL, '-q', 'miter.cnf'))) return undefined;
    const text = watch.run(this.program, '-verify', 'rewritten.aig', ...flags);
    if (/INCORRECT MULTIPLIER/.test(text)) return 'different';
    return /CORRECT MULTIPLIER/.test(text) ? 'equivalent' : undefined;
  },
};

/** A tool that is not installed has no `program`. */
export const TOOLS = [polyeq, solver('z3'), solver('cvc5'), abc, amulet];
