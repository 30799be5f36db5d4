import { describe, expect, test } from 'vitest';
import { InputError, orInputError } from '../../../src/base/diagnostic.js';
import type { Design } from '../../../src/graph/design.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { read, type Inputs, type Options } from './read.js';

function clocked(body: string, others = '', options: Options = {}): Design {
  const text = `module top(input clk, rst_n, input [3:0] a, output logic [3:0] y); ${body} endmodule ${others}`;
  return read(text, { top: 'top', ...options });
}

/** `y` in each cycle, from the initial values or else from 0. */
function run({ graph, inputs, outputs: [y], registers }: Design, cycles: Inputs[]): number[] {
  let states = registers.map(({ initial }) => (initial ? graph.value(initial.value)! : 0n));
  return cycles.map((given) => {
    const values = new Map([
      ...inputs.map(({ name, node }) => [node, given[name] ?? 1n] as const),
      ...registers.map(({ state }, i) => [state.value, states[i]] as const),
    ]);
    const valueOf = evaluate(graph, [y.value, ...registers.map(({ next }) => next.value)], values);
    states = registers.map(({ next }) => valueOf(next.value));
    return Number(valueOf(y.value));
  });
}

const counting = [1n, 2n, 3n, 4n].map((a) => ({ a }));
const names = ({ registers }: Design): string[] => registers.map(({ name }) => name).sort();

test('non-blocking assignments read the old values, and blocking ones the new', () => {
  const delayed = clocked('logic [3:0] t; always @(posedge clk) begin t <= #1 a; y <= t; end');
  const direct = clocked('logic [3:0] t; always @(posedge clk) begin t = a; y <= t; end');
  expect([names(delayed), run(delayed, counting)]).toEqual([
    ['t', 'y'],
    [0, 0, 1, 2],
  ]);
  expect([names(direct), run(direct, counting)]).toEqual([['y'], [0, 1, 2, 3]]);
});

test('an array may be partly registers and partly wires', () => {
  const design = clocked(
    'logic [3:0] q [3]; assign q[0] = a, y = q[2]; always_ff @(negedge clk) for (int i = 1; i < 3; i++) q[i] <= q[i - 1];',
  );
  expect([names(design), run(design, counting)]).toEqual([
    ['q[1]', 'q[2]'],
    [0, 0, 1, 2],
  ]);
  expect(design.registers[0].clock).toEqual({ signal: design.inputs[0].node, edge: 'negedge' });
});

test('an asynchronous reset shows at once, and a register without one holds meanwhile', () => {
  const design = clocked(
    "logic [3:0] t; always_ff @(negedge rst_n, posedge clk) if (rst_n == 0) {t, y} <= {t, 4'd9}; else begin t <= a; y <= t; end",
  );
  expect(run(design, [{ a: 3n }, { a: 4n, rst_n: 0n }, { a: 5n }, {}])).toEqual([0, 9, 9, 3]);
  expect(design.registers.map(({ name, asyncReset }) => [name, asyncReset !== undefined]).sort()).toEqual([
    ['t', false],
    ['y', true],
  ]);
});

test('a reset may use blocking assignments where the other branch does not', () => {
  const design = clocked('always @(posedge clk) if (!rst_n) y = 7; else y <= y + a;');
  expect(run(design, [{ rst_n: 0n }, { a: 2n }, {}])).toEqual([0, 7, 9]);
});

test('a memory starts from its initial block, and a static variable of a process is a register', () => {
  const design = clocked(`logic [3:0] m [2]; initial begin m[0] = 8; m[1] = 9; end assign y = m[0];
    always @(posedge clk) begin : p logic at = 1; m[at] <= a; at = ~at; end`);
  expect([names(design), run(design, counting)]).toEqual([
    ['m[0]', 'p.at'],
    [8, 8, 2, 2],
  ]);
});

test('a register may bound a loop', () => {
  const design = clocked(
    'logic [1:0] n; always @(posedge clk) n <= a; always_comb begin y = 0; for (int i = 0; i < n; i++) y += 3; end',
  );
  expect([design.hazards, run(design, counting)]).toEqual([[], [0, 3, 6, 9]]);
});

test('bits that only the late passes of a long loop write are registers', () => {
  const design = clocked(`wire [8:0] n = 400; logic [3:0] t = 0; assign y = t;
    always @(posedge clk) begin automatic int i = 0; while (i < n) begin if (i == 350) t <= a; i++; end end`);
  expect([design.hazards, run(design, counting)]).toEqual([[], [0, 1, 2, 3]]);
});

test('a fault behind a register is a hazard', () => {
  expect(clocked('wire [3:0] t; always @(posedge clk) y <= t;').hazards).toMatchObject([
    { outputs: ['y'], diagnostic: { code: 'undriven-net' } },
  ]);
});

