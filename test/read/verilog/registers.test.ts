import { expect, test } from 'vitest';
import type { Design } from '../../../src/graph/design.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { read, type Inputs } from './read.js';

function clocked(body: string): Design {
  return read(`module top(input clk, rst_n, input [3:0] a, output logic [3:0] y); ${body} endmodule`);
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
