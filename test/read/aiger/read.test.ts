import { expect, test } from 'vitest';
import { InputError, type Diagnostic } from '../../../src/base/diagnostic.js';
import { Random } from '../../../src/base/math/random.js';
import type { Design } from '../../../src/graph/design.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { readAiger } from '../../../src/read/aiger/read.js';
import { compare } from '../../support/compare.js';

const SYMBOLS = 'i0 a[1]\ni1 a[0]\no0 y[0]\no1 y[1]\nc\nhalf adder\n';
const TEXT_ADDER = `aag 7 2 0 2 3\n2\n4\n6\n12\n6 13 15\n12 2 4\n14 3 5\n${SYMBOLS}`;
const BINARY_ADDER = `aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02${SYMBOLS}`;

const read = (text: string): Design => readAiger('net.aig', Buffer.from(text, 'latin1'));

function outputs({ graph, inputs, outputs }: Design, ...values: bigint[]): bigint[] {
  const roots = outputs.map(({ value }) => value);
  return roots.map(evaluate(graph, roots, new Map(inputs.map(({ node }, i) => [node, values[i]]))));
}

function errorOf(text: string): Diagnostic | undefined {
  try {
    read(text);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostic;
    throw error;
  }
}

test.each([
  ['ASCII, gates out of order', TEXT_ADDER],
  ['ASCII saved on Windows', `\xEF\xBB\xBF${TEXT_ADDER.replaceAll('\n', '\r\n')}`],
  ['binary', BINARY_ADDER],
  ["binary data after the comment's mark", BINARY_ADDER.replace('c\nhalf', 'cn\x00\x00\x00\x04half')],
  ['a 1.9 header', BINARY_ADDER.replace('3\n', '3 0 0 0 0\n')],
])('reads a half adder: %s', (_, text) => {
  const design = read(text);
  expect([...design.inputs, ...design.outputs]).toMatchObject([
    { name: 'a', width: 2 },
    { name: 'y', width: 2 },
  ]);
  expect([0n, 1n, 2n, 3n].flatMap((a) => outputs(design, a))).toEqual([0n, 1n, 1n, 2n]);
  expect(design.barePorts).toBe(false);
});

test('the lowest index of a bus is its least significant bit', () => {
  expect(outputs(read('aag 2 2 0 1 0\n2\n4\n2\ni0 a[5]\ni1 a[4]\n'), 2n)).toEqual([1n]);
});

test('indices with a gap make no bus', () => {
  expect(read('aag 2 2 0 1 0\n2\n4\n2\ni0 a[0]\ni1 a[2]\n').inputs.map(({ name }) => name)).toEqual(['a[0]', 'a[2]']);
});

test('without symbols the ports are bare bits, and outputs may be constants', () => {
  const design = read('aig 1 1 0 3 0\n0\n1\n3\n');
  expect(design.barePorts).toBe(true);
  expect(outputs(design, 1n)).toEqual([0n, 1n, 0n]);
});

test('by position, single bits whose names form no bus fill the other side', async () => {
  const spec = { text: 'module count(input [1:0] a, output [1:0] y); assign y = a[0] + a[1]; endmodule' };
  const impl = { name: 'net.aag', text: TEXT_ADDER.replace(SYMBOLS, 'i0 pi0\ni1 pi1\no0 po0\no1 po1\n') };
  expect((await compare({ spec, impl, byPosition: true })).verdict).toBe('equivalent');
});

test('a binary difference may take several bytes', () => {
  const design = read('aig 201 200 0 1 1\n402\n\x02\x8e\x03');
  const inputs = new Array<bigint>(200).fill(0n).with(0, 1n);
  expect([outputs(design, ...inputs), outputs(design, ...inputs.with(199, 1n))]).toEqual([[0n], [1n]]);
});

test('a long chain in reverse order needs no deep stack', () => {
  const count = 50_000;
  const gates = Array.from({ length: count }, (_, i) => `${2 * (i + 3)} ${2 * (i + 2) + 1} 2\n`).reverse();
  expect(outputs(read(`aag ${count + 2} 2 0 1 ${count}\n2\n4\n${2 * (count + 2)}\n${gates.join('')}`), 1n, 1n)).toEqual(
    [1n],
  );
});

test('latches that reach an output become registers, with their initial values', () => {
  const { graph, registers, inputs } = read(
    'aag 5 2 3 1 0\n2\n4\n6 4 1\n8 6 8\n10 4\n8\ni0 clk\ni1 d\nl0 q[0]\nl1 q[1]\nl2 unused\n',
  );
  expect(registers).toMatchObject([{ name: 'q', width: 2, clock: { signal: inputs[0].node } }]);
  expect([registers[0].initial!.value, registers[0].initial!.unknown].map((node) => graph.value(node))).toEqual([
    1n,
    2n,
  ]);
  expect(read('aag 1 0 1 1 0\n2 3\n2\n').inputs).toMatchObject([{ name: 'clk' }]);
});