test('a race between processes is reported', () => {
  expect(clocked('logic [3:0] t; always @(posedge clk) t = a; always @(posedge clk) y <= t;').warnings).toMatchObject([
    { code: 'blocking-register' },
  ]);
});

test('so is one between two instances of one process', () => {
  const design =
    read(`module top(input clk, input [3:0] a, output [3:0] y); wire [3:0] t; flop first(clk, a, t), second(clk, t, y); endmodule
    module flop(input clk, input [3:0] d, output reg [3:0] q); always @(posedge clk) q = d; endmodule`);
  expect(design.warnings).toMatchObject([{ code: 'blocking-register' }]);
});

test.each([
  ['always @(posedge clk or negedge rst_n) if (!rst_n) y <= a; else y <= y + 1;', ['asynchronous-load']],
  ['always @(posedge clk or negedge rst_n) if (!rst_n) y[1:0] <= 1; else y <= y + 1;', []],
  ['bit [3:0] t; always @(posedge clk) t <= t + a; assign y = t;', ['two-state-register']],
  ['bit [3:0] t = 0; always @(posedge clk) t <= t + a; assign y = t;', []],
])('%s has the warnings %j', (body, codes) => {
  expect(clocked(body).warnings.map(({ code }) => code)).toEqual(codes);
});

const codesOf = ({ hazards }: Design): string[] => hazards.map(({ diagnostic }) => diagnostic.code);
const withA = (...values: number[]): Inputs[] => values.map((a) => ({ a: BigInt(a) }));

test.each([
  ['if (!rst_n) y <= 0; else if (a[3]) y <= 15; else y <= a;', [0, 1, 15, 15, 0, 0]],
  ['if (a[3]) y <= 15; else if (!rst_n) y <= 0; else y <= a;', [0, 1, 15, 15, 15, 15]],
  ['if (a[3] || !rst_n) y <= 7; else y <= a;', [0, 1, 7, 7, 7, 7]],
])('of an asynchronous set and a reset, the first that is tested wins: %s', (body, expected) => {
  const design = clocked(`always @(posedge a[3], posedge clk, negedge rst_n) ${body}`);
  expect(run(design, [...withA(1, 2, 8, 3), { a: 8n, rst_n: 0n }, { a: 0n }])).toEqual(expected);
});

describe('a memory that several processes write', () => {
  const memory = (second: string): Design =>
    clocked(`logic [3:0] m [2]; assign y = m[0];
      always @(posedge clk) if (a[0]) m[a[3]] <= 5;
      always @(${second}) if (a[1]) m[a[3]][1:0] <= {a[2], 1'b1};`);

  test('takes the write of each', () => {
    expect(run(memory('posedge clk'), withA(1, 6, 9, 2, 0))).toEqual([0, 5, 7, 7, 5]);
  });

  test('is x in the bits in which two writes at once differ', () => {
    const { graph, inputs, registers } = memory('posedge clk');
    const { unknown } = registers.find(({ name }) => name === 'm[0][1:0]')!.next;
    const maskAt = (a: bigint): bigint => evaluate(graph, [unknown], new Map([[inputs[2].node, a]]))(unknown);
    expect([1n, 6n, 3n, 7n].map(maskAt)).toEqual([0n, 0n, 0n, 2n]);
  });

  test.each(['negedge clk', 'posedge rst_n'])('has two drivers if one runs at the %s', (event) => {
    expect(codesOf(memory(event))).toContain('multiple-drivers');
  });
});

describe('a sequential primitive', () => {
  const FLOP = `primitive flop(q, d, c, rn, notifier); output q; reg q; input d, c, rn, notifier; initial q = 1; table
      ? ? 0 ? : ? : 0;  0 r ? ? : ? : 0;  1 (01) 1 ? : ? : 1;  0 p ? ? : 0 : 0;
      ? (?0) ? ? : ? : -;  * ? ? ? : ? : -;  ? ? (?1) ? : ? : -;  ? ? ? * : ? : x;
    endtable endprimitive`;

  test('is a flip-flop with its reset and its initial value', () => {
    const design = clocked('reg notifier; flop #1 r[3:0] (y, a, clk, rst_n, notifier);', FLOP);
    expect([codesOf(design), design.warnings]).toEqual([[], []]);
    expect(run(design, [...withA(3, 5), { a: 6n, rst_n: 0n }, ...withA(9, 0)])).toEqual([15, 3, 0, 0, 9]);
  });

  test.each([
    ['its notifier can change', FLOP, 'a[1]'],
    ['its table lacks the falling edge', FLOP.replace('? (?0) ? ? : ? : -;', ''), '0'],
    ['its table lacks a change of the data', FLOP.replace('* ? ? ? : ? : -;', ''), '0'],
  ])('is refused if %s', (_, table, notifier) => {
    const body = `flop (y[0], a[0], clk, rst_n, ${notifier}); assign y[3:1] = 0;`;
    const design = orInputError(() => clocked(body, table));
    expect(design instanceof InputError ? [design.diagnostic.code] : codesOf(design)).toContain('unsupported');
  });

  test('without an edge is a latch, which may gate a clock', () => {
    const latch =
      'primitive lat(output reg q, input d, g); table 0 0 : ? : 0; 1 0 : ? : 1; ? 1 : ? : -; endtable endprimitive';
    const design = clocked('lat (on, a[0], clk); and (gated, clk, on); always @(posedge gated) y <= a;', latch);
    expect([codesOf(design), run(design, withA(3, 4, 5, 0))]).toEqual([[], [0, 3, 3, 5]]);
  });
});

