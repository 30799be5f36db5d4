import { expect, test } from 'vitest';
import { formatExplanation } from '../../../src/report/explanation.js';
import { explainTask, type ExplainOptions } from '../../../src/task/explain.js';
import { hasIcarus, runIcarus } from '../../support/icarus.js';
import { checkText, pairText, taskContext } from '../../support/in-process.js';

const explain = (text: string, options: ExplainOptions = {}) =>
  explainTask({ spec: { text }, ...options }, taskContext());

const WORKED = pairText(
  'input [15:0] a, b, c, d, output [31:0] y',
  'wire [16:0] t = c + 1;\nassign y = a * (b - t) + (d << t);',
  'wire [16:0] t = c + 1;\nassign y = a * b - a * t + 2 * (d << c);',
);

test.each([
  ['input [7:0] a, b', 'a * (b - 3) + 1', 'a·b − 3·a + 1'],
  ['input signed [7:0] a, b', '(a + b) * (a - b)', 'a^2 − b^2'],
  ['input [7:0] a, b', '$signed(a) * $signed(b)', 'signed(a)·signed(b)'],
  ['input [7:0] a, b', '(a[7:4] * b << 4) + a[3:0] * b', 'a·b'],
  ['input [7:0] a, b, input s', 's ? a : b', 'a·s − b·s + b'],
  ['input [7:0] a, input [2:0] n', 'a << n', 'a·2^n'],
  ['input [7:0] a, b', 'a >= b ? a : 0', 'a·[a ≥ b]'],
  ['input [19:0] a', 'a << 3', '8·a'],
  ['input [7:0] a, b', '(a * b) >> 8', '⌊a·b / 2^8⌋'],
])('writes the polynomial of case %#', async (ports, expression, text) => {
  const { outputs } = await explain(`module m(${ports}, output [19:0] y); assign y = ${expression}; endmodule`);
  expect(outputs[0].forms).toMatchObject([{ polynomial: { text } }]);
});

test('summarises a large polynomial', async () => {
  const { outputs } = await explain(
    'module m(input [7:0] a, b, c, d, output [63:0] y); assign y = (a + b + c + d) ** 5; endmodule',
  );
  expect(outputs[0].forms[0].polynomial!.text).toMatch(/^a\^5 \+ .{20,200} … \(56 terms/);
});

test("keeps the design's own names where the full form is unreadable", async () => {
  const body =
    'wire [15:0] p = (a * b + a * a + 77) / (b * b + a + 3);\nwire [15:0] q = (p * p + a * b + b * b) % (p + a * a);\nassign y = 3 * q + a;';
  const { outputs } = await explain(`module m(input [7:0] a, b, output [15:0] y);\n${body}\nendmodule`);
  expect(outputs[0].forms[0].polynomial).toEqual({
    text: 'a + 3·q',
    definitions: [expect.stringContaining('q: line 3')],
  });
});

test('labels the worked example, and says which line makes an input N', async () => {
  const explained = await explain(WORKED);
  const { sf, lambda, inputs } = explained.outputs[0].labels!;
  expect([sf, lambda]).toEqual([34, 6]);
  expect(inputs.map(({ name, label, kept }) => `${name} ${label} ${kept}`)).toEqual([
    'a P 6',
    'b P 6',
    'c N 16',
    'd P 6',
  ]);
  expect(inputs[2].reason!.sourceLine).toContain('d <<');
  const text = formatExplanation({ ...explained, comparison: { ...explained.comparison!, seconds: 0 }, seconds: 0 });
  expect(text).toContain('64 input bits before the cut, 34 after');
  expect(text).toMatch(/algebra +proved/);
});

test('a narrow wire and an assumption make inputs N', async () => {
  const text =
    'module m(input [7:0] a, b, c, d, output [15:0] y);\nwire [7:0] t = a + b;\nassign y = t * c + d;\nendmodule';
  const { inputs } = (await explain(text, { assume: 'd > 3' })).outputs[0].labels!;
  expect(inputs.map(({ reason }) => reason?.code)).toEqual(['narrow-wire', 'narrow-wire', undefined, 'assumed']);
  expect(inputs[0].reason!.line).toBe(2);
});

test('a register counts as an input, and its next value as an output', async () => {
  const { outputs } = await explain(
    'module m(input clk, input [7:0] a, output reg [15:0] sum); always @(posedge clk) sum <= sum + a * a; endmodule',
  );
  expect(outputs.map(({ name, forms }) => `${name} = ${forms[0].polynomial!.text}`)).toEqual([
    'sum = sum',
    'next sum = a^2 + sum',
  ]);
});

const ODD_PORTS = 'input signed [9:0] \\a+b , input [9:0] \\wire , t0, output signed [11:0] y, output [3:0] z';
const PAIRS = [
  ['the worked example', WORKED, 'equivalent'],
  [
    'a narrow wire',
    pairText(
      'input [7:0] a, b, c, output [15:0] y',
      'assign y = (a + b) * c;',
      'wire [7:0] t = a + b;\nassign y = t * c;',
    ),
    'different',
  ],
  [
    'odd names, signs and x',
    pairText(
      ODD_PORTS,
      'assign y = \\a+b * \\a+b , z = \\wire / t0;',
      'assign y = -\\a+b * -\\a+b , z = t0 == 0 ? 0 : \\wire / t0;',
    ),
    'equivalent',
  ],
];

test.each(PAIRS)('each emitted step of %s holds', async (_, text, verdict) => {
  const { modules } = await explain(text, { steps: true });
  const all = [text, ...modules.map((module) => module.text)].join('\n');
  const verdictOf = async (specTop: string, implTop: string): Promise<string> =>
    (await checkText(all, { specTop, implTop })).verdict;
  expect([await verdictOf('spec', 'spec_widened'), await verdictOf('impl', 'impl_widened')]).toEqual([
    'equivalent',
    'equivalent',
  ]);
  expect(await verdictOf('spec_cut', 'impl_cut')).toBe(verdict);
});

test('the cut modules have narrow ports', async () => {
  const { modules } = await explain(WORKED, { steps: true });
  expect(modules[1].text.match(/input \[.*/g)).toEqual([
    'input [5:0] a,',
    'input [5:0] b,',
    'input [15:0] c,',
    'input [5:0] d,',
  ]);
});

test.skipIf(!hasIcarus).each(PAIRS)('Icarus reads the emitted steps of %s', async (_, text) => {
  const { modules } = await explain(text, { steps: true });
  expect(runIcarus(modules.map((module) => module.text)).status).toBe(0);
});
