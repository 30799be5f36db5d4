// The provers depend on the form of the graph, and not only on its function.
import { expect, test } from 'vitest';
import { cone } from '../../../src/graph/cone.js';
import { Op } from '../../../src/graph/operator.js';
import { inTop, outputsOf, read } from './read.js';

/** The operators of `y` that compute something, with their widths. */
function operators(body: string): string[] {
  const {
    graph,
    outputs: [y],
  } = read(inTop(body), { top: 'top' });
  const wiring = [Op.Const, Op.Input, Op.Slice, Op.Concat, Op.Repeat];
  return cone(graph, [y.value])
    .filter((node) => !wiring.includes(graph.op(node)))
    .map((node) => `${Op[graph.op(node)]}${graph.width(node)}`)
    .sort();
}

test('words stay words through instances, branches and false loops', () => {
  expect(operators('module m(input [7:0] p, output [7:0] o); assign o = p * p; endmodule\n---\nm u(a, y);')).toEqual([
    'Mul8',
  ]);
  expect(operators('always_comb if (b[0]) for (int i = 0; i < 8; i++) y[i] = a[i / 2]; else y = b;')).toEqual(['Mux8']);
  expect(operators("wire [15:0] t = {t[7:0] ^ b, 8'(a * a)} ^ {4{a}}; assign y = t[15:8];")).toEqual([
    'Mul8',
    'Xor16',
    'Xor8',
    'Xor8',
  ]);
});

test.each([
  'assign y = b == 0 ? 0 : a / b;',
  'assign y = $signed(b) != 0 ? $signed(a) % $signed(b) : 0;',
  'wire [7:0] t = {a, a}; assign y = t[7 - b] + t[3 * b[0] + 2 -: 3];',
  "always_comb casez (b) 3'b1??: y = 1; 3'b?1?: y = 2; 0, 1: y = a; endcase",
  "wire p = &b[1:0], q = ~|{b[1:0], 1'b0}, r = b[0] ^ b[1]; always_comb case (1'b1) p: y = 1; q: y = 2; r: y = a; endcase",
  'wire [4:0] c = {a & c[3:0], b[0]}; assign y = c;',
])('the x mask and the hazards fold away: %s', (body) => {
  const {
    graph,
    outputs: [y],
    hazards,
  } = read(inTop(body));
  expect([graph.isZero(y.unknown), hazards]).toEqual([true, []]);
});

test('a netlist may be deeper than the stack, in any order', () => {
  const depth = 10_001;
  const gates = Array.from({ length: depth }, (_, i) => `not (n${i + 1}, n${i});`)
    .reverse()
    .join('\n');
  expect(outputsOf(read(inTop(`${gates} assign n0 = a[0], y = n${depth};`)), { a: 0n }).y).toBe('00000001');
});

test('a chain of processes may be deeper than their recursion', () => {
  const processes = Array.from(
    { length: 300 },
    (_, i) => `logic [7:0] n${i + 1}; always @* n${i + 1} = n${i} + 1;`,
  ).join('\n');
  expect(parseInt(outputsOf(read(inTop(`wire [7:0] n0 = a; ${processes} assign y = n300;`)), { a: 2n }).y, 2)).toBe(
    302 % 256,
  );
});

test('signals have their names, and nodes their places', () => {
  const design = read(inTop('wire [7:0] t [2];\nassign t[1] = a * b;\nassign y = t[1] + 1;\nwire unused = a[0];'));
  const product = design.signals().find(({ name }) => name === 't[1]')!;
  expect(
    design
      .signals()
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['a', 'b', 't[1]', 'y']);
  expect([product.declaration.line, product.location.line]).toEqual([1, 2]);
  expect(design.origin(product.node)).toEqual({ file: 'top.sv', line: 2, column: 17 });
});

test('the multiplexers of a long choice grow with its writes, and not with their square', () => {
  const each = (make: (i: number) => string, separator = ' '): string =>
    Array.from({ length: 40 }, (_, i) => make(i)).join(separator);
  const choices = [
    `case ({a, b}) ${each((i) => `${i}: t[${i}] = a;`)} endcase`,
    `${each((i) => `if ({a, b} < ${i + 1}) t[${i}] = a; else`)} ;`,
    'for (int i = 0; i < 40; i++) if ({a, b} <= i) begin t[i] = a; break; end',
  ];
  for (const choice of choices) {
    const body = `logic [7:0] t [40]; always_comb begin t = '{default: 0}; ${choice} end assign y = ${each((i) => `t[${i}]`, ' + ')};`;
    expect(operators(body).filter((name) => name === 'Mux8').length, choice).toBeLessThanOrEqual(2 * 40);
  }
});
