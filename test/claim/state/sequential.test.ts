import { describe, expect, test } from 'vitest';
import type { CheckOptions } from '../../../src/task/options/commands.js';
import { compareModules, type Compared } from '../../support/compare.js';

const PORTS = '(input clk, rst, en, input [15:0] a, b, output [31:0] y);';
const AT_REST = { assume: '!rst' };
/** A suggestion then gets so much time that no load on the machine cuts it short. */
const PATIENT = { timeout: 1200 };

function both(spec: string, impl: string, options?: CheckOptions): Promise<Compared> {
  return compareModules(`${PORTS}\n${spec}`, `${PORTS}\n${impl}`, options);
}

/** `control` wraps the loads, such as `if (en)`. */
function clocked(declarations: string, control: string, loads: string, output: string): string {
  return `${declarations}\nalways @(posedge clk) ${control} begin ${loads} end\nassign y = ${output};`;
}

const accumulator = (control: string, declaration = 'reg [31:0] acc;', term = 'a * b'): string =>
  clocked(declaration, control, `acc <= acc + ${term};`, 'acc');
const RESET = 'if (rst) acc <= 0; else';

describe('accumulators', () => {
  test('are proved by their next states, and the result names the reset', async () => {
    const { verdict, proved } = await both(
      accumulator(RESET, undefined, 'a * a - b * b'),
      accumulator(RESET, undefined, '(a + b) * (a - b)'),
    );
    expect(verdict).toBe('equivalent');
    expect(proved!.join()).toContain('a reset (rst = 1)');
  });

  test('differ in a state that is said to be perhaps unreachable', async () => {
    const { verdict, counterexample } = await both(
      accumulator(RESET),
      accumulator(`${RESET} if (acc != 32'hdeadbeef)`),
    );
    expect(verdict).toBe('different');
    expect(counterexample).toMatchObject({
      state: { acc: '0xdeadbeef' },
      compared: 'outputs',
      trace: [{ rst: '0x0' }, {}],
    });
    expect(counterexample!.notes!.join()).toContain('unreachable');
  });

  test.each([
    ['initial values', accumulator('', 'reg [31:0] acc = 0;'), accumulator('', 'reg [31:0] acc = 1;')],
    ['an initial value that only spec has', accumulator(RESET, 'reg [31:0] acc = 0;'), accumulator(RESET)],
    ['reset values', accumulator(RESET), accumulator('if (rst) acc <= 1; else')],
    ['a reset that one side lacks', accumulator(RESET), accumulator('')],
    ['a reset under the enable', accumulator(`${RESET} if (en)`), accumulator(`if (en) ${RESET}`)],
    ['reset values under the enable', accumulator(`if (en) ${RESET}`), accumulator('if (en) if (rst) acc <= 5; else')],
    [
      'a reset written as a mask',
      clocked('reg [31:0] acc;', '', 'acc <= (acc + a) & {32{!rst}};', 'acc'),
      clocked('reg [31:0] acc;', '', 'acc <= (acc + a) | {32{rst}};', 'acc'),
    ],
    ['the kind of reset', accumulator(RESET), accumulator(RESET).replace('clk)', 'clk or posedge rst)')],
    ['the clock edge', accumulator(RESET), accumulator(RESET).replace('posedge', 'negedge')],
    [
      'the reset of a flag',
      clocked('reg seen;', 'if (rst) seen <= 0; else if (en)', 'seen <= 1;', 'seen'),
      clocked('reg seen;', 'if (rst) seen <= 1; else if (en)', 'seen <= 1;', 'seen'),
    ],
  ])('differ in %s, whatever is assumed', async (_, spec, impl) => {
    expect((await both(spec, impl, AT_REST)).verdict).toBe('different');
    expect((await both(spec, spec, AT_REST)).verdict).toBe('equivalent');
  });

  test('are not proved when an assumption hides that they are loaded differently', async () => {
    expect(
      (await both(accumulator('if (rst) acc <= a; else'), accumulator('if (rst) acc <= b; else'), AT_REST)).verdict,
    ).not.toBe('equivalent');
  });

  test('may rely on assumptions about their data', async () => {
    const pair = [accumulator(RESET), accumulator(RESET, undefined, 'a[7:0] * b')] as const;
    expect((await both(...pair, { assume: 'a < 256' })).verdict).toBe('equivalent');
    expect((await both(...pair)).verdict).toBe('different');
  });

  test('may have other names and widths', async () => {
    const renamed = accumulator(RESET).replaceAll('acc', 'total');
    expect((await both(accumulator(RESET), renamed)).verdict).toBe('equivalent');
    expect((await both(accumulator(RESET), renamed, { map: { acc: 'totl' } })).error!.message).toContain("'total'");
    expect((await both(accumulator(RESET), accumulator(RESET, 'reg [23:0] acc;'))).verdict).toBe('different');
    expect((await both(accumulator(RESET), accumulator(RESET, 'reg [39:0] acc;'))).verdict).toBe('equivalent');
  });

  test('may answer later, by a stage before or after the loop', async () => {
    const after =
      clocked('reg [31:0] acc, out;', 'if (rst) acc <= 0; else', 'acc <= acc + a * b;', 'out') +
      'always @(posedge clk) out <= acc;';
    const before = clocked('reg [31:0] acc, p;', 'if (rst) {acc, p} <= 0; else', 'p <= a * b; acc <= acc + p;', 'acc');
    for (const impl of [after, before])
      expect((await both(accumulator(RESET), impl, { ...AT_REST, latency: 1 })).verdict).toBe('equivalent');
    expect(await both(accumulator(RESET), before, { ...AT_REST, ...PATIENT })).toMatchObject({
      verdict: 'different',
      suggestedLatency: 1,
    });
    expect(
      (await both(accumulator(RESET), before.replace('{acc, p} <= 0', '{acc, p} <= 1'), { ...AT_REST, latency: 1 }))
        .verdict,
    ).toBe('different');
  });
});

