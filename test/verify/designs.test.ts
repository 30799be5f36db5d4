// Designs that need each way to find steps, and a near miss of each.
import { expect, test } from 'vitest';
import type { Search } from '../../src/prove/certify/certifier.js';
import { combinationalStatement } from '../../src/task/certificate/statement.js';
import { pairText, readMiter } from '../support/in-process.js';
import { kindOf, stepsFor, verdictOn } from './attack.js';

const AMPLE_SECONDS = 600;

const NON_RESTORING = `reg [8:0] p; reg sub;
  always @* begin
    p = 0; sub = 1;
    for (int i = 7; i >= 0; i--) begin
      p = {p[7:0], a[i]} + ({1'b0, b} ^ {9{sub}}) + sub;
      sub = ~p[8];
    end
    y = p[7:0] + (b & {8{p[8]}});
  end`;

const SRT = `reg [10:0] s, c, m, t; reg [7:0] plus, minus; reg [3:0] e;
  wire [10:0] d = {1'b1, b};
  always @* begin
    s = a[6:0]; c = 0; plus = 0; minus = 0;
    for (int i = 0; i < 8; i++) begin
      s = s << 1; c = c << 1;
      e = s[10:7] + c[10:7];
      plus = {plus[6:0], !e[3]}; minus = {minus[6:0], e[3] && e != 15};
      m = plus[0] ? ~d : minus[0] ? d : 0;
      t = s & c | s & m | c & m;
      s = s ^ c ^ m; c = {t[9:0], plus[0]};
    end
    t = s + c;
    y = plus - minus - t[10];
  end`;

const ROOT = `reg [13:0] r; reg [14:0] t;
  always @* begin
    y = 0; r = 0;
    for (int i = 11; i >= 0; i--) begin
      r = {r[11:0], a[2*i +: 2]};
      t = r - {y, 2'b01};
      if (!t[14]) r = t[13:0];
      y = {y[10:0], !t[14]};
    end
  end`;

const RECIPROCAL = `wire [16:0] x = b == 1 ? 65536 : b == 2 ? 32768 : b == 3 ? 21845 : b == 4 ? 16384 : b == 5 ? 13107 : b == 6 ? 10922 : 9362;
  wire [32:0] p = a * x;
  wire [15:0] q = p >> 16, r = a - q * b;
  assign y = b == 0 ? 0 : q + (r >= b);`;

test.each([
  {
    name: 'a floor',
    ports: 'input [15:0] x, output [15:0] y',
    spec: 'assign y = x / 10;',
    impl: "wire [31:0] p = x * 16'hCCCD; assign y = p >> 19;",
    slip: ['CCCD', 'CCCC'],
    kinds: ['algebra'],
  },
  {
    name: 'signs',
    ports: 'input signed [15:0] a, b, output [31:0] y',
    spec: 'wire signed [31:0] p = a * b; assign y = p < 0 ? -p : p;',
    impl: 'wire [15:0] m = a[15] ? -a : a, n = b[15] ? -b : b; assign y = m * n;',
    slip: ['-b', '~b'],
    kinds: ['algebra', 'split'],
  },
  {
    name: 'logic over equal products',
    ports: 'input [15:0] a, b, output [15:0] y',
    spec: 'wire [31:0] p = a * b; assign y = (p[31:16] | p[15:0]) + 1;',
    impl: "wire [31:0] p = a * b[7:0] + (a * b[15:8] << 8); for (genvar i = 0; i < 16; i++) assign y[i] = (p[i] | p[i + 16]) ^ &(p[15:0] | p[31:16] | -16'd1 << i);",
    slip: ['<< 8', '<< 7'],
    kinds: ['merge', 'gates'],
  },
  {
    name: 'the rows of a divider',
    ports: 'input [7:0] a, b, output reg [7:0] y',
    spec: 'always @* y = a % b;',
    impl: NON_RESTORING,
    slip: ['{8{p[8]}}', '{8{p[7]}}'],
    kinds: ['suppose', 'diagram', 'bounds'],
  },
  {
    name: 'the rows of SRT division',
    ports: 'input [7:0] a, input [6:0] b, output reg [7:0] y',
    spec: "always @* y = {a[6:0], 8'b0} / {1'b1, b};",
    impl: SRT,
    slip: ['e != 15', 'e < 14'],
    kinds: ['diagram', 'bounds'],
  },
  {
    name: 'the rows of a square root',
    ports: 'input [23:0] a, output reg [11:0] y',
    spec: "reg [23:0] t; always @* begin y = 0; for (int i = 11; i >= 0; i--) begin t = y | 12'd1 << i; if (t * t <= a) y = t; end end",
    impl: ROOT,
    slip: ["2'b01", "2'b00"],
    kinds: ['diagram', 'bounds'],
  },
  {
    name: 'a quotient left free',
    ports: 'input [15:0] a, b, output y',
    spec: 'wire [31:0] p = a * b; assign y = p[31:16] != 0;',
    impl: "assign y = b != 0 && a > 16'hffff / b;",
    slip: ['a > ', 'a >= '],
    kinds: ['bounds', 'known'],
  },
  {
    name: 'division by a reciprocal',
    ports: 'input [15:0] a, input [2:0] b, output [15:0] y',
    spec: 'assign y = b == 0 ? 0 : a / b;',
    impl: RECIPROCAL,
    slip: ['>= b', '> b'],
    kinds: ['table', 'bounds'],
  },
  {
    name: 'a comparison inside a flag',
    ports: 'input [7:0] a, b, output y',
    spec: 'assign y = 0;',
    impl: 'reg [7:0] p; always @* begin p = 0; for (int i = 0; i < 8; i++) p = p + (b[i] ? a << i : 0); end wire [7:0] q = a * b; assign y = p != q;',
    slip: ['a << i', 'a >> i'],
    kinds: ['known'],
  },
])('$name: the steps are checked, and prove no twin', async ({ ports, spec, impl, slip, kinds }) => {
  const statement = async (body: string) =>
    combinationalStatement(await readMiter({ spec: { text: pairText(ports, spec, body) } }));
  const lines = await stepsFor(await statement(impl), AMPLE_SECONDS, kinds.includes('algebra'));
  expect(verdictOn(await statement(impl), lines)).toBe('verified');
  expect([...new Set(lines.map(kindOf))]).toEqual(expect.arrayContaining(kinds));
  expect(verdictOn(await statement(impl.replace(slip[0], slip[1])), lines)).toBe('rejected');
});

test('the steps follow --split, and use no stage that is skipped', async () => {
  const text = pairText(
    'input [1:0] m, input [3:0] a, output [3:0] y',
    'assign y = a * m;',
    'assign y = a * m[0] + (a << 1) * m[1];',
  );
  const statement = combinationalStatement(await readMiter({ spec: { text } }));
  const steps = (search: Search) => stepsFor(statement, AMPLE_SECONDS, false, search);
  const cases = await steps({ splits: statement.inputs.slice(0, 1), skip: ['algebra'] });
  expect(verdictOn(statement, cases)).toBe('verified');
  expect(cases.filter((line) => kindOf(line) === 'known')).toHaveLength(4);
  expect(cases.map(kindOf)).not.toContain('algebra');
  expect((await steps({ skip: ['gates'] })).map(kindOf)).not.toContain('gates');
  expect(verdictOn(statement, await steps({ skip: ['algebra', 'gates'] }))).toBe('incomplete');
});
