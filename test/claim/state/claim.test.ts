// Each sentence of the claim about two clocked designs, with pairs that only that sentence tells apart.
import { describe, expect, test } from 'vitest';
import type { CheckOptions } from '../../../src/task/options/commands.js';
import { compare, compareModules, type Compared } from '../../support/compare.js';

const PORTS = '(input clk, rst, en, input [3:0] a, output [3:0] y);';
const AT_REST = { assume: '!rst' };

function both(spec: string, impl: string, options?: CheckOptions): Promise<Compared> {
  return compareModules(`${PORTS}\n${spec}`, `${PORTS}\n${impl}`, options);
}

async function verdictOf(spec: string, impl: string, options?: CheckOptions): Promise<string> {
  const { verdict, error, warnings = [] } = await both(spec, impl, options);
  return [error?.code ?? verdict, ...warnings.map(({ code }) => code)].join(' ');
}

/** `declarations` are of four bits each. */
function design(declarations: string, body: string, output = 'r'): string {
  return `reg [3:0] ${declarations}; always @(posedge clk) begin ${body} end assign y = ${output};`;
}

const gain = (declaration: string, reset = ''): string => design(declaration, `${reset} if (en) r <= a;`, 'r * a');
const resetTo = (value: number): string => `if (rst) r <= ${value}; else`;

