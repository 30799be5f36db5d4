import { describe, expect, test } from 'vitest';
import { compare, compareModules } from '../../support/compare.js';

const adder = (ports: string, body: string): string => `(${ports});\n${body}`;
const SUM = adder('input [3:0] a, b, output [4:0] y', 'assign y = a + b;');
const RENAMED = adder('input [3:0] p, q, output [4:0] s', 'assign s = q + p;');
/** Two bare inputs, and their AND and their NAND. */
const GATES = { name: 'gates.aag', text: 'aag 3 2 0 2 1\n2\n4\n6\n7\n6 2 4\n' };

describe('ports', () => {
  test('pair by --map or by position', async () => {
    expect((await compareModules(SUM, RENAMED, { map: { a: 'p', b: 'q', y: 's' } })).verdict).toBe('equivalent');
    expect((await compareModules(SUM, RENAMED, { byPosition: true })).verdict).toBe('equivalent');
  });

  test('can be swapped by --map', async () => {
    const [forward, backward] = ['a - b', 'b - a'].map((difference) => SUM.replace('a + b', difference));
    expect((await compareModules(forward, backward, { map: ['a=b', 'b=a'] })).verdict).toBe('equivalent');
    expect((await compareModules(forward, backward)).verdict).toBe('different');
  });

  test.each([
    ['missing-port', RENAMED, {}, '--map y=s'],
    ['port-width-mismatch', SUM.replace('[4:0]', '[5:0]'), {}, '6 bits'],
    ['unknown-port', SUM, { map: ['a=bb'] }, "'b'"],
    ['unknown-port', SUM, { output: 'yy' }, "'y'"],
    ['usage', SUM, { map: ['a=y'] }, 'an output'],
    ['usage', SUM, { map: ['a=b', 'b=b'] }, 'already'],
    ['usage', SUM, { map: ['a'] }, 'NAME=VALUE'],
    ['unknown-parameter', SUM, { params: { W: 8 } }, "'W'"],
  ])('are refused: %s', async (code, impl, options, words) => {
    expect((await compareModules(SUM, impl, options)).error).toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
  });

  test('that --output leaves out may be missing or wrong', async () => {
    const more = adder('input [3:0] a, b, output [4:0] y, output carry', 'assign y = a + b; assign carry = y[4];');
    expect((await compareModules(SUM, more)).error!.code).toBe('missing-port');
    expect((await compareModules(SUM, more, { output: 'y' })).outputs).toMatchObject([
      { name: 'y', verdict: 'equivalent' },
    ]);
  });

  test('an input of one side is free unless assumed, and is reported', async () => {
    const moded = adder('input mode, input [3:0] a, b, output [4:0] y', 'assign y = mode ? a - b : a + b;');
    expect(await compareModules(SUM, moded)).toMatchObject({
      verdict: 'different',
      counterexample: { inputs: { mode: '0x1' } },
      warnings: [{ code: 'extra-input' }],
    });
    expect((await compareModules(SUM, moded, { assume: '!mode || b == 0' })).verdict).toBe('equivalent');
  });

  test('bare bits fill the other side, least significant first', async () => {
    const spec = (value: string): { text: string } => ({
      text: `module m(input [1:0] a, output [1:0] y); assign y = ${value}; endmodule`,
    });
    expect((await compare({ spec: spec('{~&a, &a}'), impl: GATES, byPosition: true })).verdict).toBe('equivalent');
    expect((await compare({ spec: GATES, impl: spec('{&a, ~&a}'), byPosition: true })).verdict).toBe('different');
    expect((await compare({ spec: spec('a'), impl: GATES })).error!.code).toBe('unnamed-ports');
    expect(
      (await compare({ spec: { text: `module m ${SUM} endmodule` }, impl: GATES, byPosition: true })).error!.code,
    ).toBe('port-width-mismatch');
  });

  test('one AIGER file is no pair', async () => {
    expect((await compare({ spec: GATES })).error!.code).toBe('usage');
  });

  test('two bare files have one input and one output', async () => {
    const { counterexample } = await compare({
      spec: GATES,
      impl: { name: 'other.aag', text: GATES.text.replace('6\n7\n', '6\n1\n') },
    });
    expect(counterexample).toMatchObject({ inputs: { in: '0x3' }, spec: { out: '0x1' }, impl: { out: '0x3' } });
  });
});

test('a branch that a parameter rules out may select no bits', async () => {
  const body = 'localparam N = 0; always_comb if (N == 0) y = a + b; else y = a[0+:N];';
  expect((await compareModules(SUM, adder('input [3:0] a, b, output logic [4:0] y', body))).verdict).toBe('equivalent');
});

test('a flag on the or of two equal words is no claim that they are equal', async () => {
  const flag = (value: string): string => adder('input [3:0] a, b, c, output y', `assign y = ${value};`);
  const impl = flag("((a + b) * c | a * c + b * c) != 4'd0");
  expect((await compareModules(flag('0'), impl, { skip: ['simulation'] })).verdict).toBe('different');
});

