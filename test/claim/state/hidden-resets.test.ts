// An assumption may not hide a reset, however the reset reaches its register.
import { describe, expect, test } from 'vitest';
import { isNamedAsReset } from '../../../src/claim/state/registers/reset-names.js';
import { compareModules } from '../../support/compare.js';

const PORTS = '(input clk, rst, scan, clr, input [3:0] d, output [3:0] y);';
const verdictOf = async (spec: string, impl: string, assume = '!rst'): Promise<string> =>
  (await compareModules(`${PORTS} ${spec} assign y = acc;`, `${PORTS} ${impl} assign y = acc;`, { assume })).verdict;

describe.each([
  ['one stage', (pin) => `reg late; always @(posedge clk) late <= ${pin};`],
  ['two stages', (pin) => `reg early, late; always @(posedge clk) {late, early} <= {early, ${pin}};`],
  [
    'a synchroniser',
    (pin) =>
      `reg [1:0] s; wire late = s[1], pin = ${pin}; always @(posedge clk or posedge pin) if (pin) s <= 3; else s <= {s[0], 1'b0};`,
  ],
])('a reset through %s', (_, delay) => {
  test.each(['', 'or posedge late'])('with the events "posedge clk %s"', async (event) => {
    const design = (pin: string, value: number, sum = 'acc + d'): string =>
      `${delay(pin)} reg [3:0] acc; always @(posedge clk ${event}) if (late) acc <= ${value}; else acc <= ${sum};`;
    expect(await verdictOf(design('rst', 0), design('rst', 0, 'acc - ~d - 1'))).toBe('equivalent');
    expect(await verdictOf(design('rst', 0), design('rst', 7))).toBe('different');
    expect(await verdictOf(design('rst', 0), design('rst & scan', 0))).toBe('different');
  });
});

test('a flag is not proved if its delayed reset differs', async () => {
  const design = (value: number): string =>
    `reg late, acc; always @(posedge clk) begin late <= rst; if (late) acc <= ${value}; else acc <= acc ^ d[0]; end`;
  expect(await verdictOf(design(0), design(0))).toBe('equivalent');
  expect(await verdictOf(design(0), design(1))).not.toBe('equivalent');
});

test.each([
  ['rst', 'different'],
  ['scan', 'equivalent'],
])('a load by %s beside a clear, assumed off and wrong: %s', async (pin, verdict) => {
  const design = (seed: string): string =>
    `reg [3:0] acc; always @(posedge clk) if (${pin}) acc <= ${seed}; else if (clr) acc <= 0; else acc <= acc + d;`;
  expect(await verdictOf(design('d'), design('~d'), `!${pin}`)).toBe(verdict);
});

test.each([
  [
    'is stretched',
    (value) =>
      `reg [3:0] s = 0, acc = 0; always @(posedge clk) begin s <= {s, rst}; if (|s) acc <= ${value}; else acc <= acc + d; end`,
  ],
  [
    'is delayed for long',
    (value) =>
      `reg [11:0] s = 0; reg [3:0] acc = 0; always @(posedge clk) begin s <= {s, rst}; if (s[11]) acc <= ${value}; else acc <= acc + d; end`,
  ],
  [
    'waits for an enable',
    (value) =>
      `reg late = 0; reg [3:0] acc = 0; always @(posedge clk) begin if (scan) late <= rst; if (late) acc <= ${value}; else acc <= acc + d; end`,
  ],
  [
    'loads a seed later',
    (value) =>
      `reg late = 0; reg [3:0] acc = 0; always @(posedge clk) begin late <= rst; if (late) acc <= d + ${value}; else acc <= acc + d; end`,
  ],
  [
    'is an arm of a case',
    (value) =>
      `reg [3:0] acc = 0; always @(posedge clk) case ({scan, rst}) 3: acc <= ${value}; 2: acc <= acc + d; endcase`,
  ],
  [
    'clears only a valid bit',
    (value) =>
      `reg v = 0; reg [3:0] acc = 0; always @(posedge clk) begin v <= scan && (!rst || ${value}); if (v) acc <= acc + d; end`,
  ],
])('a reset that %s is known by its name', async (_, design) => {
  expect(await verdictOf(design(0), design('1 - 1'))).toBe('equivalent');
  expect(await verdictOf(design(0), design(7))).toBe('different');
});