describe('the starts', () => {
  test.each<[string, string, string, CheckOptions?]>([
    ['power-up counts beside a reset', gain('r = 3', resetTo(0)), gain('r = 5', resetTo(0))],
    ['a reset counts beside power-up', gain('r = 3', resetTo(3)), gain('r = 3', resetTo(5)), AT_REST],
    ['a reset begins in any state', gain('r = 3', resetTo(3)), gain('r = 3'), AT_REST],
    [
      'even in one that the initial values rule out',
      design('r', 'if (rst) r <= 3;'),
      design('r = 3', 'r <= r;'),
      AT_REST,
    ],
    [
      'a reset lasts one cycle',
      design('r', `${resetTo(0)} r <= a;`, 'r'),
      design('r, t', 't <= rst ? 0 : a; r <= rst ? t : a;'),
      AT_REST,
    ],
    [
      'a table has its preload',
      ...([1, 2].map(
        (last) =>
          `reg [3:0] m [2]; initial begin m[0] = 0; m[1] = ${last}; end always @(posedge clk) if (en) m[rst] <= a; assign y = m[a[0]];`,
      ) as [string, string]),
    ],
    [
      'a reset may load what another register holds',
      ...(['s', '~s'].map((seed) => design('r, s', `if (en) s <= a; r <= rst ? ${seed} : r + s;`)) as [string, string]),
      AT_REST,
    ],
  ])('%s', async (_, spec, impl, options) => {
    const { verdict, counterexample } = await both(spec, impl, options);
    expect(verdict).toBe('different');
    expect(counterexample!.notes!.join()).toMatch(/begins (at power-up|with a reset)/);
    expect((await both(spec, spec, options)).verdict).toBe('equivalent');
  });

  test('the result names the reset, or says that there is none', async () => {
    const provedOf = async (text: string): Promise<string> => (await both(text, text)).proved!.join(' ');
    expect(await provedOf(gain('r = 3', resetTo(3)))).toMatch(
      /^From power-up with the initial values, and from a reset \(rst = 1\)/,
    );
    expect(await provedOf(gain('r', resetTo(3)).replace('rst', '!a[2]'))).toMatch(/^From a reset \(bit 2 of a = 0\)/);
    expect(await provedOf(gain('r'))).toMatch(/No reset was found.*until it loads: r/);
  });

  test('with --reset only runs that begin with it count, and it may take several cycles', async () => {
    expect(await verdictOf(gain('r = 3', resetTo(0)), gain('r = 5', resetTo(0)), { reset: 'rst' })).toBe('equivalent');
    const pair = [
      design('r, t', 't <= rst ? 0 : a; r <= rst ? 0 : t;'),
      design('r, t', 't <= rst ? 0 : a; r <= t;'),
    ] as const;
    expect(await verdictOf(...pair, AT_REST)).toBe('different');
    expect((await both(...pair, { ...AT_REST, reset: 'rst' })).proved![0]).toContain('(rst) of 2 cycles');
    expect(await verdictOf(gain('r', resetTo(0)), gain('r', resetTo(1)), { reset: 'rst' })).toBe('different');
    expect(await verdictOf(gain('r'), gain('r'), { reset: 'rst && !rst' })).toBe('usage');
  });

  test('a reset is no narrower than spec has it, though a clock gate stops it in impl', async () => {
    const gate = 'reg on; always @* if (!clk) on = en; wire gated = clk & on;';
    const spec = design('r', `${resetTo(0)} if (en) r <= r + r * r;`);
    expect(await verdictOf(spec, `${gate} ${spec.replace('posedge clk', 'posedge gated')}`)).toBe('different');
  });

  test('nor does it take in a pin that only impl needs', async () => {
    const turns = (clear: string): string =>
      `reg [1:0] t; ${design('r', `t <= ${clear} ? 1 : {t[0], t[1]}; r <= rst ? 0 : a;`, '^t ? r : ~r')}`;
    const spec = design('r', 'r <= rst ? 0 : a;');
    expect([await verdictOf(spec, turns('rst')), await verdictOf(spec, turns('en'))]).toEqual([
      'equivalent',
      'different',
    ]);
  });

  test('what spec keeps through a later reset is compared if it has a start value, and else gets a warning', async () => {
    const kept = (start: string, cleared: string): string =>
      design(
        `r = 0, k ${start}`,
        `if (rst) begin r <= 0; ${cleared} end else begin r <= a; if (en) k <= a; end`,
        'r ^ k',
      );
    expect(await verdictOf(kept('= 5', ''), kept('= 5', 'k <= 0;'), AT_REST)).toBe('different');
    expect(await verdictOf(kept('', ''), kept('', 'k <= 0;'), AT_REST)).toBe('equivalent differs-in-reset');
  });

  test('a longer reset is no cure for what a later one of any length shows', async () => {
    const loaded = (value: string): string =>
      design('r, k', `if (en && !rst) k <= a; if (rst) r <= ${value}; else if (!en) r <= a;`);
    expect(await verdictOf(loaded('k'), loaded('0'), { ...AT_REST, reset: 'rst' })).toBe('different');
  });

  test('a loop that takes in nothing but x gets a warning', async () => {
    const sum = (addend: string): string => design('r, p', `p <= ${addend}; r <= rst ? 0 : r + p;`);
    expect(await verdictOf(sum("{1'bx, a[2:0]}"), sum('~a'))).toBe('equivalent loop-always-x');
    expect(await verdictOf(sum("en ? a : 'x"), sum('a'))).toBe('equivalent');
  });

  test('an assumption that keeps the reset on gets a warning', async () => {
    const sum = (sign: string): string => design('r', `${resetTo(0)} r <= r ${sign} a;`);
    expect(await verdictOf(sum('+'), sum('-'), { assume: 'rst' })).toBe('equivalent always-in-reset');
  });

  test('a stage that only one side resets asynchronously gets a warning, if that reset is assumed off', async () => {
    const stage = design('r', `${resetTo(0)} r <= a;`);
    const asynchronous = stage.replace('posedge clk', 'posedge clk or posedge rst');
    expect(await verdictOf(asynchronous, stage)).toBe('different');
    expect(await verdictOf(asynchronous, stage, AT_REST)).toBe('equivalent differs-in-reset');
    expect(await verdictOf(asynchronous, asynchronous, AT_REST)).toBe('equivalent');
  });

  test('a pass that needs the initial values after a reset says so', async () => {
    const phase = (declaration: string, next: string, isOdd: string): string =>
      `reg [1:0] ${declaration}; ${design('r', `p <= ${next}; ${resetTo(0)} if (${isOdd}) r <= r + a;`)}`;
    const other = (next: string): string => phase('p = 1', next, 'p[1]').replaceAll(/\bp\b/g, 'q');
    const halves = phase('p = 0', "{1'b0, !p[0]}", 'p[0]');
    expect(await verdictOf(halves, other('{p[0], p[1]}'))).toBe('different');
    const thirds = phase('p = 1', 'p >= 2 ? 0 : p + 1', 'p == 0');
    expect(await verdictOf(thirds, other("p[1] ? 1 : {!p[0], 1'b0}"))).toBe('equivalent needs-initial-values');
  });
});

