import { describe, expect, test } from 'vitest';
import { BAD, GOOD, SPEC } from '../support/designs.js';
import { Folder } from '../support/folder.js';

const designs = (): Folder =>
  new Folder({ 'spec.sv': SPEC, 'good.sv': GOOD, 'bad.sv': BAD, 'broken.sv': GOOD.replace('(a - b)', '(a - c)') });

describe('check', () => {
  test('exits 0 on a proof, with one JSON object that names the stage', async () => {
    const { status, stdout, stderr } = await designs().polyeq(['check', 'spec.sv', 'good.sv', '-P', 'W=32', '--json']);
    expect([status, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout)).toMatchObject({
      verdict: 'equivalent',
      outputs: [{ name: 'y', method: 'algebra' }],
      warnings: [],
      seconds: expect.any(Number),
    });
  });

  test('exits 1 with a counterexample that eval confirms', async () => {
    const folder = designs();
    const { status, stdout } = await folder.polyeq(['check', 'spec.sv', 'bad.sv', '--json']);
    const { inputs, spec, impl } = JSON.parse(stdout).counterexample;
    const evaluated = await folder.polyeq([
      'eval',
      'bad.sv',
      '--json',
      '--input',
      `a=${inputs.a}`,
      '--input',
      `b=${inputs.b}`,
    ]);
    expect([status, evaluated.status]).toEqual([1, 0]);
    expect(JSON.parse(evaluated.stdout).outputs).toEqual(impl);
    expect(impl).not.toEqual(spec);
  });

  test('exits 2 with the place and a caret on stderr', async () => {
    const { status, stdout, stderr } = await designs().polyeq(['check', 'spec.sv', 'broken.sv']);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^broken\.sv:2:\d+: error: .*\n.*\n.*\^\n$/);
  });

  test.each([
    [['check', 'spec.sv', 'absent.sv'], 'file-not-found'],
    [['check', 'spec.sv', 'good.sv', '--timout', '3'], 'usage'],
    [['check', 'spec.sv', 'good.sv', '--timeout', '0'], 'usage'],
    [['check', 'spec.sv', 'good.sv', '--skip', 'algbra'], 'usage'],
    [['prove', '-e', '// nothing'], 'no-claims'],
  ])('%j is an error in JSON too', async (args, code) => {
    const { status, stdout } = await designs().polyeq([...args, '--json']);
    expect([status, JSON.parse(stdout).verdict, JSON.parse(stdout).error.code]).toEqual([2, 'error', code]);
  });
});

test('prove gives a witness for a false claim', async () => {
  const { status, stdout } = await new Folder({ 'true.eq': 'a + a = 2a\n' }).polyeq([
    'prove',
    'true.eq',
    '-e',
    'x^2 = x',
    '--json',
  ]);
  const { claims, counterexample } = JSON.parse(stdout);
  expect([status, claims[0].verdict, claims[1].verdict]).toEqual([1, 'equivalent', 'different']);
  expect(BigInt(counterexample.inputs.x)).toBeGreaterThan(1n);
});

test('without a command it shows the help and exits 2; --help exits 0', async () => {
  const [bare, help] = await Promise.all([[], ['run', '--help']].map((args) => new Folder().polyeq(args)));
  expect([bare.status, help.status]).toEqual([2, 0]);
  expect(bare.stderr).toContain('Usage: polyeq');
  expect(help.stdout).toContain('polyeq run');
});
