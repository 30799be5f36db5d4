// Look-up tables and local comparisons, against the value of the gates on every input.
import { expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { areLocallyEqual } from '../../../src/prove/netlist/local/cones.js';
import { lookUp } from '../../../src/prove/netlist/look-up.js';
import { Netlist } from '../../../src/prove/netlist/netlist.js';
import { compare } from '../../support/compare.js';

function withInputs(count: number) {
  const netlist = new Netlist();
  const inputs = Array.from({ length: count }, () => netlist.input());
  const tableOf = (literal): bigint =>
    Array.from({ length: 2 ** count }, (_, row) =>
      netlist.evaluate(literal, (gate) => ((row >> (gate - 1)) & 1) === 1),
    ).reduceRight((high, value) => 2n * high + BigInt(value), 0n);
  return { netlist, inputs, tableOf };
}

test.each([0, 1, 2, 3])('every table of %i inputs gets gates with its values', (count) => {
  for (let contents = 0n; contents < 2n ** BigInt(2 ** count); contents++) {
    const { netlist, inputs, tableOf } = withInputs(count);
    expect(tableOf(lookUp(netlist, contents, inputs))).toBe(contents);
  }
});

test.each([4, 5, 6, 8])('so do tables of %i inputs: those of a few gates, and their neighbours', (count) => {
  const random = new Random(count);
  for (let round = 0; round < (count > 6 ? 12 : 60); round++) {
    const { netlist, inputs, tableOf } = withInputs(count);
    const shuffled = inputs.toSorted(() => random.below(3) - 1);
    const contents = tableOf(
      shuffled.reduce((a, b) => netlist[random.pick(['and', 'or', 'xor'])](a, b ^ random.below(2))),
    );
    for (const table of [contents, contents ^ (1n << BigInt(random.below(2 ** count)))])
      expect(tableOf(lookUp(netlist, table, inputs))).toBe(table);
  }
});

test('a table of the sum or the carry of three bits becomes the gates of a full adder', () => {
  const { netlist, inputs } = withInputs(3);
  expect({ sum: lookUp(netlist, 0x96n, inputs), carry: lookUp(netlist, 0xe8n, inputs) }).toEqual(
    netlist.fullAdder(...inputs),
  );
});

test.each([0, 0b0100110])(
  'the three tables of a (7,3) counter share four full adders, with the inputs %i inverted',
  (inverted) => {
    const { netlist, inputs, tableOf } = withInputs(7);
    const countOn = (row) => (row ^ inverted).toString(2).replaceAll('0', '').length;
    const rows = Array.from({ length: 128 }, (_, row) => row);
    const tables = [0, 1, 2].map((bit) =>
      rows.reduce((table, row) => table | (BigInt((countOn(row) >> bit) & 1) << BigInt(row)), 0n),
    );
    const outputs = tables.map((table) => lookUp(netlist, table, inputs));
    expect(outputs.map(tableOf)).toEqual(tables);
    expect(netlist.cone(outputs.slice(1)).filter((gate) => netlist.isGate(gate)).length).toBeLessThanOrEqual(4 * 5);
  },
);

test.each([
  ["8'he8", 'equivalent'],
  ["8'he9", 'different'],
])('the table %s, as yosys writes it, against a majority: %s', async (contents, verdict) => {
  const module = (name, value) => ({ text: `module ${name}(input a, b, c, output y); assign y = ${value}; endmodule` });
  const [spec, impl] = [module('spec', 'a & b | c & (a | b)'), module('impl', `${contents} >> {a, b, c}`)];
  expect((await compare({ spec, impl, skip: ['simulation', 'algebra', 'z3'] })).verdict).toBe(verdict);
});

test('gates are locally equal only if they are equal', () => {
  const random = new Random(1);
  const { netlist, inputs, tableOf } = withInputs(8);
  const literals = [...inputs];
  const some = () => random.pick(literals.slice(-14)) ^ random.below(2);
  while (literals.length < 70) literals.push(netlist[random.pick(['and', 'xor', 'xor'])](some(), some()));
  const tables = literals.map(tableOf);
  const found = literals.flatMap((a, i) =>
    literals.flatMap((b, j) => (a !== b && areLocallyEqual(netlist, a, b) ? [tables[i] === tables[j]] : [])),
  );
  expect(new Set(found)).toEqual(new Set([true]));
});

test.each([2, 3, 5, 6, 8, 12, 13])('an and of %i inputs is not locally equal to one that lacks an input', (count) => {
  const { netlist, inputs } = withInputs(count);
  const all = (literals) => literals.reduce((a, b) => netlist.and(a, b));
  for (const i of inputs.keys()) expect(areLocallyEqual(netlist, all(inputs), all(inputs.toSpliced(i, 1)))).toBe(false);
  expect(areLocallyEqual(netlist, all(inputs), all(inputs.toReversed()))).toBe(count <= 12);
});