describe('a clock gate', () => {
  const gated = (gate: string, edge = 'posedge'): Design =>
    clocked(`logic l, k; logic [1:0] v; wire g, h; ${gate} always @(${edge} g) y <= a;`);
  const isOnClock = ({ registers, inputs }: Design): boolean => registers[0].clock.signal === inputs[0].node;

  test.each([
    ['always_latch if (!clk) l = a[0]; assign g = clk & l;', 'posedge', []],
    ['always @(clk or a) if (clk) l <= !a[0]; assign g = clk | l;', 'negedge', []],
    ['always_latch if (clk) l = a[0]; assign g = clk | !l;', 'posedge', ['early-enable']],
    ['always_latch if (!clk) v = a; wire [1:0] all = v & {2{clk}}; assign g = all[0];', 'posedge', []],
    ['always_latch if (!clk) l = a[0]; always_latch if (!h) k = a != 9; assign h = clk & l, g = h & k;', 'posedge', []],
    [
      'always @* if (a[0]) k = 1; else if (!a[0]) k = 0; always_latch if (!clk) l = k; assign g = clk & l;',
      'posedge',
      [],
    ],
  ])('is an enable: %s', (gate, edge, warnings) => {
    const design = gated(gate, edge);
    expect([isOnClock(design), design.parts, design.warnings.map(({ code }) => code)]).toEqual([
      true,
      undefined,
      warnings,
    ]);
    expect(run(design, withA(3, 4, 5, 0))).toEqual([0, 3, 3, 5]);
  });

  test.each([
    'assign g = clk & a[0];',
    'always_latch if (clk) l = a[0]; assign g = clk & l;',
    'always_latch if (!clk) l = a[0]; assign g = clk | l;',
    'always_latch if (!clk) l = a[0]; assign g = clk ^ l;',
    'always_latch if (!clk) l = a[0]; assign g = clk & (l | a[1]);',
    'always_latch if (!clk || a[1]) l = a[0]; assign g = clk & l;',
    'always_latch if (!clk && a[1]) l = a[0]; assign g = clk & l;',
    'always_latch if (!rst_n) l = a[0]; assign g = clk & l;',
  ])('is none: %s', (gate) => {
    expect(isOnClock(gated(gate))).toBe(false);
  });
});

test('a kept value is a fault, until the design is read with that latch', () => {
  const design = clocked('always @* begin y[0] = a[0]; if (clk) y[3:1] = a[3:1]; end');
  expect([design.parts, design.hazards.map(({ kept }) => kept)]).toEqual([undefined, [['y']]]);
  const { graph, inputs, parts, hazards } = design.withLatches!(['y']);
  const [{ name, node, next }] = parts!.latches;
  const nextAt = (clk: bigint): bigint =>
    evaluate(
      graph,
      [next.value],
      new Map([
        [inputs[0].node, clk],
        [inputs[2].node, 12n],
        [node, 1n],
      ]),
    )(next.value);
  expect([name, nextAt(0n), nextAt(1n)]).toEqual(['y[3:1]', 1n, 6n]);
  expect(hazards).toMatchObject([{ part: { name } }]);
});

test('latches cut a loop', () => {
  const design = clocked('logic [3:0] t; always_latch if (clk) t = y + a; always_latch if (!clk) y = t;');
  expect(design.parts!.latches.map(({ name }) => name).sort()).toEqual(['t', 'y']);
});

test.each([
  ['(* blackbox *)', '', [], true],
  ['(* keep, blackbox = 1 *)', 'wire unused;', [], true],
  ['(* blackbox = 0 *)', '', [], false],
  ['(* blackbox *)', 'assign o = i;', [], false],
  ['', '', [], false],
  ['', 'assign o = $random;', ['box'], true],
])('a module marked "%s" with the body "%s" and the option %j is a black box: %s', (mark, body, blackBoxes, isBox) => {
  const module = `${mark} module box #(N = 1) (input [3:0] i, input open, output [3:0] o); ${body} endmodule`;
  const { parts } = clocked('box #(-2) u(.i(a), .open(), .o(y));', module, { blackBoxes });
  const box = { name: 'u', module: 'box', parameters: { N: '-2' }, inputs: [{ name: 'i' }], outputs: [{ name: 'o' }] };
  expect(parts?.blackBoxes ?? []).toMatchObject(isBox ? [box] : []);
});