describe('retimed pipelines', () => {
  const late = (control: string): string =>
    clocked('reg [31:0] p, out;', control, 'p <= a * a - b * b; out <= p;', 'out');
  const early = (control: string): string =>
    clocked('reg [31:0] s, d, out;', control, 's <= a + b; d <= a - b; out <= s * d;', 'out');

  test.each([
    ['no enable', '', ''],
    ['a free enable', 'if (en)', 'if (en)'],
    ['a free enable and reset', 'if (rst) {p, out} <= 0; else if (en)', 'if (rst) {s, d, out} <= 0; else if (en)'],
  ])('agree once filled, with %s', async (_, specControl, implControl) => {
    for (const impl of [early(implControl), early(implControl).replaceAll('out', 'result')]) {
      expect((await both(late(specControl), impl)).verdict).toBe('equivalent');
    }
  });

  test('differ if one stage ignores the enable', async () => {
    const impl =
      'reg [31:0] s, d, out; always @(posedge clk) begin s <= a + b; d <= a - b; if (en) out <= s * d; end assign y = out;';
    expect((await both(late('if (en)'), impl)).verdict).toBe('different');
    expect((await both(late('if (en)'), impl, { assume: 'en' })).verdict).toBe('equivalent');
  });

  test('agree when a valid bit enables each stage', async () => {
    const staged = (registers: string, first: string, second: string): string =>
      `reg valid; reg [31:0] ${registers}, out; always @(posedge clk) begin valid <= en; if (en) begin ${first} end if (valid) out <= ${second}; end assign y = out;`;
    expect((await both(staged('p', 'p <= a * b;', 'p'), staged('s, d', 's <= a; d <= b;', 's * d'))).verdict).toBe(
      'equivalent',
    );
  });

  test('agree when only their first stages stall', async () => {
    const partly = (registers: string, first: string, second: string): string =>
      `reg [31:0] ${registers}, out; always @(posedge clk) begin if (en) begin ${first} end out <= ${second}; end assign y = out;`;
    const impl = partly('s, d', 's <= a; d <= b;', 's * d').replaceAll('out', 'result');
    expect((await both(partly('p', 'p <= a * b;', 'p'), impl)).verdict).toBe('equivalent');
    expect((await both(partly('p', 'p <= a * b;', 'p'), impl.replace('(en)', '(en || rst)'))).verdict).toBe(
      'different',
    );
  });

  test('prove nothing if they are never enabled', async () => {
    const { error } = await both(late('if (en)'), early('if (en)').replace('s * d', 's'), { assume: '!en' });
    expect(error!.code).toBe('spec-always-x');
  });

  test('may be a filter and its transposed form, with reset and enable free', async () => {
    const filter = (loads: string): string => `reg [31:0] d [4], out;
      always @(posedge clk) if (rst) begin foreach (d[i]) d[i] <= 0; out <= 0; end else if (en) begin ${loads} end assign y = out;`;
    const direct = filter(
      'automatic logic [31:0] sum = 0; foreach (d[i]) begin d[i] <= i == 0 ? a : d[i == 0 ? 0 : i - 1]; sum += d[i] * (7 * i + 3); end out <= sum;',
    );
    const transposed = filter(
      'foreach (d[i]) d[i] <= a * (7 * i + 3) + (i == 3 ? 0 : d[i == 3 ? 0 : i + 1]); out <= d[0];',
    );
    expect((await both(direct, transposed)).verdict).toBe('equivalent');
    expect((await both(direct, transposed.replace('i == 3 ? 0 : d', 'i == 3 ? 1 : d'))).verdict).toBe('different');
  });

  test('may be one vector that shifts', async () => {
    const shifted = clocked('reg [63:0] line;', '', "line <= {line[31:0], 32'(a * a - b * b)};", 'line[63:32]');
    expect((await both(early(''), shifted)).verdict).toBe('equivalent');
  });

  test('of unequal depth are told the latency', async () => {
    const short = clocked('reg [31:0] out;', '', 'out <= a * a - b * b;', 'out');
    expect(await both(short, early(''), PATIENT)).toMatchObject({ verdict: 'different', suggestedLatency: 1 });
    expect((await both(short, early(''), { latency: 1 })).verdict).toBe('equivalent');
  });

  test('differ on opposite edges', async () => {
    expect((await both(late(''), early('').replace('posedge', 'negedge'))).verdict).toBe('different');
  });

  test('need one clock', async () => {
    const renamed = `${PORTS}\n${early('')}`.replaceAll('clk', 'clock');
    expect((await compareModules(`${PORTS}\n${late('')}`, renamed)).error).toMatchObject({
      code: 'several-clocks',
      message: expect.stringContaining('--map clk=clock'),
    });
    expect((await compareModules(`${PORTS}\n${late('')}`, renamed, { map: ['clk=clock'] })).verdict).toBe('equivalent');
  });
});

