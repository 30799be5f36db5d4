// How each tool is run, and how its answer is read.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

function findProgram(...names) {
  return names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
}

const [GNU_TIME, TIMEOUT, CADICAL] = ['time', 'timeout', 'cadical'].map((name) => findProgram(name));

/** Runs programs one after another within one limit, and adds up their wall time. Peak memory needs GNU time. */
export class Stopwatch {
  seconds = 0;
  megabytes = 0;

  constructor(folder, limit) {
    Object.assign(this, { folder, limit });
  }

  file(name, content) {
    writeFileSync(join(this.folder, name), content);
    return name;
  }

  run(program, ...args) {
    const left = this.limit - this.seconds;
    if (left <= 0) return '';
    const limited = [TIMEOUT, '-s', 'KILL', left.toFixed(2), program, ...args];
    const [command, ...rest] = GNU_TIME ? [GNU_TIME, '-f', '%M', '-o', this.file('memory', ''), ...limited] : limited;
    const start = performance.now();
    const { stdout } = spawnSync(command, rest, { cwd: this.folder, encoding: 'utf8', maxBuffer: 2 ** 30 });
    this.seconds += (performance.now() - start) / 1000;
    if (GNU_TIME)
      this.megabytes = Math.max(
        this.megabytes,
        Number(readFileSync(join(this.folder, 'memory'), 'utf8').trim().split('\n').at(-1)) / 1024,
      );
    return stdout;
  }
}

const solver = (name) => ({
  name,
  program: findProgram(name),
  decide(watch, { translation }) {
    return { unsat: 'equivalent', sat: 'different' }[
      watch.run(this.program, watch.file('query.smt2', translation.smt())).trim()
    ];
  },
});

/** `decide` gives a verdict, or undefined. */
export const TOOLS = [
  {
    name: 'polyeq',
    program: process.execPath,
    decide(watch, { spec, impl, params = {}, byPosition }) {
      const settings = Object.entries(params).flatMap(([name, value]) => ['-P', `${name}=${value}`]);
      const text = watch.run(
        this.program,
        CLI,
        'check',
        spec,
        ...(impl ? [impl] : []),
        ...settings,
        ...(byPosition ? ['--by-position'] : []),
        '--json',
        '--timeout',
        String(watch.limit),
      );
      return /^\{\s*"verdict": ?"(equivalent|different)"/.exec(text)?.[1];
    },
  },
  solver('z3'),
  solver('cvc5'),
  {
    name: 'abc',
    program: findProgram('berkeley-abc', 'abc'),
    decide(watch, { translation }) {
      const files = translation.aigers().map((bytes, side) => watch.file(`${side}.aig`, bytes));
      const text = watch.run(
        this.program,
        '-c',
        `cec -n -C 1000000000 -T ${Math.ceil(2 * watch.limit)} ${files.join(' ')}`,
      );
      return /NOT EQUIVALENT/.test(text) ? 'different' : /are equivalent/.test(text) ? 'equivalent' : undefined;
    },
  },
  {
    name: 'amulet',
    program: CADICAL && findProgram('amulet'),
    accepts: ({ multiplier }) => multiplier !== undefined,
    // AMulet replaces the final adder, leaves the proof of that step to a SAT solver, and verifies the rest.
    decide(watch, { impl, multiplier }) {
      const sign = multiplier === 'signed' ? ['-signed'] : [];
      const [miter, rewritten] = [watch.file('miter.cnf', ''), watch.file('rewritten.aig', '')];
      watch.run(this.program, '-substitute', impl, miter, rewritten, ...sign);
      if (!/^s UNSATISFIABLE/m.test(watch.run(CADICAL, '-q', miter))) return undefined;
      const text = watch.run(this.program, '-verify', rewritten, ...sign);
      return /INCORRECT MULTIPLIER/.test(text)
        ? 'different'
        : /CORRECT MULTIPLIER/.test(text)
          ? 'equivalent'
          : undefined;
    },
  },
].filter(({ program }) => program !== undefined);
