import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkText, pairText } from '../../support/in-process.js';

const PORTS = 'input [7:0] a, b, c, input s, output [19:0] y';
const SIGNED_PORTS = 'input signed [7:0] a, b, c, output signed [19:0] y';

function faultyLines(text: string): number[] {
  return text.split('\n').flatMap((line, i) => (line.endsWith('// fault') ? [i + 1] : []));
}

test.each([
  ['narrow-wire', PORTS, 'assign y = a * c + b * c;', 'wire [7:0] t; // fault\nassign t = a + b;\nassign y = t * c;'],
  [
    'narrow-wire',
    PORTS,
    'assign y = (a + b + c) * c;',
    'wire [7:0] t = a + b; // fault\nwire [7:0] u = t;\nwire [9:0] v = u + c;\nassign y = v * c;',
  ],
  ['lost-bits', PORTS, 'assign y = a * b + c;', 'wire [19:0] p = {a * b}; // fault\nassign y = p + c;'],
  [
    'lost-sign',
    SIGNED_PORTS,
    'assign y = a * b + c;',
    'wire signed [19:0] p = a * b;\nassign y = p + $unsigned(c); // fault',
  ],
  ['stray-sign', PORTS, 'assign y = a * b + c;', 'wire [19:0] q = $signed(c); // fault\nassign y = a * b + q;'],
  [
    'small-change',
    PORTS,
    'assign y = a * (b + c);',
    'wire [19:0] p = a * b;\nwire [19:0] q = a * a; // fault\nassign y = p + q;',
  ],
  [
    'small-change',
    PORTS,
    'assign y = a >= b ? a : b;',
    'wire first = a[7:1] >= b[6:0]; // fault\nwire [7:0] m = first ? a : b;\nassign y = m;',
  ],
  [
    'small-change',
    PORTS,
    'assign y = 4 * a;',
    'reg [19:0] t;\nalways @* begin t = 0;\nfor (int i = 1; i < 4; i++) // fault\nt = t + a; end\nassign y = t;',
  ],
  [
    'first-difference',
    PORTS,
    'wire [7:0] t = a / 3;\nassign y = t * c;',
    'wire [7:0] t = (a * a + b) >> 2; // fault\nassign y = t * c;',
  ],
  ['undefined-value', PORTS, 'assign y = b == 0 ? 0 : a / b;', 'wire [7:0] q = a / b; // fault\nassign y = q;'],
  ['wrong-bit', PORTS, 'assign y = s ? a * b : c;', 'wire [19:0] t = (a ^ c) % 7; // fault\nassign y = s ? t : c;'],
])('case %#: %s', async (code, ports, spec, impl) => {
  const text = pairText(ports, spec, impl);
  const { hints = [] } = await checkText(text);
  expect(hints[0]).toMatchObject({ code, line: faultyLines(text)[0], sourceLine: expect.stringContaining('// fault') });
});

test('a wire that is too narrow in spec is found too', async () => {
  const { hints } = await checkText(
    pairText(PORTS, 'wire [7:0] t = a + b;\nassign y = t * c;', 'assign y = a * c + b * c;'),
  );
  expect(hints![0]).toMatchObject({ code: 'narrow-wire', line: 2, side: 'spec' });
});

test.each([
  ['test/cases/faults/karatsuba-middle-carry-bug', undefined],
  ['test/cases/faults/complex-three-multipliers-bug', undefined],
  ['test/cases/faults/sop-merged-bug', undefined],
  ['test/cases/faults/baugh-wooley-short-correction', undefined],
  ['test/cases/faults/divider-non-restoring-narrow-bug', undefined],
  ['test/cases/faults/mod-end-around-carry-double-zero-bug', undefined],
  ['test/read/verilog/semantics/wildcard-in-plain-case', undefined],
  ['test/cases/faults/initial-values-differ', undefined],
  ['test/cases/faults/accumulator-bug', undefined],
  ['test/cases/faults/pipelined-multiplier-missed-stage-bug', 2],
])('names the faulty line of %s', async (name, latency) => {
  const text = readFileSync(`${name}.sv`, 'utf8');
  const { hints = [] } = await checkText(text, { latency });
  expect(hints[0].line).toBe(faultyLines(text)[0]);
});