test('a named reset counts at the level that is assumed off, though the other sets a flag', async () => {
  const design = (seed: string): string =>
    `reg on = 0; reg [3:0] sum = 0; wire [3:0] acc = sum ^ on;
    always @(posedge clk) if (rst) sum <= ${seed}; else begin sum <= sum + d; on <= 1; end`;
  expect(await verdictOf(design('d'), design('~d'))).toBe('different');
});

test('each bit of a named vector is a reset of its own', async () => {
  const design = (first: number): string => `(input clk, input [1:0] rst, input [3:0] d, output reg [3:0] p, q);
    always @(posedge clk) begin p <= rst[${first}] ? 0 : p + d; q <= rst[${1 - first}] ? 0 : q - d; end`;
  expect((await compareModules(design(0), design(1), { assume: 'rst == 0' })).verdict).toBe('different');
});

describe('with two pins', () => {
  const compared = (spec: string, impl: string, assume?: string, more = '') =>
    compareModules(
      `(input clk, rst, aux, en, input [3:0] d, output [3:0] y); ${spec}`,
      `(input clk, rst, aux, en, ${more} input [3:0] d, output [3:0] y); ${impl}`,
      { assume },
    );
  const sum = (reset = 'rst'): string => `reg [3:0] acc; always @(posedge clk) acc <= ${reset} ? 0 : acc + d;`;

  test('the second counts if it clears a register that keeps its value', async () => {
    const design = (value: number): string =>
      `${sum()} reg [3:0] k; always @(posedge clk) if (aux) k <= ${value}; else if (en) k <= d; assign y = acc ^ k;`;
    expect((await compared(design(5), design(7), '!rst && !aux')).verdict).toBe('different');
  });

  test('or if it is asynchronous, whatever it clears', async () => {
    const design = (value: number): string =>
      `reg v; always @(posedge clk or negedge aux) if (!aux) v <= ${value}; else v <= en; assign y = v;`;
    expect((await compared(design(0), design(1), 'aux')).verdict).toBe('different');
  });

  test('each is a start if each clears all of spec', async () => {
    const turns = 'reg [1:0] t; always @(posedge clk) t <= soft_rst ? 1 : {t[0], t[1]};';
    const ports = '(input clk, rst, soft_rst, input [3:0] d, output [3:0] y);';
    const both = `${ports} ${sum('rst || soft_rst')}`;
    const { verdict } = await compareModules(`${both} assign y = acc;`, `${both} ${turns} assign y = ^t ? acc : ~acc;`);
    expect(verdict).toBe('different');
  });

  test('one that only impl has may be tied off', async () => {
    const [spec, impl] = [sum(), sum('rst && !dft_rst_disable || por')].map((text) => `${text} assign y = acc;`);
    const { verdict } = await compared(spec, impl, '!dft_rst_disable && !por', 'dft_rst_disable, por,');
    expect(verdict).toBe('equivalent');
  });
});

test('a member of a struct is known by its name', async () => {
  const design = (next: string): string =>
    `(input clk, input struct packed { logic rst, en; } ctl, input [3:0] d, output reg [3:0] y); always @(posedge clk) y <= ${next};`;
  expect((await compareModules(design('ctl.rst ? 0 : d'), design('d'), { assume: '!ctl.rst' })).verdict).toBe(
    'different',
  );
});

test('names of resets are whole words', () => {
  expect(
    [
      'rst',
      'rst_ni',
      'aresetn',
      'PRESETn',
      'i_reset',
      'coreRst',
      'nRST',
      'sysrst2',
      'PORESETn',
      'wrst_n',
      'por_n',
    ].filter((name) => !isNamedAsReset(name)),
  ).toEqual([]);
  expect(['first', 'burst_len', 'preset_mode', 'overstep', 'rstrb'].filter(isNamedAsReset)).toEqual([]);
});