test('a latch may have several names, and be the inverse of one', () => {
  const { graph, registers, signals } = read('aag 2 1 1 1 0\n2\n4 2\n4\nl0 q[3] !n\n');
  const held = registers[0].state.value;
  expect(signals()).toMatchObject([
    { name: 'q[3]', node: held },
    { name: 'n', node: graph.not(held) },
  ]);
});

test('an x in a latch spreads unless a 0 stops it', () => {
  const { graph, inputs, outputs, registers } = read('aag 3 1 1 1 1\n2\n4 2\n6\n6 2 4\n');
  const { unknown } = outputs[0];
  const isUnknown = (input: bigint): bigint =>
    evaluate(
      graph,
      [unknown],
      new Map([
        [inputs[0].node, input],
        [registers[0].state.unknown, 1n],
      ]),
    )(unknown);
  expect([0n, 1n].map(isUnknown)).toEqual([0n, 1n]);
});

test('an input that only gives a latch its first value is taken away', () => {
  const text = (output: number) =>
    `aag 7 2 2 1 3\n2\n4\n6 2\n8 1\n${output}\n10 6 8\n12 4 9\n14 11 13\ni1 init:q\nl0 q\n`;
  const { inputs, outputs, registers } = read(text(15));
  expect(inputs.map(({ name }) => name)).toEqual(['i0', 'clk']);
  expect(registers).toMatchObject([{ name: 'q', initial: undefined, state: { value: outputs[0].value } }]);
  expect(read(text(12)).inputs).toHaveLength(3);
});

test.each([
  ['an empty file', '', 'damaged-aiger', 1],
  ['a short header', 'aag 1 1 0\n', 'damaged-aiger', 1],
  ['counts that disagree', 'aig 9 1 0 1 0\n2\n', 'damaged-aiger', 1],
  ['too many variables', 'aag 99999999999 1 0 1 0\n2\n2\n', 'limit-exceeded', 1],
  ['too many inputs', 'aig 20000000 20000000 0 0 0\n', 'limit-exceeded', 1],
  ['more gates than bytes', 'aig 20000000 0 0 0 20000000\n', 'damaged-aiger', 1],
  ['a constraint', 'aag 1 1 0 1 0 0 1\n2\n2\n3\n', 'unsupported-aiger', 1],
  ['converted line ends', BINARY_ADDER.replaceAll('\n', '\r\n'), 'damaged-aiger', 1],
  ['a literal out of range', 'aag 1 1 0 1 0\n2\n4\n', 'damaged-aiger', 3],
  ['an undefined literal', 'aag 3 1 0 1 1\n2\n6\n6 2 4\n', 'damaged-aiger', 4],
  ['a double definition', 'aag 2 1 0 1 1\n2\n2\n2 1 1\n', 'damaged-aiger', 4],
  ['an inverted input', 'aag 1 1 0 1 0\n3\n2\n', 'damaged-aiger', 2],
  ['a loop', 'aag 2 0 0 1 2\n2\n2 4 1\n4 3 1\n', 'combinational-loop', 4],
  ['a binary gate that reads itself', 'aig 2 1 0 1 1\n4\n\x00\x00', 'damaged-aiger', 3],
  ['a number that may be cut short', 'aag 12 2 0 1 1\n2\n24\n6\n6 2 2', 'damaged-aiger', 5],
  ['an uncounted gate', 'aag 2 1 0 1 0\n2\n2\n4 2 2\n', 'damaged-aiger', 4],
  ['a symbol for no input', 'aag 1 1 0 1 0\n2\n2\ni1 a\n', 'damaged-aiger', 4],
  ['a symbol for no constraint', 'aag 1 1 0 1 0\n2\n2\nc0 p\ni0 a\n', 'damaged-aiger', 4],
  ['a reset that is a function', 'aag 2 1 1 1 0\n2\n4 2 2\n4\n', 'damaged-aiger', 3],
  ['one name twice', 'aag 2 2 0 1 0\n2\n4\n2\ni0 a[0]\ni1 a[0]\n', 'duplicate-name', 6],
])('refuses %s', (_, text, code, line) => {
  expect(errorOf(text)).toMatchObject({ code, file: 'net.aig', line });
});

test('a binary file that is cut before its last gate is an error', () => {
  for (let length = 0; length < BINARY_ADDER.indexOf(SYMBOLS); length++)
    expect(errorOf(BINARY_ADDER.slice(0, length))?.code).toBe('damaged-aiger');
});

test('damaged files give a design or a located error', () => {
  const random = new Random(5);
  const samples = [TEXT_ADDER, BINARY_ADDER, 'aag 4 1 2 1 1\n2\n4 8 4\n6 5 1\n6\n8 2 7\nl0 q[0]\nl1 q[1]\n'];
  let accepted = 0;
  for (let round = 0; round < 5000; round++) {
    const characters = [...random.pick(samples)];
    for (let edits = 1 + random.below(3); edits > 0; edits--) {
      characters.splice(
        random.below(characters.length),
        random.below(2),
        random.pick([...'0123456789 \nilco[]\x80\xff\x00', '']),
      );
    }
    const error = errorOf(characters.join(''));
    if (error === undefined) accepted++;
    else expect(error.line).toBeGreaterThan(0);
  }
  expect(accepted).toBeGreaterThan(100);
});
