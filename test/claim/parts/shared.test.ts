import { describe, expect, test } from 'vitest';
import type { CheckOptions } from '../../../src/task/options/commands.js';
import { compare } from '../../support/compare.js';

const PORTS = '(input clk, other, rst, en, input [3:0] a, output logic [3:0] y);';

async function verdictOf(spec: string, impl: string, options: CheckOptions = {}, modules = ''): Promise<string> {
  const text = `module spec ${PORTS} ${spec} endmodule module impl ${PORTS} ${impl} endmodule ${modules}`;
  const { verdict, error, proved } = await compare({ spec: { text }, ...options });
  return error?.code ?? `${verdict} ${proved?.join(' ') ?? ''}`.trim();
}

describe('a latch', () => {
  const latch = (open = 'en', data = 'a + a', declaration = 'q'): string =>
    `logic [3:0] ${declaration}; always_latch if (${open}) q = ${data}; assign y = q + 1;`;

  test.each([
    ['with other logic before it', latch('en', 'a << 1'), /^equivalent Latches that both sides have.*: q\./],
    [
      'bit by bit',
      'logic [3:0] q; wire [3:0] d = 2 * a; for (genvar i = 0; i < 4; i++) always_latch if (en) q[i] = d[i]; assign y = q + 1;',
      /^equivalent/,
    ],
    ['with other data', latch('en', 'a'), /^different$/],
    ['with another enable', latch('en && !rst'), /^different$/],
    ['with an initial value', latch('en', 'a + a', 'q = 0'), /^different$/],
    ['under another name', latch().replaceAll('q', 'p'), /^latch$/],
    ['that only one side has', 'assign y = a + a + 1;', /^latch$/],
  ])('%s', async (_, impl, expected) => {
    expect(await verdictOf(latch(), impl)).toMatch(expected);
  });

  test('may be paired by --map', async () => {
    expect(await verdictOf(latch(), latch().replaceAll('q', 'p'), { map: ['q=p'] })).toMatch(/^equivalent/);
  });

  test('that no output can see closed is none', async () => {
    const scratch = (offset: number): string =>
      `logic [3:0] q; always @* if (en) q = a + ${offset}; assign y = en ? q - ${offset} : 0;`;
    expect(await verdictOf(scratch(1), scratch(2))).toBe('equivalent');
  });

  test('is compared in both phases of the clock', async () => {
    const design = (open: string): string =>
      `logic [3:0] r, q; always @(posedge clk) r <= a; always_latch if (${open}) q = r; assign y = q;`;
    expect(await verdictOf(design('clk && en'), design('en && clk'))).toMatch(/^equivalent/);
    expect(await verdictOf(design('clk && en'), design('clk'))).toBe('different');
    expect(await verdictOf(design('!clk && en'), design('!clk'))).toBe('different');
  });

  test('is compared from the start, with no exemption and whatever --after-fill says', async () => {
    const design = (before: string, after: string): string =>
      `logic [3:0] r, q; always @(posedge clk) r <= rst ? 0 : a ${before}; always_latch if (en) q = r ${after}; assign y = q;`;
    for (const afterFill of [false, true])
      expect(await verdictOf(design('+ 5', ''), design('', '+ 5'), { assume: '!rst', afterFill })).toBe('different');
  });
});

describe('a register on a further clock', () => {
  const design = (process = '@(posedge other) g <= a;', declaration = 'g'): string =>
    `logic [3:0] ${declaration}, t; always ${process} always @(posedge clk) begin t <= g; y <= t + a; end`;

  test.each([
    ['is accepted', design('@(posedge other) g <= a + 0 * g;'), /^equivalent.*further clocks.*: g\./],
    ['must get the same', design('@(posedge other) g <= a | 1;'), /^different$/],
    ['on the same edge', design('@(negedge other) g <= a;'), /^different$/],
    ['of the same clock', design('@(posedge en) g <= a;'), /^different$/],
    ['which is not the main one', design('@(posedge clk) g <= a;'), /^different$/],
    ['with the same initial value', design(undefined, 'g = 0'), /^different$/],
    ['and must be there', design().replaceAll(/\bg\b/g, 'h').replaceAll(/\bt\b/g, 'u'), /^several-clocks$/],
  ])('%s', async (_, impl, expected) => {
    expect(await verdictOf(design(), impl)).toMatch(expected);
  });

  test('must have the same set and reset', async () => {
    const reset = (events: string, value: number): string =>
      design(`@(posedge other ${events}) if (rst) g <= ${value}; else g <= a;`);
    expect(await verdictOf(reset('or posedge rst', 1), reset(', posedge rst', 1))).toMatch(/^equivalent/);
    expect(await verdictOf(reset('or posedge rst', 1), reset('', 1))).toBe('different');
    expect(await verdictOf(reset('or posedge rst', 1), reset('or posedge rst', 2), { assume: '!rst' })).toBe(
      'different',
    );
  });

  test('may be on the other edge, or on a clock that a register gives, but not on one that can glitch', async () => {
    for (const process of ['@(negedge clk) g <= a;', '@(posedge t[0]) g <= a;'])
      expect(await verdictOf(design(process), design(process))).toMatch(/^equivalent/);
    expect(await verdictOf(design('@(posedge other & en) g <= a;'), design('@(posedge other & en) g <= a;'))).toBe(
      'gated-clock',
    );
  });
});

