import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { combinationalPlan } from '../../../src/claim/miter/combinational.js';
import { FailingObligation } from '../../../src/task/explain/failing-obligation.js';
import { netlistHints } from '../../../src/task/netlist-hints/hints.js';
import type { CheckOptions } from '../../../src/task/options/commands.js';
import { readMiter } from '../../support/in-process.js';

async function hintsOf(options: CheckOptions) {
  const miter = await readMiter(options);
  const failure = new FailingObligation(miter, combinationalPlan(miter).outputs[0]);
  const [random, budget] = [new Random(), new Budget()];
  const tries = Array.from(
    { length: 300 },
    () => new Map(failure.variables.map((node) => [node, random.bits(miter.graph.width(node))])),
  );
  return netlistHints(
    failure,
    tries.find((inputs) => failure.behaviour(inputs, budget) === 'fails')!,
    budget,
  );
}

const PORTS = '(input [7:0] a, b, output [8:0] y);';
const SPEC = { text: `module add ${PORTS} assign y = a + b; endmodule` };
const CELLS = {
  text: `module XOR2 (input A, B, output Y); xor (Y, A, B); endmodule module OR2 (input A, B, output Y); assign Y = A | B; endmodule
    module NAND2 (input A, B, output Y); assign Y = ~(A & B); endmodule module NOR2 (input A, B, output Y); assign Y = ~(A | B); endmodule`,
};
const NETLIST = [
  `module add ${PORTS} wire [8:0] c; assign c[0] = 0, y[8] = c[8];`,
  ...Array.from({ length: 8 }, (_, i) => [
    `XOR2 half${i} (a[${i}], b[${i}], p${i});`,
    `XOR2 sum${i} (p${i}, c[${i}], y[${i}]);`,
    `NAND2 generates${i} (a[${i}], b[${i}], g${i});`,
    `NAND2 passes${i} (p${i}, c[${i}], t${i});`,
    `NAND2 carry${i} (g${i}, t${i}, c[${i + 1}]);`,
  ]).flat(),
  'endmodule',
];

test.each([
  ['XOR2 half2', 'OR2 half2'],
  ['XOR2 sum6', 'OR2 sum6'],
  ['NAND2 generates5', 'NOR2 generates5'],
  ['NAND2 passes7', 'NOR2 passes7'],
])('with %s as %s, a hint names that instance and its line', async (right, wrong) => {
  const hints = await hintsOf({ spec: SPEC, impl: { text: NETLIST.join('\n').replace(right, wrong) }, lib: CELLS });
  const line = NETLIST.findIndex((text) => text.startsWith(right)) + 1;
  expect(hints[0]).toMatchObject({
    code: 'suspect-instance',
    line,
    message: expect.stringContaining(`'${wrong.split(' ')[1]}'`),
  });
});

test('a difference that reversed bits explain says which, and no other does', async () => {
  const impl = (body: string) => ({
    text: `module add ${PORTS} wire [7:0] r = {<<{b}}; assign y = ${body}; endmodule`,
  });
  expect(await hintsOf({ spec: SPEC, impl: impl('a + r') })).toMatchObject([
    { code: 'reversed-bits', message: expect.stringContaining("of 'b' reversed") },
  ]);
  expect(await hintsOf({ spec: SPEC, impl: impl('a - r') })).toEqual([]);
  const ascending = { text: 'module m (input [0:1] a, output [0:1] y); assign y = {a[0], !a[1]}; endmodule' };
  const aiger = { name: 'm.aag', text: 'aag 2 2 0 2 0\n2\n4\n2\n5\ni0 a[0]\ni1 a[1]\no0 y[0]\no1 y[1]\n' };
  expect(await hintsOf({ spec: ascending, impl: aiger })).toMatchObject([
    { side: 'spec', message: expect.stringMatching(/'a', 'y' reversed.*AIGER/) },
  ]);
});
