// Netlists as placed: tristate nets, supplies, fillers and ports that are split into bits.
import { describe, expect, test } from 'vitest';
import { compareModules } from '../../support/compare.js';
import { errorOf, inTop, outputsOf, read } from './read.js';

const PORTS = '(input [3:0] a, b, input s, t, output [3:0] y);';

async function outcomeOf(spec: string, impl: string, [specPorts, implPorts] = [PORTS, PORTS]): Promise<string> {
  const { verdict, error } = await compareModules(`${specPorts} ${spec}`, `${implPorts} ${impl}`);
  return error?.code ?? verdict;
}

describe('an inner net', () => {
  const SPEC = 'assign y = s ? a : b;';
  const beside = (driver: string): string => `tri [3:0] n, m = s ? a : 'z; assign n = s ? 'z : b, y = n; ${driver}`;

  test.each([
    'assign n = m;',
    'assign n = {m[3:2], m[1:0]};',
    'bufif1 g [3:0] (n, a, s);',
    "reg [3:0] r; always @* if (s) r = a; else r = 'z; assign n = r;",
    "assign n = s && t ? a : 'z; assign n = s && !t ? a : 'z;",
  ])('is a multiplexer with %s', async (driver) => expect(await outcomeOf(SPEC, beside(driver))).toBe('equivalent'));

  test.each([
    'assign n = ~~m;',
    "assign n = m & '1;",
    'assign n = m + 0;',
    'buf g [3:0] (n, m);',
    'bufif1 g [3:0] (n, m, 1);',
    'bit [3:0] k; assign k = m, n = k;',
    "typedef bit [3:0] two; assign n = two'(m);",
    'for (genvar i = 0; i < 4; i++) assign n[i] = |m[i];',
    'tri1 [3:0] k = m; assign n = k;',
    "assign n = s || t ? a : 'z;",
    "assign n = s && t ? a : 'z;",
  ])('is an error with %s', async (driver) => {
    expect(await outcomeOf(SPEC, beside(driver))).toMatch(/^(multiple-drivers|high-impedance)$/);
  });

  test('is x where an enable is', async () => {
    expect(await outcomeOf(SPEC, beside("assign n = (t ? 1'bx : s) ? a : 'z;"))).toBe('different');
  });
});

test.each([
  ["s ? a : 'z", "!s ? 'z : a", 'equivalent'],
  ["s ? a : 'z", "s ? b : 'z", 'different'],
  ["s ? a : 'z", "s ? a : t ? 0 : 'z", 'different'],
  ["s ? a : 'z", "s ? a : t ? 'x : 'z", 'different'],
  ["s ? 0 : 'z", "t ? 0 : 'z", 'different'],
  ["{a[3:1], 1'bz}", "{1'bz, a[2:0]}", 'different'],
  ["s ? 'x : 'z", "s && t ? a : 'z", 'equivalent'],
  ["s ? a : 'z", 's ? a : 0', 'high-impedance'],
  ["s ? a : 'x", "s ? a : 'z", 'high-impedance'],
])('z equals only z: %s against %s is %s', async (spec, impl, outcome) => {
  expect(await outcomeOf(`assign y = ${spec};`, `assign y = ${impl};`)).toBe(outcome);
});

test('an output that a pull inside an instance would hold does not float', async () => {
  const pulled = "assign y = s ? a : 'z; keeper k (y); endmodule module keeper (input tri1 [3:0] n);";
  expect(await outcomeOf("assign y = s ? a : 'z;", pulled)).toBe('high-impedance');
});

describe('an inout', () => {
  const around = (cell: string, top = ''): string =>
    `module c (input A, output Y, inout P); ${cell} endmodule
     module top (input a, output [19:0] y, inout VDD); wire w; ${top} for (genvar i = 0; i < 20; i++) c u (a, y[i], VDD); endmodule`;

  test('that is a supply is left out', () => {
    for (const top of ['', 'supply1 VDD_copy;']) {
      const design = read(around('assign Y = A;', top));
      expect([design.inputs.map(({ name }) => name), outputsOf(design, { a: 1n }).y]).toEqual([['a'], '1'.repeat(20)]);
    }
  });

  test('of the top is an error if logic reads or drives it', () => {
    for (const cell of ['assign Y = A & P;', 'assign Y = A, P = A;'])
      expect(errorOf(around(cell))?.code).toBe('inout-port');
  });

  test('below the top is an input or an output, but not both', () => {
    const withCell = (cell: string, top: string): string =>
      inTop(`module c (input A, output Y, inout P); ${cell} endmodule\n---\n${top}`);
    expect(outputsOf(read(withCell('assign Y = A & P;', 'c u (a[0], y, a[1]);')), { a: 3n }).y).toBe('00000001');
    expect(outputsOf(read(withCell('assign P = A;', 'wire w; c u (a[0], , w); assign y = w;')), { a: 1n }).y).toBe(
      '00000001',
    );
    expect(errorOf(withCell('assign P = A, Y = P;', 'wire w; c u (a[0], y, w);'))?.code).toBe('inout-port');
    expect(errorOf(withCell('', 'wire w = a[0]; c u (a[0], , w); if (1) assign u.P = 0; assign y = w;'))).toBeDefined();
  });
});

test('an unknown module is left out only if it has no connections', () => {
  expect(read(inTop('TAP t1 (), t2 (.VDD()); assign y = a;')).warnings).toMatchObject([{ code: 'unknown-module' }]);
  for (const connections of ['a', '.A(a)', '.*'])
    expect(errorOf(inTop(`TAP t (${connections}); assign y = a;`))?.code).toBe('unknown-module');
});

test('one-bit ports pair with a bus by their indices', async () => {
  const split = '(input \\a[2] , \\a[1] , output \\y[0] , \\y[1] );';
  const body = 'assign \\y[0] = \\a[1] , \\y[1] = !\\a[2] ;';
  const bus = (range: string): string => `(input [${range}] a, output [1:0] y);`;
  const spec = 'assign y = {!a[2], a[1]};';
  for (const range of ['2:1', '1:2']) {
    expect(await outcomeOf(spec, body, [bus(range), split])).toBe('equivalent');
    expect(await outcomeOf(body, spec, [split, bus(range)])).toBe('equivalent');
  }
  expect(await outcomeOf('assign y = {!a[1], a[2]};', body, [bus('1:2'), split])).toBe('different');
  expect(await outcomeOf('assign y = {!a[1], a[0]};', body, [bus('1:0'), split])).toBe('different');
});