describe('a black box', () => {
  const MODULES = ['rom', 'ram']
    .map((name) => `(* blackbox *) module ${name} #(N = 1) (input c, input [3:0] i, output [3:0] o); endmodule`)
    .join('\n');
  const design = (head = 'rom u', input = 'a + a', output = 'y'): string =>
    `${head} (.c(clk), .i(${input}), .o(${output}));`;

  test.each([
    ['is listed', design('rom #(1) u', '2 * a'), /^equivalent Black boxes.*: u \(rom\)\./],
    ['must get the same', design('rom u', 'a'), /^different$/],
    ['on the same clock', design().replace('clk', '!clk'), /^different$/],
    ['be the same module', design('ram u'), /^different$/],
    ['with the same parameters', design('rom #(2) u'), /^different$/],
    ['and the same connections', design().replace('.c(clk), ', ''), /^different$/],
    ['must be on both sides', 'assign y = a;', /^black-box$/],
    ['under one name', design('rom v'), /^black-box$/],
    ['is never an unknown module', design('flash u'), /^unknown-module$/],
  ])('%s', async (_, impl, expected) => {
    expect(await verdictOf(design(), impl, {}, MODULES)).toMatch(expected);
  });

  test('may be paired by --map, and named by --black-box', async () => {
    expect(await verdictOf(design(), design('rom v'), { map: ['u=v'] }, MODULES)).toMatch(/^equivalent/);
    const body = 'module rom (input c, input [3:0] i, output [3:0] o); assign o = $random; endmodule';
    expect(await verdictOf(design(), design(), { blackBox: 'rom' }, body)).toMatch(/^equivalent Black boxes/);
    expect(await verdictOf(design(), design(), { blackBox: ['rom', 'room'] }, body)).toBe('unknown-module');
  });

  test('counts though no output reads it, unless outputs are chosen', async () => {
    const pair = ['a', '~a'].map((input) => `${design('rom u', input, '')} assign y = a;`) as [string, string];
    expect(await verdictOf(...pair, {}, MODULES)).toBe('different');
    expect(await verdictOf(...pair, { output: 'y' }, MODULES)).toBe('equivalent');
  });

  test('gets its reset compared without any register, if --reset names it or it has several bits', async () => {
    const pair = ['other ^ a[0]', 'a[0]'].map((input) => design('rom u', input)) as [string, string];
    expect(await verdictOf(...pair, { assume: '!other' }, MODULES)).toMatch(/^equivalent/);
    expect(await verdictOf(...pair, { assume: '!other', reset: 'other' }, MODULES)).toBe('different');
    const wide = pair.map((body, i) => `module ${['spec', 'impl'][i]} ${PORTS} ${body} endmodule`).join('\n');
    const text = `${wide.replaceAll('clk, other,', 'clk, input [1:0] rst_n, input').replace('other', '!rst_n[1]')} ${MODULES}`;
    expect((await compare({ spec: { text }, assume: 'rst_n == 3' })).verdict).toBe('different');
  });

  test('may not get a fault in a reset that is assumed off', async () => {
    const fed = (first: string): string => `wire [3:0] loose; ${design('rom u', `rst ? ${first} : a`)}`;
    expect(await verdictOf(fed("4'd0"), fed('loose'), { assume: '!rst' }, MODULES)).toBe('undriven-net');
  });

  test('may stand in a loop of registers, but not behind a latency', async () => {
    const loop = (name: string): string =>
      `logic [3:0] ${name}; ${design('rom u', name)} always @(posedge clk) ${name} <= rst ? 0 : y + a;`;
    expect(await verdictOf(loop('r'), loop('s'), {}, MODULES)).toMatch(/^equivalent/);
    expect(await verdictOf(loop('r'), loop('s'), { latency: 1 }, MODULES)).toBe('usage');
  });
});

