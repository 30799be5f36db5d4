import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { compare } from '../../support/compare.js';
import { errorOf, everyInput, outputsOf, read, type Options } from '../verilog/read.js';

const AS_BLIF = { file: 'top.blif' };
const model = (ports: string, body: string): string => `.model top\n${ports.replace('; ', '\n')}\n${body}\n.end\n`;

test('random covers mean what their rows say', () => {
  const random = new Random();
  for (let round = 0; round < 30; round++) {
    const [count, value] = [random.below(6), random.pick(['0', '1'])];
    const names = Array.from({ length: count }, (_, i) => `a[${i}]`);
    const rows = Array.from({ length: random.pick([1, 2, 3, 40]) }, () =>
      names.map(() => random.pick([...'0011-'])).join(''),
    );
    const cover = `.names ${names.join(' ')} y\n${rows.map((row) => `${row} ${value}`).join('\n')}`;
    const design = read(model(`.inputs spare ${names.toReversed().join(' ')}; .outputs y`, cover), AS_BLIF);
    for (const values of everyInput(design)) {
      const fits = rows.some((row) =>
        [...row].every((level, i) => level !== String(1n - ((values.a >> BigInt(i)) & 1n))),
      );
      expect(outputsOf(design, values).y).toBe(String(Number(fits === (value === '1'))));
    }
  }
});

const HIERARCHY = `# An adder of two bits.
.model add
.inputs a[0] a[1] \\
  b[0] b[1]
.outputs y[0] y[1] y[2]
.names zero
.subckt full in[0]=a[0] in[1]=b[0] in[2]=zero s=y[0] c=a
.gate full in[2]=a in[1]=b[1] in[0]=a[1] c=carry s=y[1]
.cname second
.conn carry y[2]
.end

.model full
.inputs in[0] in[1] in[2]
.outputs s c
.subckt lut A[0]=in[0] A[1]=in[1] A[2]=in[2] Y=s
.param INIT 10010110
.names in[0] in[1] in[2] c # a majority
00- 0
0-0 0
-00 0
.end
`;
const withLut = (range = '2:0'): Options => ({
  ...AS_BLIF,
  libs: ['lut.v'],
  files: {
    'lut.v': `module lut #(parameter [7:0] INIT = 0) (input [${range}] A, output Y); assign Y = INIT[A]; endmodule`,
  },
});

test('models use each other and the modules of libraries, however the file was saved', () => {
  for (const text of [HIERARCHY, HIERARCHY.replaceAll('\n', '\r\n'), Buffer.from(HIERARCHY, 'utf16le')]) {
    const design = read(text, withLut());
    for (const { a, b } of everyInput(design)) expect(BigInt(`0b${outputsOf(design, { a, b }).y}`)).toBe(a + b);
  }
  expect(errorOf(HIERARCHY, withLut('0:2'))).toMatchObject({ code: 'elaboration-error', line: 16 });
});

test('bits pair by their indices, whichever way the other side declares them', async () => {
  const inner = '.model inner\n.inputs a[0] a[1]\n.outputs y\n.names a[0] a[1] y\n10 1\n.end\n';
  const impl = {
    name: 'top.blif',
    text: model('.inputs a[0] a[1]; .outputs y', '.subckt inner a[0]=a[0] a[1]=a[1] y=y') + inner,
  };
  for (const range of ['1:0', '0:1']) {
    const spec = (y: string) => ({ text: `module top (input [${range}] a, output y); assign y = ${y}; endmodule` });
    expect((await compare({ spec: spec('a[0] && !a[1]'), impl })).verdict).toBe('equivalent');
    expect((await compare({ spec: impl, impl: spec('a[1] && !a[0]') })).verdict).toBe('different');
  }
});

test('a latch has its edge and its initial value, and without a clock takes that of the other side', async () => {
  const spec = { text: 'module top (input clk, d, output reg q = 1); always @(posedge clk) q <= d; endmodule' };
  const verdictOf = async (latch: string, inputs = 'clk d'): Promise<string> =>
    (
      await compare({
        spec,
        impl: { name: 'top.blif', text: model(`.inputs ${inputs}; .outputs q`, `.latch d q ${latch}`) },
      })
    ).verdict;
  expect([await verdictOf('re clk 1'), await verdictOf('1'), await verdictOf('re NIL 1', 'd')]).toEqual(
    new Array(3).fill('equivalent'),
  );
  for (const latch of ['fe clk 1', 'ah clk 1']) expect(await verdictOf(latch)).not.toBe('equivalent');
  const initialOf = (latch: string) => {
    const { graph, registers } = read(model('.inputs d; .outputs q', `.latch d q ${latch}`), AS_BLIF);
    return registers[0].initial && graph.value(registers[0].initial.value);
  };
  expect(['0', '1', '2', '3', ''].map(initialOf)).toEqual([0n, 1n, undefined, undefined, undefined]);
});

test.each([
  ['.names a y\n1 1\n0 0', 'syntax', 6],
  ['.names a y\n11 1', 'syntax', 5],
  ['.names a y\n1', 'syntax', 5],
  ['1 1', 'syntax', 4],
  ['.names a y\n1 1\n.names y', 'multiple-drivers', 6],
  ['.names t y\n1 1', 'undriven-net', 4],
  ['.names y y\n1 1', 'combinational-loop', 4],
  ['.latch a y as a', 'syntax', 4],
  ['.subckt other A=a Y=y', 'unknown-module', 4],
  ['.subckt top b=a', 'unknown-port', 4],
  ['.names y\n.exdc', 'unsupported', 5],
  ['.outputs a', 'duplicate-name', 4],
])('%j is the error %s', (body, code, line) => {
  expect(errorOf(model('.inputs a; .outputs y', body), AS_BLIF)).toMatchObject({ code, file: 'top.blif', line });
});

test('a file that is cut short is an error, and a damaged one is a design or an error with its line', () => {
  for (let length = 0; length < HIERARCHY.length - 1; length += 5)
    expect(errorOf(HIERARCHY.slice(0, length), withLut())).toBeDefined();
  const pieces = [
    '',
    '\n',
    ' ',
    '\\',
    '#',
    '=',
    '.',
    '-',
    '[',
    '7',
    '`x',
    '"',
    '.latch a b',
    '.model ',
    '.end\n',
    '.blackbox\n',
    '\0',
  ];
  const damage = fc.tuple(fc.nat(HIERARCHY.length), fc.nat(8), fc.constantFrom(...pieces));
  const isLocated = ([at, length, insert]: [number, number, string]): void => {
    const error = errorOf(HIERARCHY.slice(0, at) + insert + HIERARCHY.slice(at + length), withLut());
    if (error !== undefined) expect(error.line).toBeGreaterThan(0);
  };
  fc.assert(fc.property(damage, isLocated), { seed: 1, numRuns: Number(process.env.POLYEQ_FUZZ ?? 150) });
}, 600_000);
