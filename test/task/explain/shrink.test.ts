import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { combinationalPlan } from '../../../src/claim/miter/combinational.js';
import { FailingObligation } from '../../../src/task/explain/failing-obligation.js';
import { shrink } from '../../../src/task/explain/shrink.js';
import { readMiter } from '../../support/in-process.js';
import { checkText, pairText } from '../../support/in-process.js';

const PORTS = 'input [31:0] a, b, c, output [31:0] y';
const NOISY = [0xdeadbeefn, 0xfeedf00dn, 0x12345677n];

async function shrunk(impl: string, start: bigint[], assume: string[] = [], budget = new Budget()): Promise<bigint[]> {
  const miter = await readMiter({
    spec: { text: pairText(PORTS, 'assign y = a * b + c;', `assign y = ${impl};`) },
    assume,
  });
  const failure = new FailingObligation(miter, combinationalPlan(miter).outputs[0]);
  const inputs = new Map(miter.inputs().map((node, i) => [node, start[i]]));
  expect(failure.behaviour(inputs, new Budget())).toBe('fails');
  const result = shrink(failure, inputs, budget);
  return miter.inputs().map((node) => result.get(node)!);
}

test('leaves only the bits that the failure needs', async () => {
  expect(await shrunk('a[30:0] * b + c', NOISY)).toEqual([1n << 31n, 1n, 0n]);
});

test('lowers inputs that must stay equal', async () => {
  expect(await shrunk('a * b + c + (a == b && a != 0)', [NOISY[0], NOISY[0], NOISY[2]])).toEqual([1n, 1n, 0n]);
});

test('keeps to the assumptions', async () => {
  expect(await shrunk('a * b - c', NOISY, ['c > 1000', 'a[0]'])).toEqual([1n, 0n, 1024n]);
});

test('without a budget, gives back what it was given', async () => {
  expect(await shrunk('a * b - c', NOISY, [], new Budget(Infinity, 0))).toEqual(NOISY);
});

test('a check shows the shrunk input, the replayed outputs and the difference', async () => {
  const text = pairText(
    'input signed [15:0] a, input [15:0] b, output [31:0] y',
    "assign y = a * $signed({1'b0, b});",
    'assign y = a * b;',
  );
  expect((await checkText(text)).counterexample).toEqual({
    inputs: { a: '0x8000', b: '0x1' },
    spec: { y: '0xffff8000' },
    impl: { y: '0x8000' },
    difference: 'impl − spec = 2^16·a[15]·b (mod 2^32)',
  });
});
