// Designs that need each way to find steps, and a near miss of each.
import { expect, test } from 'vitest';
import { combinationalStatement } from '../../src/task/certificate/statement.js';
import { pairText, readMiter } from '../support/in-process.js';
import { kindOf, stepsFor, verdictOn } from './attack.js';

const AMPLE_SECONDS = 600;

const NON_RESTORING = `reg [12:0] p; reg sub;
  always @* begin
    p = 0; sub = 1;
    for (int i = 11; i >= 0; i--) begin
      p = {p[11:0], a[i]} + ({1'b0, b} ^ {13{sub}}) + sub;
      sub = ~p[12];
    end
    y = p[11:0] + (b & {12{p[12]}});
  end`;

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
    ports: 'input [11:0] a, b, output reg [11:0] y',
    spec: 'always @* y = a % b;',
    impl: NON_RESTORING,
    slip: ['{12{p[12]}}', '{12{p[11]}}'],
    kinds: ['diagram', 'gates'],
  },
])('$name: the steps are checked, and prove no twin', async ({ ports, spec, impl, slip, kinds }) => {
  const statement = async (body: string) =>
    combinationalStatement(await readMiter({ spec: { text: pairText(ports, spec, body) } }));
  const lines = await stepsFor(await statement(impl), AMPLE_SECONDS, kinds.includes('algebra'));
  expect(verdictOn(await statement(impl), lines)).toBe('verified');
  expect(lines.map(kindOf)).toEqual(expect.arrayContaining(kinds));
  expect(verdictOn(await statement(impl.replace(slip[0], slip[1])), lines)).toBe('rejected');
});
