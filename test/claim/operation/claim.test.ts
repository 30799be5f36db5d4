// Each sentence of the claim about operations, with a unit that only that sentence decides.
import { describe, expect, test } from 'vitest';
import type { CheckOptions } from '../../../src/task/options/commands.js';
import { compareModules, type Compared } from '../../support/compare.js';

const SPEC = '(input [3:0] a, output [3:0] y); assign y = a + 1;';
const PORTS = 'input clk, rst, go, take, input [3:0] a, output ready, fin, output [3:0] y';

/** It answers two cycles after it takes an operand. */
const PARTS = {
  declare: '',
  ready: 'n == 0',
  fin: 'n == 2',
  y: 'x + 1',
  n: 'rst || n == 2 ? 0 : n != 0 || go ? n + 1 : 0',
  x: 'n == 0 ? a : x',
};
const WAITS = 'rst ? 0 : n == 2 ? (take ? 0 : 2) : n != 0 || go ? n + 1 : 0';
const FUSSY = { ready: 'n == 0 && a != 9', n: 'rst || n == 2 ? 0 : n != 0 || go && ready ? n + 1 : 0' };
const STAGES = 'reg v1, v2; reg [3:0] x2; always @(posedge clk) {v1, v2, x2} <= {go && !rst, v1 && !rst, x};';
const PIPELINE = { declare: STAGES, ready: '1', fin: 'v2', y: 'x2 + 1', x: 'a' };
const remembering = (cause: string): string => `reg old; always @(posedge clk) old <= !rst && (old || ${cause});`;

type Parts = Partial<typeof PARTS>;

function check(parts: Parts, options: CheckOptions = {}, spec = SPEC): Promise<Compared> {
  const { declare, ready, fin, y, n, x } = { ...PARTS, ...parts };
  const impl = `(${PORTS}); reg [1:0] n; reg [3:0] x; ${declare}
    assign ready = ${ready}; assign fin = ${fin}; assign y = ${y};
    always @(posedge clk) begin n <= ${n}; x <= ${x}; end`;
  return compareModules(spec, impl, {
    reset: 'rst',
    start: 'go && ready',
    done: 'fin',
    within: 2,
    timeout: 1200,
    ...options,
  });
}

test.each<[string, Parts, CheckOptions?]>([
  ['the plain unit', {}],
  ['an operand that is read late, and held', { y: 'a + 1' }, { hold: 'a' }],
  ['a result that waits for its receiver', { n: WAITS }, { done: 'fin && take' }],
  ['a caller that waits, where the start reads only inputs', { x: 'go ? a : x' }, { start: 'go', gap: 1 }],
  ['a held request, which is no new start', { y: 'a + 1' }, { start: 'go', hold: 'all' }],
  ['an answer in the cycle of the start', { fin: 'go', y: 'a + 1' }, { start: 'go', within: '0:0' }],
  ['a pipeline', PIPELINE, { overlap: true }],
  ['a fault that an assumption rules out', { y: 'x == 9 ? 0 : x + 1' }, { assume: 'a != 9' }],
  ['a constant of impl in an expression', { declare: 'localparam YES = 1;' }, { done: 'fin == YES' }],
])('equivalent: %s', async (_, parts, options) => {
  expect(await check(parts, options)).toMatchObject({ verdict: 'equivalent' });
});

test.each<[string, string, Parts, CheckOptions?]>([
  ['stale state', 'result', { declare: remembering('fin && x == 5'), y: 'x + 1 + old' }],
  ['a request to a busy unit', 'result', { x: 'go ? a : x' }],
  ['a hang on one operand', 'no done', { fin: 'n == 2 && x != 11' }],
  ['a result that a stall loses', 'no done', {}, { start: 'go', done: 'fin && take', gap: 1 }],
  ['a done that is early', 'done', {}, { within: '3:4' }],
  ['a done with none pending, with --overlap', 'done', { fin: 'n == 2 || n == 0 && take' }, { overlap: true }],
  ['an x in the done', 'undefined', { fin: "n == 1 && x == 3 ? 1'bx : n == 2" }],
  [
    'a unit that takes no second operation',
    'no start',
    { declare: remembering('fin'), ready: 'n == 0 && !old', n: 'rst || n == 2 || old ? 0 : n != 0 || go ? n + 1 : 0' },
  ],
  [
    'a register that no reset clears',
    'result',
    { declare: 'reg old = 0; always @(posedge clk) old <= old;', y: 'x + 1 + old' },
  ],
])('different: %s', async (_, fault, parts, options) => {
  expect(await check(parts, options)).toMatchObject({ verdict: 'different', counterexample: { fault } });
});

