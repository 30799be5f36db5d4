import { expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { coneSize } from '../../../src/graph/cone.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { Graph } from '../../../src/graph/graph.js';
import { buildLogic } from '../../../src/read/aiger/logic.js';

const INPUTS = 4;

/** Each pair is the operands of the next gate. */
function build(pairs, roots) {
  const graph = new Graph();
  const input = graph.input('a', INPUTS);
  const nodes = new Int32Array(1 + INPUTS + pairs.length).map((_, variable) =>
    variable >= 1 && variable <= INPUTS ? graph.bit(input, variable - 1) : graph.zero(1),
  );
  const gates = Int32Array.from(pairs.flatMap((pair, i) => [2 * (1 + INPUTS + i), ...pair]));
  return { graph, input, outputs: roots.map(buildLogic(graph, gates, nodes, roots)) };
}

test('random gates, among them xors and near misses of xors, keep their values', () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const pairs = [];
    const literal = () => random.below(2 * (1 + INPUTS + pairs.length));
    const and = (a, b) => 2 * (INPUTS + pairs.push(random.below(2) === 0 ? [a, b] : [b, a]));
    const mostly = (a) => a ^ Number(random.below(8) !== 0);
    while (pairs.length < 12) {
      const [x, y] = [literal(), literal()];
      if (random.below(2) === 0) and(x, y);
      else and(mostly(and(x, y)), mostly(and(mostly(x), mostly(y))));
    }
    const roots = [2 * (INPUTS + pairs.length), literal(), literal()];
    const { graph, input, outputs } = build(pairs, roots);
    const rows = Array.from({ length: 2 ** INPUTS }, (_, row) => row);
    const expected = rows.map((row) => {
      const valueOf = (own) =>
        (own & 1) ^
        (own < 2
          ? 0
          : own >> 1 <= INPUTS
            ? (row >> ((own >> 1) - 1)) & 1
            : Number(pairs[(own >> 1) - 1 - INPUTS].every(valueOf)));
      return roots.map(valueOf);
    });
    expect(
      rows.map((row) => outputs.map(evaluate(graph, outputs, new Map([[input, BigInt(row)]]))).map(Number)),
    ).toEqual(expected);
  }
});

test('an xor of three ands is one node over its two bits', () => {
  const { graph, outputs } = build(
    [
      [2, 4],
      [3, 5],
      [11, 13],
    ],
    [14],
  );
  expect(coneSize(graph, outputs)).toBe(4);
});
