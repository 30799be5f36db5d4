import { describe, expect, test } from 'vitest';
import { checkWithArtifactsTask } from '../../../src/task/check-with-artifacts.js';
import type { CheckOptions } from '../../../src/task/options/commands.js';
import { hasIcarus, runIcarus } from '../../support/icarus.js';
import { pairText, taskContext } from '../../support/in-process.js';

async function testbenchOf(options: CheckOptions): Promise<string> {
  const { artifacts } = await checkWithArtifactsTask({ ...options, wanted: { testbench: 'bug.sv' } }, taskContext());
  return artifacts.testbench!;
}

function expectFailsThenPasses(testbench: string, buggy: string, fixed: string, flags: string[] = []): void {
  const run = (design: string) => runIcarus([design, testbench], ['-s', 'polyeq_testbench', ...flags]);
  expect(run(buggy)).toMatchObject({ status: 1, output: expect.stringContaining('differs') });
  expect(run(fixed)).toMatchObject({ status: 0, output: expect.stringContaining('PASS') });
}

const PORTS = 'input [7:0] a, b, output [15:0] y';
const CLOCKED = 'input clk, rst, input [7:0] a, b, output reg [15:0] y';
const SPEC = `module spec(${PORTS}); assign y = a * b; endmodule\n`;
const accumulator = (edge: string, start: string, update: string): string =>
  `initial y = ${start};\nalways @(${edge} clk) y <= rst ? 0 : y + ${update};`;

/** Each is a design as a function of the text that holds its bug. */
const CASES: [string, (text: string) => string, string, string, CheckOptions?][] = [
  ['a plain bug', (text) => pairText(PORTS, 'assign y = a * b;', `assign y = a * ${text};`), 'b[6:0]', 'b'],
  ['a bug in spec', (text) => pairText(PORTS, `assign y = a * ${text};`, 'assign y = a * b;'), 'b[6:0]', 'b'],
  ['x in spec', (text) => pairText(PORTS, "assign y = {8'bx, a};", `assign y = {b, ${text}};`), '~a', 'a'],
  [
    'x in impl',
    (text) => pairText(PORTS, 'assign y = b == 0 ? 0 : a / b;', `assign y = ${text} a / b;`),
    '',
    'b == 0 ? 0 :',
  ],
  [
    'an output that floats on one side only',
    (text) => pairText(PORTS, "assign y = b[0] ? a : 'z;", `assign y = b[0] ${text} ? a : 'z;`),
    '|| a == 0',
    '',
  ],
  [
    'odd names',
    (text) =>
      pairText(
        'input \\a"%d , \\reg , output \\y%s"\\ ',
        'assign \\y%s"\\ = \\a"%d & \\reg ;',
        `assign \\y%s"\\ = \\a"%d ${text} \\reg ;`,
      ),
    '|',
    '&',
  ],
  [
    'parameters and mapped ports',
    (text) => `module spec #(parameter W = 2) (input [W-1:0] a, output [W-1:0] y); assign y = a; endmodule
      module impl #(parameter W = 2) (input [W-1:0] x, output [W-1:0] y); assign y = ${text}; endmodule`,
    'x[1:0]',
    'x',
    { params: { W: 9 }, map: { a: 'x' } },
  ],
  [
    'a pipeline',
    (text) =>
      `${SPEC} module impl(${CLOCKED}); reg [7:0] p, q; always @(negedge clk) begin p <= a; q <= b; y <= p * ${text}; end endmodule`,
    'b',
    'q',
    { latency: 2 },
  ],
  [
    'an accumulator',
    (text) => pairText(CLOCKED, accumulator('posedge', '0', 'a * b'), accumulator('posedge', '0', text)),
    '{a * b}',
    'b * a',
  ],
  [
    'an initial value',
    (text) => pairText(CLOCKED, accumulator('posedge', '0', 'a'), accumulator('posedge', text, 'a')),
    '1',
    '0',
  ],
  [
    'a clock edge',
    (text) => pairText(CLOCKED, accumulator('posedge', '0', 'a'), accumulator(text, '0', 'a')),
    'negedge',
    'posedge',
  ],
  [
    'a rare state',
    (text) => pairText(CLOCKED, accumulator('posedge', '0', 'a[0]'), accumulator('posedge', '0', `a[0] + ${text}`)),
    '(y == 54321)',
    '0',
  ],
];

describe.skipIf(!hasIcarus)('in Icarus, the testbench fails and then passes', () => {
  test.each(CASES)('for %s', async (_, design, bug, fix, options) => {
    expectFailsThenPasses(await testbenchOf({ spec: { text: design(bug) }, ...options }), design(bug), design(fix));
  });

  test('for two tops of one name, with impl alone', async () => {
    const version = (body: string): string => `module mul(${PORTS}); assign y = ${body}; endmodule`;
    const testbench = await testbenchOf({ spec: { text: version('a * b') }, impl: { text: version('{a * b}') } });
    expect(testbench).toContain("compile only impl's files");
    expectFailsThenPasses(testbench, version('{a * b}'), version('b * a'));
  });

  test('with the recorded values of spec', async () => {
    const impl = (body: string): string => `module impl(${PORTS}); assign y = ${body}; endmodule`;
    expectFailsThenPasses(await testbenchOf({ spec: { text: SPEC + impl('a + b') } }), impl('a + b'), impl('b * a'), [
      '-DPOLYEQ_RECORDED_SPEC',
    ]);
  });

  test('against an AIGER file', async () => {
    const impl = (operator: string): string =>
      `module gate(input [1:0] a, output y); assign y = ${operator}a; endmodule`;
    const spec = { name: 'and.aag', text: 'aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n' };
    expectFailsThenPasses(
      await testbenchOf({ spec, impl: { text: impl('|') }, byPosition: true }),
      impl('|'),
      impl('&'),
    );
  });
});

test('a file name stays inside its comment', async () => {
  const testbench = await testbenchOf({
    spec: { name: "it's\n$finish;.sv", text: pairText(PORTS, 'assign y = a;', 'assign y = b;') },
  });
  expect(testbench).toContain("'it'\\''s\\u{a}$finish;.sv'");
});