test.each<[string, Parts, CheckOptions]>([
  ['never-starts', { ready: 'n == 3', n: 'rst ? 0 : n' }, {}],
  ['never-starts', {}, { assume: '!go' }],
  ['undriven-net', { declare: 'wire [1:0] idle;', n: `rst ? idle : ${PARTS.n}` }, {}],
  ['refused-request', FUSSY, {}],
  ['never-counts', { n: WAITS }, { done: 'fin && take', assume: '!take' }],
  ['unknown-port', {}, { hold: 'b' }],
  ['usage', {}, { within: undefined }],
  ['usage', {}, { within: '3:2' }],
  ['usage', {}, { latency: 2 }],
  ['usage', { ready: 'n != 1', y: '0' }, { hold: 'go', gap: 1 }],
  ['usage', { ready: 'n != 1', y: '0' }, { done: 'go && ready', gap: 1 }],
])('the error %s', async (code, parts, options) => {
  expect(await check(parts, options)).toMatchObject({ verdict: 'error', error: { code } });
});

test('a unit may refuse what no caller asks, or what spec leaves open', async () => {
  expect((await check(FUSSY, { assume: 'a != 9' })).verdict).toBe('equivalent');
  expect((await check(FUSSY, {}, SPEC.replace('a + 1', "a == 9 ? 'x : a + 1"))).verdict).toBe('equivalent');
});

test('without a reset, runs begin with the initial values', async () => {
  const options = { reset: undefined, assume: '!rst' };
  expect((await check({ declare: 'initial n = 0;' }, options)).verdict).toBe('equivalent');
  expect((await check({ declare: 'initial n = 1;', ready: '1' }, options)).verdict).toBe('different');
});

test('the proof says how long a reset must be', async () => {
  const declare = 'reg late; always @(posedge clk) late <= rst;';
  const { proved } = await check({ declare, n: PARTS.n.replace('rst', 'rst && late').replace('go', 'go && !rst') });
  expect(proved![0]).toContain('of 2 cycles or more');
});

test('a done with nothing pending only warns', async () => {
  const result = await check({ fin: 'n == 2 || n == 0 && take' });
  expect(result).toMatchObject({
    verdict: 'equivalent',
    warnings: expect.arrayContaining([expect.objectContaining({ code: 'stray-done' })]),
  });
});

test("an x of spec is a don't-care", async () => {
  const spec = "(input [3:0] a, output [3:0] y); assign y = a == 9 ? 'x : a + 1;";
  expect(await check({ y: 'x == 9 ? 0 : x + 1' }, {}, spec)).toMatchObject({ verdict: 'equivalent', dontCares: true });
});

test('a counterexample is the shortest run, with the values of the operation that fails', async () => {
  const { counterexample } = await check({ declare: remembering('fin && x == 5'), y: 'old && x == 7 ? 0 : x + 1' });
  expect(counterexample).toMatchObject({ inputs: { a: '0x7' }, spec: { y: '0x8' }, impl: { y: '0x0' } });
  expect(counterexample!.events!.slice(-6)).toEqual([['start'], [], ['done'], ['start'], [], ['done']]);
  expect(counterexample!.events!.slice(0, -6).every(([event]) => event === 'reset')).toBe(true);
  expect(counterexample!.responses!.at(-4)).toEqual({ ready: '0x0', fin: '0x1', y: '0x6' });
});

describe('guidance', () => {
  test.each<[string, Parts, CheckOptions]>([
    ['--within 2', {}, { within: 1 }],
    ['--hold a', { y: 'a + 1' }, {}],
    ['--gap 1', {}, { start: 'go' }],
    ['--overlap', PIPELINE, {}],
  ])('a note names %s', async (setting, parts, options) => {
    expect((await check(parts, options)).counterexample!.notes!.at(-1)).toContain(`With ${setting} `);
  });

  const NONE = { reset: undefined, start: undefined, done: undefined, within: undefined };
  const LINE = "With --reset rst --start 'go && ready' --done fin --within 2 ";

  test('a check without options shows a command line', async () => {
    expect((await check({}, NONE)).error!.message).toContain(LINE);
    expect((await check({}, { ...NONE, output: 'y' })).error!.message).toContain(LINE);
  });

  test('so does one with a latency that cannot fit', async () => {
    expect((await check({}, { ...NONE, output: 'y', latency: 2 })).counterexample!.notes!.at(-1)).toContain(LINE);
  });
});