describe('stages that feed a loop', () => {
  const product = (offset: string, reset = '{acc, p} <= 0'): string =>
    clocked('reg [31:0] acc, p;', `if (rst) ${reset}; else`, `p <= a * b${offset}; acc <= acc + p;`, 'acc');
  const operands = (offset: string, reset = '{acc, s, d} <= 0'): string =>
    clocked('reg [31:0] acc, s, d;', `if (rst) ${reset}; else`, `s <= a; d <= b; acc <= acc + s * d${offset};`, 'acc');

  test('are proved from reset', async () => {
    const { verdict, proved } = await both(product(''), operands(''), AT_REST);
    expect(verdict).toBe('equivalent');
    expect(proved![0]).toContain('rst = 1');
  });

  test('differ if the loop takes in another value while they fill', async () => {
    const { verdict, counterexample } = await both(product(' + 1'), operands(' + 1'), AT_REST);
    expect(verdict).toBe('different');
    expect(counterexample!.trace![0].rst).toBe('0x1');
  });

  test('differ if one name is reset to two values', async () => {
    expect((await both(product(''), product('', '{acc, p} <= 1'), AT_REST)).verdict).toBe('different');
  });

  test('are not proved if a reset of theirs alone gives them two values', async () => {
    const design = (value: number): string =>
      `reg [31:0] acc = 0, p; always @(posedge clk) begin p <= rst ? ${value} : a * b; acc <= acc + p; end assign y = acc;`;
    expect((await both(design(0), design(1), AT_REST)).verdict).not.toBe('equivalent');
    expect((await both(design(0), design(0), AT_REST)).verdict).toBe('equivalent');
  });

  test('need no reset where what the loop takes in from them is its own match', async () => {
    expect((await both(product('', 'acc <= 0'), operands('', 'acc <= 0'), AT_REST)).verdict).toBe('equivalent');
    expect((await both(product('', 'acc <= 0'), operands(' + 1', 'acc <= 0'), AT_REST)).verdict).toBe('different');
  });

  test('need no reset behind a valid bit that has one', async () => {
    const guarded = (
      registers: string,
      loads: string,
      term: string,
    ): string => `reg valid; reg [31:0] acc, ${registers};
      always @(posedge clk) begin if (en) begin ${loads} end if (rst) {valid, acc} <= 0; else begin valid <= en; if (valid) acc <= acc + ${term}; end end assign y = acc;`;
    for (const options of [{}, AT_REST]) {
      expect(
        (await both(guarded('p', 'p <= a * b + 1;', 'p'), guarded('s, d', 's <= a; d <= b;', 's * d + 1'), options))
          .verdict,
      ).toBe('equivalent');
    }
  });

  test('are proved from their initial values, which must fit', async () => {
    const spec = clocked('reg [31:0] acc = 0, p = 1;', '', 'p <= a * b + 1; acc <= acc + p;', 'acc');
    const impl = (start: number): string =>
      clocked(`reg [31:0] acc = 0, s = 1, d = ${start};`, '', 's <= a; d <= b; acc <= acc + s * d + 1;', 'acc');
    expect((await both(spec, impl(0))).verdict).toBe('equivalent');
    expect((await both(spec, impl(1))).verdict).toBe('different');
  });
});