test('what goes into a shared part is compared in a reset that is assumed to be off', async () => {
  const counter = (value: number): string => `logic [3:0] r, z; assign y = r ^ z;
    always @(posedge clk) r <= a;
    always @(posedge other or posedge rst) if (rst) z <= ${value}; else z <= z + 1;`;
  const more = 'logic [3:0] s; always @(posedge clk) s <= r;';
  const [spec, impl] = [0, 5].map((value) => `${counter(value).replace('r ^ z', 's ^ z')} ${more}`);
  expect(await verdictOf(spec, impl, { assume: '!rst' })).toBe('different');
  expect(await verdictOf(spec, impl, { assume: '!rst', reset: 'rst' })).toBe('different');
  expect(await verdictOf(spec, spec, { assume: '!rst' })).toMatch(/^equivalent/);
});

test('a shared part may reset a register asynchronously on both sides, but not on one', async () => {
  const sum = (edges: string): string => `logic p = 0; logic [3:0] r; assign y = p ? 0 : r;
    always @(posedge other) p <= en;
    always @(${edges}) if (p) r <= 0; else r <= r + a;`;
  const asynchronous = sum('posedge clk or posedge p');
  expect(await verdictOf(asynchronous, sum('posedge clk'))).toBe('different');
  expect(await verdictOf(asynchronous, asynchronous)).toMatch(/^equivalent/);
});

test('and it must reset the same registers, whatever they are called', async () => {
  const sums = (
    first: string,
    second: string,
    outputs: string,
  ): string => `logic p = 0; logic [3:0] ${first}, ${second};
    always @(posedge other) p <= en;
    always @(posedge clk or posedge p) if (p) ${first} <= 0; else ${first} <= ${first} + a;
    always @(posedge clk) if (p) ${second} <= 0; else ${second} <= ${second} + a;
    assign y = p ? 0 : ${outputs};`;
  expect(await verdictOf(sums('r', 's', 'r - 2 * s'), sums('t', 'u', 'u - 2 * t'))).toBe('different');
  expect(await verdictOf(sums('r', 's', 'r - 2 * s'), sums('t', 'u', 't - 2 * u'))).toMatch(/^equivalent/);
});

test('a clock gate that samples early may not stand beside a shared part', async () => {
  const enable = 'logic on = 0; always @(posedge clk) on <= en;';
  const gated = 'logic open; always_latch if (!clk) open = on; wire gate = clk & open; always @(negedge gate) y <= a;';
  expect(await verdictOf(`${enable} always @(negedge clk) if (on) y <= a;`, `${enable} ${gated}`)).toBe('gated-clock');
});

test.each(['rst', 'other'])(
  'a clear by %s, assumed off, counts for a latch in a design without registers',
  async (pin) => {
    const latch = (value: number): string => `always_latch if (${pin}) y = ${value}; else if (en) y = a;`;
    expect(await verdictOf(latch(0), latch(5), { assume: `!${pin}` })).toBe('different');
  },
);

test('a pin that clears nothing may be assumed off for a latch', async () => {
  const latch = (data: string): string => `always_latch if (en) y = ${data};`;
  expect(await verdictOf(latch('a'), latch('other ? ~a : a'), { assume: '!other' })).toMatch(/^equivalent/);
});

test('an asynchronous clear of any name counts for a shared bit', async () => {
  const flag = (value: number): string => `logic [3:0] r; logic z; assign y = r ^ z;
    always @(posedge clk) r <= a;
    always @(posedge other or posedge en) if (en) z <= ${value}; else z <= a[0];`;
  expect(await verdictOf(flag(0), flag(1), { assume: '!en' })).toBe('different');
});

test('a clear of any name counts for a shared register', async () => {
  const counter = (clear: string): string => `logic [3:0] r, s, z; assign y = s ^ z;
    always @(posedge clk) {r, s} <= {a, r};
    always @(posedge other) ${clear} z <= z + 1;`;
  expect(await verdictOf(counter('if (en) z <= 0; else'), counter(''), { assume: '!en' })).toBe('different');
});
