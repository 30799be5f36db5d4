// Whole checks that need more than the quick round.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { compare, compareModules } from '../../support/compare.js';
import { CLI, Folder, ROOT } from '../../support/folder.js';
import { plantRareBug } from '../../support/rare-bugs.js';

const AMPLE = { timeout: 110 };
const casesOf = ({ outputs }) => outputs[0].steps.at(-1).cases.map(({ name }) => name);

describe('--split', () => {
  const ports = '(input [1:0] op, input [7:0] a, b, output [7:0] y);';
  const spec = `${ports} assign y = op[0] ? a - b : a + b;`;
  const impl = (carry) => `${ports} wire sub = op[0]; assign y = a + (b ^ {8{sub}}) + (${carry});`;

  test('proves each value apart, and names the cases', async () => {
    expect(casesOf(await compareModules(spec, impl('sub'), { split: 'op' }))).toEqual([
      'op = 0',
      'op = 1',
      'op = 2',
      'op = 3',
    ]);
    expect(casesOf(await compareModules(spec, impl('sub'), { split: 'a < b' }))).toEqual(['a < b = 0', 'a < b = 1']);
  });

  test('finds a bug that is in the last case alone', async () => {
    const { counterexample } = await compareModules(spec, impl('op == 1'), { split: ['op', 'a[0]'] });
    expect(counterexample.inputs.op).toBe('0x3');
  });

  test('refuses a word with too many values', async () => {
    expect((await compareModules(spec, impl('sub'), { split: '{a, b}' })).error.code).toBe('usage');
  });

  test('an unknown names the cases that are left', async () => {
    const hard = '(input s, input [31:0] a, b, output y);';
    const factors = "s && 64'(a) * b == 64'd12474007932693331931";
    const { unknown } = await compareModules(`${hard} assign y = 0;`, `${hard} assign y = ${factors};`, {
      split: 's',
      skip: ['gates', 'z3'],
    });
    expect(unknown.remaining).toEqual(['y', 'y where s = 1']);
  });
});

test.each([
  ['a * c', 'equivalent'],
  ['a * c + (a == 12345)', 'different'],
])('a flag that compares a * (b + c) with a * b + %s is %s', async (term, verdict) => {
  const ports = '(input [63:0] a, b, c, input valid, output wrong);';
  const flags = `valid && a * (b + c) != a * b + ${term} || |(a * b ^ b * a)`;
  const result = await compareModules(`${ports} assign wrong = 0;`, `${ports} assign wrong = ${flags};`, AMPLE);
  expect(result.verdict).toBe(verdict);
});

test.each(['word', 'bit', 'netlist'].flatMap((level) => ['inputs', 'inner'].map((trigger) => [level, trigger])))(
  'a rare bug at the %s level is found by its trigger on %s',
  async (level, trigger) => {
    const { options } = plantRareBug(level, trigger, 16, new Random(1));
    expect((await compare({ ...options, ...AMPLE })).verdict).toBe('different');
  },
);

describe('floating point', () => {
  const float = (name) => join(ROOT, 'examples/float', name);
  const lib = [float('lib')];

  test.each([1, 2])('an adder equals the reference, with %i threads', async (threads) => {
    const pair = { spec: '@polyeq/ieee754_add.sv', impl: float('adder.sv'), lib, params: { E: 4, M: 5 } };
    expect((await compare({ ...pair, threads, ...AMPLE })).verdict).toBe('equivalent');
  });

  test('a sticky bit that is lost at one shift is found, with 2 threads', async () => {
    const folder = new Folder({
      'adder.sv': readFileSync(float('adder.sv'), 'utf8').replace(
        '    sum = {',
        '    if (d == 9 && z[M-1:0] == 77) lesser[0] = 0;\n    sum = {',
      ),
    });
    const pair = { spec: '@polyeq/ieee754_add.sv', impl: folder.at('adder.sv'), lib, params: { E: 5, M: 10 } };
    expect((await compare({ ...pair, threads: 2, ...AMPLE })).verdict).toBe('different');
  });
});

test.runIf(process.platform === 'linux')(
  'where Z3 cannot start, the other stages go on and a warning says so',
  async () => {
    const ports = '(input [3:0] a, b, output [3:0] y);';
    const folder = new Folder({
      'pair.sv': `module spec${ports} assign y = a + b; endmodule module impl${ports} assign y = (a | b) + (a & b); endmodule`,
    });
    const limited = (...args) =>
      folder.start('sh', ['-c', 'ulimit -v 8000000; exec "$@"', 'sh', process.execPath, ...args]).finished;
    // Newer versions of Node run WebAssembly in that space.
    const hasRoom = (await limited('-e', 'new WebAssembly.Memory({ initial: 1 })')).status === 0;
    const { status, stdout } = await limited(CLI, 'check', 'pair.sv', '--json', '--skip', 'algebra', '--skip', 'gates');
    const outcome = [status, JSON.parse(stdout).warnings.map(({ code }) => code)];
    expect(outcome).toEqual(hasRoom ? [0, []] : [3, ['no-z3']]);
  },
);