describe('registers match by what they do', () => {
  const SUM = design('r', `${resetTo(0)} r <= r + a;`);

  test.each([
    ['inverted', design('n', 'n <= rst ? 15 : n - a;', '~n')],
    ['with their bits in another order', design('s', '{s[1:0], s[3:2]} <= rst ? 0 : y + a;', '{s[1:0], s[3:2]}')],
    ['one to many', design('s, t', 's <= rst ? 0 : t + a; t <= rst ? 0 : s + a;', 's')],
    ['by a sum', design('s, t', 's <= rst ? 0 : y; t <= rst ? 0 : a;', 's + t')],
    ['by an offset', design('s', 's <= rst ? 5 : s - a;', '5 - s')],
    ['against their names', design('r, s', 'r <= rst ? 0 : r ^ a; s <= rst ? 0 : s + a;', 's ^ (r & 0)')],
  ])('%s', async (_, impl) => {
    expect(await verdictOf(SUM, impl)).toBe('equivalent');
    expect(await verdictOf(SUM.replace('r <= 0', 'r <= 1'), impl)).toBe('different');
  });

  test('in one-hot, with states that a simulation does not come to', async () => {
    const key = '(input clk, rst, input [31:0] key, input [7:0] a, b, output [15:0] y);';
    const open = "key * 32'h9e3779b1 == 32'h1234567";
    const spec = `${key} reg [1:0] s; always @(posedge clk) s <= rst || s == 2 ? 0 : s + (s == 1 || ${open}); assign y = (s == 2 ? a : b) * b;`;
    const impl = (last: number): string =>
      `${key} reg [2:0] s; wire go = ${open}; always @(posedge clk) s <= rst ? 1 : {s[1], s[0] & go, s[2] | s[0] & !go}; assign y = b * (s[${last}] ? a : b);`;
    expect((await compareModules(spec, impl(2))).verdict).toBe('equivalent');
    expect((await compareModules(spec, impl(1))).verdict).toBe('different');
  });

  test('or not at all, if the state is small', async () => {
    const gray = (last: number): string =>
      design('g', `g <= rst ? 0 : 4'(${BINARY} + 1) ^ 4'(${BINARY} + 1) >> 1;`, `g == ${last}`);
    const BINARY = '(g ^ g >> 1 ^ g >> 2 ^ g >> 3)';
    const spec = design('r', `${resetTo(0)} r <= r + 1;`, 'r == 13');
    expect([await verdictOf(spec, gray(11)), await verdictOf(spec, gray(10))]).toEqual(['equivalent', 'different']);
  });

  test.each([
    ['latches with aliases and !', 'i0 ck\ni1 d\nl0 other !t\no0 y\n', 'equivalent'],
    ['a latch that would have to be the inverse', 'i0 ck\ni1 d\nl0 other t\no0 y\n', 'unknown'],
  ])('in AIGER, on any clock: %s', async (_, symbols, verdict) => {
    const spec = {
      text: 'module spec(input ck, d, output y); reg t; always @(posedge ck) t <= t ^ d; assign y = t & d; endmodule',
    };
    const impl = {
      name: 'impl.aag',
      text: `aag 7 2 1 1 4\n2\n4\n6 13 6\n14\n8 6 5\n10 7 4\n12 9 11\n14 7 4\n${symbols}`,
    };
    expect(await compare({ spec, impl })).toMatchObject({ verdict, warnings: [] });
  });
});