describe('x', () => {
  const giving = (value: string): string => adder('input [3:0] a, b, output [3:0] y', `assign y = ${value};`);

  test.each([
    ['a / b', 'b == 0 ? 9 : a / b', 'equivalent'],
    ['b == 0 ? 9 : a / b', 'a / b', 'different'],
    ['a / b', 'a / b', 'equivalent'],
    ["a > 9 ? 'x : a / b", 'a > 9 || b == 0 ? 3 : a / b', 'equivalent'],
    ["a > 9 ? 'x : a / b", 'a > 8 || b == 0 ? 3 : a / b', 'different'],
    ["a > 9 ? 4'b0xxx : a / b", 'a > 9 ? 8 : a / b', 'different'],
    ["{a[3:1], 1'bx}", 'a ^ 1', 'equivalent'],
    ["{a[3:1], 1'bx}", 'a ^ 2', 'different'],
    ["{a[3:2], 2'b0x}", "{a[3:2], 2'bxx}", 'different'],
    ["{a[3:1], 1'bx}", "{a[3:2], 2'bxx}", 'different'],
  ])('%s against %s is %s', async (spec, impl, verdict) => {
    expect((await compareModules(giving(spec), giving(impl))).verdict).toBe(verdict);
  });

  test("the result says whether there were don't-cares", async () => {
    expect((await compareModules(giving('a / b'), giving('a / b'))).dontCares).toBe(true);
    expect((await compareModules(giving('a / b'), giving('a / b'), { assume: 'b != 0' })).dontCares).toBeUndefined();
  });

  test('a counterexample has the masks, and warns of simulators', async () => {
    const { counterexample } = await compareModules(giving('a'), giving("b == 3 ? {a[3:1], 1'bx} : a"));
    expect(counterexample).toMatchObject({
      inputs: { b: '0x3' },
      undefined: { spec: { y: '0x0' }, impl: { y: '0x1' } },
    });
    expect(counterexample!.notes!.join()).toContain('simulator');
  });
});

describe('a proof about nothing is an error, even with every stage skipped', () => {
  const skip = ['simulation', 'algebra', 'gates', 'cut', 'z3'] as const;

  test.each([
    ['unsatisfiable-assumptions', SUM, ['a > b', 'b > a']],
    ['spec-always-x', SUM.replace('a + b', "'x"), []],
    ['spec-always-x', SUM.replace('a + b', 'a / b'), ['b == 0']],
    ['no-outputs', '(input [3:0] a, b);', []],
  ])('%s', async (code, design, assume) => {
    expect((await compareModules(design, design, { assume, skip })).error!.code).toBe(code);
  });
});

test('a latch is an error only if the assumptions let it occur', async () => {
  const partial = adder('input [3:0] a, b, output reg [4:0] y', 'always @* if (a != 7) y = a + b;');
  expect((await compareModules(SUM, partial)).error).toMatchObject({ file: 'impl.sv', line: 2 });
  expect((await compareModules(SUM, partial, { assume: 'a < 7' })).verdict).toBe('equivalent');
});

test('an assumption knows parameters, signs and declared ranges', async () => {
  const ports = '#(parameter LIMIT = 3) (input signed [4:1] a, output y);';
  const options = { assume: ['a < LIMIT && a >= 0', 'a[1]'] };
  expect((await compareModules(`${ports} assign y = 1;`, `${ports} assign y = a == 1;`, options)).verdict).toBe(
    'equivalent',
  );
  expect(
    (
      await compareModules(`${ports} assign y = 1;`, `${ports} assign y = a == 1;`, {
        ...options,
        params: { LIMIT: 4 },
      })
    ).verdict,
  ).toBe('different');
});

test("a name that only impl has does not give a parameter impl's value in an assumption", async () => {
  const spec = '(input [7:0] a, output [7:0] y); localparam MAX = 200; assign y = a;';
  const impl = (max: number): string =>
    `(input [7:0] a, input test, output [7:0] y); localparam MAX = ${max}; assign y = a > MAX ? MAX : a;`;
  const assume = "a <= MAX && test == 1'b0";
  expect((await compareModules(spec, impl(100), { assume })).error!.message).toContain(
    "'MAX' is 200 in spec and 100 in impl",
  );
  expect((await compareModules(spec, impl(100), { assume: assume.split('&&') })).verdict).toBe('different');
  expect((await compareModules(spec, impl(200), { assume })).verdict).toBe('equivalent');
});

test('false for one side takes away a macro that both are given', async () => {
  const design = '(input a, output y);\n`ifdef FAST\nassign y = a;\n`else\nassign y = !a;\n`endif';
  expect((await compareModules(design, design, { defines: { FAST: true } })).verdict).toBe('equivalent');
  expect((await compareModules(design, design, { defines: { FAST: true }, specDefine: { FAST: false } })).verdict).toBe(
    'different',
  );
});