describe('resets that are not one input of one bit', () => {
  const RESETS = [
    ['a bit of a word', 'b[3]', '!b[3]'],
    ['two pins', 'rst && en', '!rst'],
    ['a field', '!b[0] && b[1]', 'b[1:0] == 0'],
  ];

  test.each(RESETS)('must agree for a word, a mask and a bit: %s', async (_, reset, assume) => {
    const designs = [
      (value: number) => accumulator(`if (${reset}) acc <= ${value}; else`),
      (value: number) =>
        clocked('reg [31:0] acc;', '', `acc <= (acc + a) ${value === 0 ? '& ~' : '|'}{32{${reset}}};`, 'acc'),
      (value: number) => clocked('reg odd;', `if (${reset}) odd <= ${value}; else`, 'odd <= odd ^ a[0];', 'odd'),
    ];
    for (const design of designs) {
      expect((await both(design(0), design(1), { assume })).verdict, design(1)).toBe('different');
      expect((await both(design(1), design(1), { assume })).verdict, design(1)).toBe('equivalent');
    }
  });

  test.each(RESETS)('start the stages before a loop: %s', async (_, reset, assume) => {
    const design = (name: string, value: number, initial = ''): string =>
      clocked(
        `reg [31:0] acc${initial}, ${name}${initial};`,
        `if (${reset}) {acc, ${name}} <= ${value}; else`,
        `${name} <= a * a; acc <= acc + ${name};`,
        'acc',
      );
    expect((await both(design('p', 0), design('p', 1), { assume })).verdict).toBe('different');
    expect((await both(design('p', 0, ' = 0'), design('q', 1, ' = 0'), { assume })).verdict).toBe('different');
    expect((await both(design('p', 0), design('q', 0), { assume })).proved![0]).toContain('From a reset');
  });

  test('may leave some bits of a loop alone', async () => {
    const design = (value: number): string =>
      clocked(
        'reg [31:0] acc; reg p;',
        '',
        `p <= rst ? ${value} : a[0]; acc <= acc + p; if (rst) acc[7:0] <= 0;`,
        'acc',
      );
    expect((await both(design(0), design(1), AT_REST)).verdict).not.toBe('equivalent');
    expect((await both(design(1), design(1), AT_REST)).verdict).toBe('equivalent');
  });
});

