import { describe, expect, test } from 'vitest';
import { compareModules } from '../../support/compare.js';

const SPEC = '(input [7:0] a, b, output [15:0] y); assign y = a * b;';
const impl = (body: string, pins = ''): string =>
  `(input clk, ${pins} input [7:0] a, b, output reg [15:0] y); reg [15:0] p;\n${body}`;
const TWO_STAGES = impl('always @(posedge clk) begin p <= b * a; y <= p; end');
const WITH_PINS = impl(
  'always @(posedge clk or negedge rst_n) if (!rst_n) {p, y} <= 0; else if (en) begin p <= b * a; y <= p; end',
  'rst_n, en,',
);

describe('a pipeline against a combinational spec', () => {
  test('is proved at its latency, and the result says what that means', async () => {
    const { verdict, proved } = await compareModules(SPEC, TWO_STAGES, { latency: 2 });
    expect(verdict).toBe('equivalent');
    expect(proved![0]).toMatch(/any state.*2 cycles/);
  });

  test.each([0, 1, 3])('differs at latency %i, with a trace and the latency that fits', async (latency) => {
    const { verdict, counterexample, suggestedLatency } = await compareModules(SPEC, TWO_STAGES, {
      latency,
      timeout: 1200,
    });
    expect([verdict, suggestedLatency]).toEqual(['different', 2]);
    expect(counterexample!.trace).toHaveLength(latency + 1);
    expect(counterexample!.inputs).toEqual(counterexample!.trace![0]);
    expect(counterexample!.notes!.join()).toContain('--latency 2');
  });

  test('needs a latency, and is told which', async () => {
    const { error } = await compareModules(SPEC, TWO_STAGES);
    expect(error).toMatchObject({ code: 'missing-latency', line: 2, message: expect.stringContaining('--latency 2') });
  });

  test('has a free reset and enable unless they are assumed, and is told the assumption', async () => {
    const free = await compareModules(SPEC, WITH_PINS, { latency: 2 });
    expect(free.verdict).toBe('different');
    expect(free.counterexample!.notes!.join()).toContain("--latency 2 --assume 'rst_n && en'");
    expect((await compareModules(SPEC, WITH_PINS, { latency: 2, assume: ['rst_n', 'en'] })).verdict).toBe('equivalent');
  });

  test('may not rely on its inputs staying still, nor on initial values', async () => {
    const late = impl('always @(posedge clk) begin p <= a; y <= p * b; end');
    const initialised = impl(
      'reg [15:0] zero = 0; always @(posedge clk) begin zero <= 2 * zero * zero + zero; p <= a * b; y <= p + zero; end',
    );
    for (const text of [late, initialised]) {
      const { verdict, suggestedLatency } = await compareModules(SPEC, text, { latency: 2 });
      expect([verdict, suggestedLatency]).toEqual(['different', undefined]);
    }
  });

  test('differs where an x gets through a register', async () => {
    const { verdict, counterexample } = await compareModules(
      SPEC,
      impl("always @(posedge clk) begin p <= a == 7 ? 'x : a * b; y <= p; end"),
      { latency: 2 },
    );
    expect(verdict).toBe('different');
    expect(counterexample!.undefined!.impl.y).toBe('0xffff');
  });

  test('may use the falling edge, and have registers that no compared output sees', async () => {
    expect((await compareModules(SPEC, TWO_STAGES.replace('posedge', 'negedge'), { latency: 2 })).verdict).toBe(
      'equivalent',
    );
    const counted =
      '(input clk, input [7:0] a, b, output [15:0] y, output reg [3:0] n); assign y = a * b; always @(posedge clk) n <= n + 1;';
    expect((await compareModules(SPEC, counted, { output: 'y' })).verdict).toBe('equivalent');
  });

  test.each([
    ['several-clocks', impl('always @(posedge clk) p <= a * b; always @(posedge other) y <= p;', 'other,')],
    ['gated-clock', impl('wire gated = clk & en; always @(posedge gated) begin p <= a * b; y <= p; end', 'en,')],
    [
      'gated-clock',
      impl('reg half; always @(posedge clk) half <= !half; always @(posedge half) begin p <= a * b; y <= p; end'),
    ],
    ['several-clock-edges', impl('always @(posedge clk) p <= a * b; always @(negedge clk) y <= p;')],
    [
      'several-clock-edges',
      impl('wire inverted = !clk; always @(posedge clk) p <= a * b; always @(posedge inverted) y <= p;'),
    ],
    ['clock-as-data', impl('always @(posedge clk) begin p <= clk ? a * b : 0; y <= p; end')],
    ['unclocked-impl', SPEC],
  ])('is refused: %s', async (code, text) => {
    expect((await compareModules(SPEC, text, { latency: 2 })).error).toMatchObject({ code, file: 'impl.sv' });
  });

  test('must be impl', async () => {
    expect((await compareModules(TWO_STAGES, SPEC, { latency: 2 })).error).toMatchObject({
      code: 'clocked-spec',
      file: 'spec.sv',
    });
  });
});