describe('a register with no start value', () => {
  const FREE = design('r', 'r <= r + a;');

  test.each([
    ['in spec starts like its match', FREE, design('s', 's <= a + s;', 's + 0 * a'), 'equivalent'],
    ['and so like an initial value that only impl has', FREE, design('r = 7', 'r <= r + a;'), 'equivalent'],
    [
      'or as the constant that synthesis made',
      design('r, k', 'r <= a; if (en) k <= 5;', 'r + k'),
      design('r', 'r <= a;', 'r + 5'),
      'equivalent',
    ],
    [
      'but not as a constant that only the whole loop would keep',
      design('r, k', 'r <= a; k <= {k[2:0], k[3] ^ k[2]};', 'r ^ k'),
      design('r', 'r <= a;'),
      'unpaired-register',
    ],
    [
      'in impl is not taken to equal its copy',
      FREE,
      design('r, s', 'r <= r + a; s <= s + a;', 'en ? r : s'),
      'different',
    ],
    ['nor to be a constant', design('r', 'r <= a;'), design('r, k', 'r <= a; k <= k & ~a;', 'r | k'), 'different'],
    [
      'but loading makes copies equal',
      design('r', 'if (en) r <= a;', 'r * r'),
      design('r, s', 'if (en) {r, s} <= {a, a};', 'r * s'),
      'equivalent',
    ],
    [
      "outside a loop is a don't-care in spec",
      design('r', 'if (en) r <= a + 1;'),
      design('s = 9', 'if (en) s <= a;', 's + 1'),
      'equivalent',
    ],
    [
      'and a difference in impl',
      design('r = 1', 'if (en) r <= a + 1;'),
      design('s', 'if (en) s <= a;', 's + 1'),
      'different',
    ],
    [
      "in a loop is never a don't-care, and starts like its namesake",
      design('r', 'r <= r + a;', 'r ^ a'),
      design('r', 'r <= r + a + 1;', 'r ^ a'),
      'different',
    ],
    ['which also wins over a relation', FREE, design('r', 'r <= r + a;', 'r + 1'), 'different'],
    ['or like the register behind the same output', FREE, design('s', 's <= s + a + 1;', 's'), 'different'],
    [
      'or behind the same net',
      design('r', 'r <= r * r + a;', 'r ^ a'),
      `wire [3:0] r = s; ${design('s', 's <= s + a;', 'r ^ a')}`,
      'different',
    ],
    [
      'and with none of these is not equivalent',
      design('r', 'r <= r + a;', 'r * 3'),
      design('s', 's <= s + 3 * a;', 's'),
      'unpaired-register',
    ],
    [
      'and is different if no start of it will do',
      design('r', 'r <= r * r + a;', 'r ^ a'),
      design('s', 's <= s + a;', 's ^ a'),
      'different',
    ],
    [
      'finds its match behind a retimed stage',
      design('r, p', 'p <= ~a; r <= r + p;', 'r + 1'),
      design('s, q', 'q <= a; s <= s + ~q;', 's + 1'),
      'equivalent',
    ],
    [
      "is no don't-care if no run loads it",
      `reg on = 0; ${design('r', 'on <= on & en; if (on) r <= a;', 'en ? r : a')}`,
      `reg on = 0; ${design('r', 'on <= on & en; if (on) r <= a;', 'en ? r + 1 : a')}`,
      'different',
    ],
  ])('%s', async (_, spec, impl, verdict) => {
    expect(await verdictOf(spec, impl)).toBe(verdict);
  });

  test('is not called different if another match would make the two agree', async () => {
    const steps = design('r', 'r <= r + 8 * a;');
    expect(await verdictOf(steps, steps.replace('y = r', 'y = ~r'))).toBe('unknown');
  });

  test('starts like its --map partner', async () => {
    const pair = [design('r', 'r <= r * r + a;', 'r ^ a'), design('s', 's <= s + a;', 's ^ a')] as const;
    expect(await verdictOf(...pair, { map: 'r=s'.split(' ') })).toBe('different');
  });
});

