import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { Graph } from '../../../src/graph/graph.js';
import { Op } from '../../../src/graph/operator.js';
import { impliedBits } from '../../../src/prove/cases/implied-inputs.js';

test.each([Op.Add, Op.Mul, Op.Shl, Op.Shr, Op.And])('operator %i: the implied bits are those that never vary', (op) => {
  const graph = new Graph();
  const [a, b] = [graph.input('a', 4), graph.input('b', 4)];
  const bits = [a, b].flatMap((input) => [0, 1, 2, 3].map((i) => graph.slice(input, i, 1)));
  const literals = [...bits, ...bits.map((bit) => graph.not(bit))];
  for (let value = 0n; value < 16n; value++) {
    const condition = graph.eq(graph.binary(op, a, b), graph.constant(value, 4));
    const rows = Array.from({ length: 256 }, (_, row) => {
      const inputs = new Map([a, b].map((input, i) => [input, BigInt((row >> (4 * i)) & 15)]));
      return evaluate(graph, [condition, ...literals], inputs);
    });
    const models = rows.filter((valueOf) => valueOf(condition) === 1n);
    const constant = literals.filter((literal) => models.every((valueOf) => valueOf(literal) === 1n));
    expect(impliedBits(graph, condition, new Budget()).sort()).toEqual(constant.sort());
  }
});
