// POLYEQ_REFERENCES=all tries every format of 8 bits, and the fused multiply-add at that width too.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { disk } from '../../src/base/files/file-system.js';
import { Random } from '../../src/base/math/random.js';
import type { Design } from '../../src/graph/design.js';
import { evaluate } from '../../src/graph/evaluate.js';
import { readDesign } from '../../src/task/input/read-design.js';
import { designRequest } from '../../src/task/options/sources.js';
import { compare } from '../support/compare.js';
import { Folder, ROOT } from '../support/folder.js';
import { forEveryInput } from './every-input.js';
import { Format, RMM, RNE, type Result } from './host.js';

const ALL = process.env.POLYEQ_REFERENCES === 'all';
const PATIENCE = ALL ? 3_600_000 : undefined;
const BYTES = [2, 3, 4, 5, 6].map((E) => new Format(E, 7 - E));
const [E4M3, BINARY16] = [BYTES[2], new Format(5, 10)];

async function reference(name: string, params: Record<string, number>): Promise<Design> {
  const design = await readDesign(designRequest(`@polyeq/${name}.sv`, '', undefined, { params }), disk);
  expect([design.warnings, design.hazards]).toEqual([[], []]);
  return design;
}

/** The rounding mode is the last input. */
function expectOnEveryInput(design: Design, host: (mode: number, ...operands: number[]) => Result): void {
  let agreed = 0;
  forEveryInput(design, (inputs, [y, flags]) => {
    const mode = inputs.pop()!;
    const expected = mode > RMM ? [-1, -1] : host(mode, ...inputs);
    if (y === expected[0] && flags === expected[1]) agreed++;
    else expect([y, flags], `mode ${mode}, operands ${inputs.join(' ')}`).toEqual(expected);
  });
  expect(agreed).toBe(2 ** design.inputs.reduce((bits, { width }) => bits + width, 0));
}

describe.each(ALL ? BYTES : [E4M3])('every input with E = $E, M = $M', (format) => {
  const { E, M } = format;

  test.each(['add', 'mul', 'div', 'sqrt'] as const)('%s', async (name) => {
    expectOnEveryInput(await reference(`ieee754_${name}`, { E, M }), format[name].bind(format));
  });

  test.each([ALL ? BINARY16 : new Format(6, 5), ...BYTES])('from E = $E, M = $M', async (from) => {
    const design = await reference('ieee754_convert', { FROM_E: from.E, FROM_M: from.M, E, M });
    expectOnEveryInput(design, (mode, a) => format.convert(mode, from, a));
  });

  test.each([4, 8, 12].flatMap((W) => [0, 1].map((SIGNED) => ({ W, SIGNED }))))('integers: %o', async (integer) => {
    const { W, SIGNED } = integer;
    const valueOf = (a: number): number => (SIGNED === 1 && a >= 2 ** (W - 1) ? a - 2 ** W : a);
    const [from, to] = await Promise.all(
      ['from', 'to'].map((way) => reference(`ieee754_${way}_int`, { E, M, ...integer })),
    );
    expectOnEveryInput(from, (mode, a) => format.round(mode, valueOf(a)));
    expectOnEveryInput(to, (mode, a) => format.toInt(mode, a, W, SIGNED === 1));
  });
});

test.each(ALL ? BYTES : [new Format(2, 2), new Format(3, 1)])(
  'fma on every input with E = $E, M = $M',
  async (format) =>
    expectOnEveryInput(await reference('ieee754_fma', { E: format.E, M: format.M }), format.fma.bind(format)),
  PATIENCE,
);

test('the M extension on every input of 8 bits', async () => {
  const signed = (x: number): number => (x << 24) >> 24;
  const instructions: ((a: number, b: number) => number)[] = [
    (a, b) => a * b,
    (a, b) => (signed(a) * signed(b)) >> 8,
    (a, b) => (signed(a) * b) >> 8,
    (a, b) => (a * b) >> 8,
    (a, b) => (b === 0 ? -1 : Math.trunc(signed(a) / signed(b))),
    (a, b) => (b === 0 ? -1 : Math.trunc(a / b)),
    (a, b) => (b === 0 ? a : signed(a) % signed(b)),
    (a, b) => (b === 0 ? a : a % b),
  ];
  let agreed = 0;
  forEveryInput(await reference('riscv_muldiv', { XLEN: 8 }), ([funct3, a, b], [y]) => {
    if (y === (instructions[funct3](a, b) & 0xff)) agreed++;
  });
  expect(agreed).toBe(2 ** 19);
});

test.each([
  ['add', (a: number, b: number) => a + b],
  ['mul', (a: number, b: number) => a * b],
  ['div', (a: number, b: number) => a / b],
  ['sqrt', (a: number) => Math.sqrt(a)],
])("%s of binary64 gives the host's own bits", async (name, host) => {
  const { graph, inputs, outputs } = await reference(`ieee754_${name}`, { E: 11, M: 52 });
  const doubles = new Float64Array(3);
  const bits = new BigUint64Array(doubles.buffer);
  const random = new Random();
  const fields = [0n, 1n, 2n, 510n, 1022n, 1023n, 1024n, 1536n, 2046n];
  for (let round = 0; round < 60; round++) {
    for (const i of [0, 1]) bits[i] = (random.bits(1) << 63n) | (random.pick(fields) << 52n) | random.bits(52);
    doubles[2] = host(doubles[0], doubles[1]);
    const values = new Map(inputs.map(({ name, node }, i) => [node, name === 'rm' ? BigInt(RNE) : bits[i]]));
    const y = evaluate(graph, [outputs[0].value], values)(outputs[0].value);
    expect(y).toBe(Number.isNaN(doubles[2]) ? 0x7ff8n << 48n : bits[2]);
  }
});

const DOUBLING = `
module spec (input [7:0] a, input [2:0] rm, output [7:0] y); ieee754_add #(4, 3) u (a, a, rm, y, ); endmodule
module impl (input [7:0] a, input [2:0] rm, output [7:0] y); ieee754_mul #(4, 3) u (a, 8'h40, rm, y, ); endmodule`;

test('the folder is a library, and the manual lists all that it holds', async () => {
  expect(await compare({ spec: { text: DOUBLING }, lib: '@polyeq' })).toMatchObject({
    verdict: 'equivalent',
    warnings: [],
  });
  const manual = Buffer.from(disk.read(join(ROOT, 'docs/references.md'))).toString();
  const modules = readdirSync(join(ROOT, 'examples/references')).filter((name) => name.endsWith('.sv'));
  expect(modules.filter((name) => !manual.includes(`\`${name.replace('.sv', '')}\``))).toEqual([]);
});

test('a project names them from any folder, at a revision too, and keeps the proofs', async () => {
  const checks = [
    { spec: 'pair.sv', lib: '@polyeq/ieee754_{add,mul}.sv' },
    { impl: 'pair.sv', specTop: 'spec', implTop: 'impl', lib: '@polyeq', against: 'HEAD' },
    { spec: '@polyeq/riscv_muldiv.sv', impl: '@polyeq/riscv_muldiv.sv', params: { XLEN: 4 } },
  ];
  const folder = new Folder({ 'hw/pair.sv': DOUBLING, 'hw/polyeq.json': { checks } }).commit();
  for (const cached of [false, true]) {
    const { stdout } = await folder.polyeq(['run', 'hw', '--json', '--jobs', '1']);
    expect(JSON.parse(stdout).checks).toMatchObject(
      checks.map(() => ({ verdict: 'equivalent', cached, warnings: [] })),
    );
  }
});