describe('the exemption for retiming', () => {
  const late = (control = ''): string => design('r', `${resetTo(0)} ${control} r <= a + 5;`);
  const early = (control = ''): string => design('r', `${resetTo(0)} ${control} r <= a;`, 'r + 5');
  const EXEMPT = 'equivalent differs-while-filling';
  const oneBit = (text: string): string => `${PORTS.replace('[3:0] y', 'y')} ${text}`;

  test.each<[string, string, string, CheckOptions, string]>([
    ['holds after a reset that is assumed off', late(), early(), AT_REST, EXEMPT],
    ['holds after power-up', design('r = 0', 'r <= a + 5;'), design('r = 0', 'r <= a;', 'r + 5'), {}, EXEMPT],
    ['is not used where it is not needed', late().replace('r <= 0', 'r <= 5'), early(), AT_REST, 'equivalent'],
    ['does not hold for a free reset', late(), early(), {}, 'different'],
    ['nor for a stage that may stall', late('if (en)'), early('if (en)'), AT_REST, 'different'],
    ['unless the assumptions keep it from that', late('if (en)'), early('if (en)'), { assume: '!rst && en' }, EXEMPT],
    ['nor for a stage that the other side has', late(), late().replace('r <= 0', 'r <= 1'), AT_REST, 'different'],
    [
      'nor for one that it has inverted',
      design('r', `${resetTo(0)} r <= a;`),
      design('r', `${resetTo(0)} r <= ~a;`, '~r'),
      AT_REST,
      'different',
    ],
    [
      'lasts for as many cycles as there are such stages',
      design('r, t', "{r, t} <= rst ? 0 : {t, a + 4'd5};"),
      design('r, t', '{r, t} <= rst ? 0 : {t, a};', 'r + 5'),
      AT_REST,
      EXEMPT,
    ],
    [
      'and no longer',
      design('r, t', "{r, t} <= rst ? 0 : {t, a + 4'd5};"),
      design('r, t', "{r, t} <= rst ? 0 : {t + 4'd5, a};"),
      AT_REST,
      'different',
    ],
  ])('%s', async (_, spec, impl, options, verdict) => {
    expect(await verdictOf(spec, impl, options)).toBe(verdict);
  });

  test('does not hold for an output of one bit', async () => {
    const pair = [design('r', `${resetTo(0)} r <= a + 5;`, 'r == 0'), design('r', `${resetTo(0)} r <= a;`, 'r == 11')];
    expect((await compareModules(oneBit(pair[0]), oneBit(pair[1]), AT_REST)).verdict).toBe('different');
  });
});

describe('--after-fill', () => {
  test('leaves out the cycles until the stages have loaded, and a difference says so', async () => {
    const pair = [gain('r = 3'), gain('r = 5')] as const;
    expect((await both(...pair, { timeout: 1200 })).counterexample!.notes!.join()).toContain(
      'With --after-fill the two are equivalent',
    );
    expect((await both(...pair, { afterFill: true })).proved![0]).toContain('have all loaded');
    expect(await verdictOf(pair[0], pair[1].replace('r <= a', 'r <= a | 1'), { afterFill: true })).toBe('different');
  });

  test('leaves out nothing of a loop or a flag', async () => {
    const sum = (start: number): string => design(`r = ${start}`, 'r <= r + a;');
    const flag = (start: number): string =>
      `reg f; always @(posedge clk) if (rst) f <= ${start}; else if (en) f <= !${start}; assign y = f ^ ${start} ? 0 : a;`;
    expect(await verdictOf(sum(0), sum(1), { afterFill: true })).toBe('different');
    expect(
      await verdictOf(flag(0), flag(0).replace('if (rst) f <= 0', 'if (rst) f <= 1'), { ...AT_REST, afterFill: true }),
    ).toBe('different');
  });

  test('is an error if no run loads them', async () => {
    const counted = (start: number): string =>
      design(`n = 0, r = ${start}`, 'n <= n == 9 ? 0 : n + 1; if (n == 12) r <= a;');
    expect(await verdictOf(counted(1), counted(2), { afterFill: true })).toBe('never-filled');
    expect((await both(counted(1), counted(2))).counterexample!.notes!.join()).not.toContain('--after-fill');
  });
});

test('a state that is shown to be unreachable tells nothing apart', async () => {
  const counter = (step: string): string => design('r', `r <= rst || r == 9 ? 0 : ${step};`);
  expect(await verdictOf(counter('r + 1'), counter('r == 12 ? 0 : r + 1'))).toBe('equivalent');
  expect((await both(counter('r + 1'), counter('r == 8 ? 0 : r + 1'))).counterexample!.trace).toHaveLength(11);
});