describe('a spec that is always x behind an enable', () => {
  test.each<[string, (value: string) => string]>([
    ['before an output', (value) => clocked('reg [31:0] k;', 'if (en)', `k <= ${value};`, 'k')],
    [
      'behind other stages',
      (value) =>
        clocked('reg [31:0] k, t; reg write;', '', `write <= en; t <= en ? ${value} : 0; if (write) k <= t;`, 'k'),
    ],
  ])('proves nothing, unless the two would load the same: %s', async (_, design) => {
    expect((await both(design('a * b'), design('a + b'), { assume: '!en' })).error!.code).toBe('spec-always-x');
    expect((await both(design('a * b + a'), design('a * (b + 1)'), { assume: '!en' })).verdict).toBe('equivalent');
    expect((await both(design('a * b'), design('a[7:0] * b'), { assume: 'a < 256' })).verdict).toBe('equivalent');
    expect((await both(design("'x"), design('a'))).error!.code).toBe('spec-always-x');
  });
});

describe('a fault that a loop takes in', () => {
  test('counts in a reset that is assumed to be off', async () => {
    const impl = accumulator("if (rst) acc <= {28'd0, floating}; else", 'reg [31:0] acc; wire [3:0] floating;');
    expect((await both(accumulator(RESET), impl, AT_REST)).error!.code).toBe('undriven-net');
  });

  test('counts in the cycles after the initial values', async () => {
    const design = (
      first: number,
      entries: string,
    ): string => `reg [31:0] acc = 0; reg [1:0] place = ${first}; wire [31:0] terms [4];
      assign terms[0] = 5, terms[1] = 7${entries};
      always @(posedge clk) begin place <= a[0]; acc <= acc + terms[place]; end assign y = acc;`;
    const whole = ', terms[2] = 5, terms[3] = 7';
    expect((await both(design(3, whole), design(3, ''))).error!.code).toBe('undriven-net');
    expect((await both(design(1, whole), design(1, ''))).verdict).toBe('equivalent');
  });
});

test('an asynchronous reset may not pulse between an edge and the next inputs', async () => {
  const pair = (clear: string): [string, string] => {
    const head = `reg armed; reg [31:0] q; wire clear = ${clear}; always @(posedge clk) armed <= en;`;
    return [
      `${head} always @(posedge clk) q <= clear ? 0 : a; assign y = clear ? 0 : q;`,
      `${head} always @(posedge clk or posedge clear) if (clear) q <= 0; else q <= a; assign y = q;`,
    ];
  };
  expect((await both(...pair('armed & rst'))).error!.code).toBe('reset-pulse');
  expect((await both(...pair('armed & rst'), { assume: 'rst' })).verdict).toBe('equivalent');
  expect((await both(...pair('armed | rst'))).verdict).toBe('equivalent');
});

test('a design with memory, x and no reset equals itself', async () => {
  const design = `reg [31:0] memory [4], acc, quotient;
    always @(posedge clk) begin if (en) memory[a[1:0]] <= b; quotient <= memory[b[1:0]] / a; acc <= acc + quotient; end assign y = acc;`;
  expect((await both(design, design)).verdict).toBe('equivalent');
});

test('stages of one name are not taken to agree in bits that load only while the pipeline fills', async () => {
  const design = (flag: string, value: string): string =>
    clocked(
      `reg ${flag} = 1; reg [31:0] q = 0;`,
      '',
      `${flag} <= 0; if (${flag}) q[31:16] <= ${value}; if (en) q[15:0] <= a;`,
      'q',
    );
  expect((await both(design('boot', 'a'), design('first', '~a'))).verdict).not.toBe('equivalent');
});

test.each(["en ? clk : 1'bx", 'copies[a]'])('the clock %s can be x, so it is gated', async (clock) => {
  const design = (signal: string): string =>
    `wire [1:0] copies = {2{clk}}; wire c = ${signal}; reg [31:0] q; always @(posedge c) q <= a; assign y = q;`;
  expect((await both(design('clk'), design(clock))).error!.code).toBe('gated-clock');
});