test('a fault that only an unreachable state shows is none', async () => {
  const decoder = (last: number): string =>
    `reg [1:0] s; reg [3:0] r; always @(posedge clk) s <= rst || s == ${last} ? 0 : s + 1; always @* case (s) 0: r = 1; 1: r = a; 2: r = 4; endcase assign y = r;`;
  const whole = (last: number): string => decoder(last).replace('endcase', 'default: r = 4; endcase');
  expect([await verdictOf(whole(2), decoder(2)), await verdictOf(whole(3), decoder(3))]).toEqual([
    'equivalent',
    'latch',
  ]);
});

test('a fault of impl counts while a stage is unloaded, unless spec has it too', async () => {
  const chosen = `reg [1:0] s; reg [3:0] q; ${design('r = 0', 's <= en ? 2 : 1; r <= a;', 'q')}
    always @* case (s) 1, 2: q = r; endcase`;
  expect(await verdictOf(design('r = 0', 'r <= a;'), chosen)).toBe('latch');
  expect(await verdictOf(chosen, chosen)).toBe('equivalent');
});

test('and so does one in a reset of several cycles', async () => {
  const counter = (first: string): string => `wire [3:0] loose; ${design('r', `r <= rst ? ${first} : r + 1;`)}`;
  expect(await verdictOf(counter('0'), counter('loose'), { ...AT_REST, reset: 'rst' })).toBe('undriven-net');
});

test('a reset may start a pipeline that is compared with a combinational spec', async () => {
  const spec = '(input [3:0] a, output [3:0] y); assign y = a;';
  const impl = `${PORTS} ${design('r, k', 'k <= rst ? 0 : k; r <= a + k;')}`;
  const options = { latency: 1, ...AT_REST };
  expect((await compareModules(spec, impl, options)).verdict).toBe('different');
  expect((await compareModules(spec, impl, { ...options, reset: 'rst' })).verdict).toBe('equivalent');
});

test('a stage without a start value does not hide the initial value of a loop that it feeds', async () => {
  const counter = (start: number): string => `reg v; ${design(`r = ${start}`, 'v <= en; r <= r + v;', 'r >= 14')}`;
  expect(await verdictOf(counter(0), counter(8))).toBe('different');
  expect(await verdictOf(counter(8), counter(8))).toBe('equivalent');
});

test('nor that of a register which it enables', async () => {
  const kept = (start: number): string => `(input clk, we, input [2:0] d, a, output reg [2:0] y);
    reg on; reg [2:0] e, b, k = ${start};
    always @(posedge clk) begin on <= we; e <= d; b <= a; if (on) k <= e; y <= b + k; end`;
  expect((await compareModules(kept(5), kept(7))).verdict).toBe('different');
  const table = (last: number): string =>
    `reg v, i; reg [3:0] m [2]; initial begin m[0] = 1; m[1] = ${last}; end
    ${design('r', '{v, i} <= {en, rst}; if (v) m[i] <= a; r <= m[i];')}`;
  expect(await verdictOf(table(3), table(9))).toBe('different');
});

describe('what a reset does with a loop that it does not clear counts', () => {
  const queue = (reset: string, pins = ['rst', 'en', 'a']): string =>
    design(
      'w, r, n',
      `if (${pins[0]}) begin n <= 0; ${reset} end else begin w <= w + ${pins[1]}; r <= r + ${pins[2]}; n <= n + 1; end`,
      '(w - r) ^ n',
    );

  test('with --reset', async () => {
    expect((await both(queue('r <= w;'), queue(''), { ...AT_REST, reset: 'rst' })).verdict).not.toBe('equivalent');
  });

  test('with a latency', async () => {
    const late = `reg p, q; reg [3:0] b; always @(posedge clk) {p, q, b} <= {rst, en, a}; ${queue('', ['p', 'q', 'b'])}`;
    expect((await both(queue('r <= w;'), late, { ...AT_REST, latency: 1 })).verdict).not.toBe('equivalent');
  });
});

test('a retimed stage does not hide the initial value of a loop', async () => {
  const spec = `reg u, w; ${design('r = 0', 'u <= en; w <= a[0]; r <= r + (u & w);', 'r >= 14')}`;
  const impl = `reg v; ${design('r = 8', 'v <= en & a[0]; r <= r + v;', 'r >= 14')}`;
  expect((await both(spec, impl)).verdict).not.toBe('equivalent');
});
