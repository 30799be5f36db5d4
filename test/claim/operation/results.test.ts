// The rewriting of claims, against evaluation.
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { impliedWords } from '../../../src/claim/operation/results/implied-bits.js';
import { withLongSums } from '../../../src/claim/operation/results/long-sums.js';
import { Solver } from '../../../src/claim/system/solver.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { Graph, type Node } from '../../../src/graph/graph.js';

const CHAINS = Number(process.env.POLYEQ_CHAINS ?? 400);

/** An accumulator that is cut, shifted and extended at random, so that it loses bits at both ends, or none. */
function randomChain(graph: Graph, [a, b]: readonly Node[], random: Random): Node {
  const shifts = random.below(2) === 0;
  const lost: Node[] = [];
  let sum = a;
  for (let step = 0, steps = 4 + random.below(3); step < steps; step++) {
    const isOdd = random.below(5) === 0;
    const width = isOdd ? 2 + random.below(5) : 6;
    const row = graph.mux(
      graph.bit(b, step % 4),
      random.pick([a, graph.not(a), b]),
      graph.constant(BigInt(random.below(2)), 4),
    );
    const [left, right] = [sum, row].map((word) => graph.resize(word, width, isOdd && random.below(3) === 0));
    sum = random.below(8) === 0 ? graph.sub(left, right) : graph.add(left, right);
    if (!shifts && !isOdd) continue;
    lost.push(graph.bit(sum, 0));
    sum = graph.slice(sum, 1, width - 1);
  }
  const kept = lost.slice(random.below(lost.length + 1)).filter(() => random.below(12) > 0);
  const whole = graph.concat([...kept, random.below(6) === 0 ? graph.not(sum) : sum]);
  return graph.resize(whole, Math.max(2, graph.width(whole) - random.below(3)));
}

test('a chain of adders keeps its value as one sum', () => {
  let rewritten = 0;
  for (let seed = 1; seed <= CHAINS; seed++) {
    const graph = new Graph();
    const inputs = [graph.input('a', 4), graph.input('b', 4)];
    const chain = randomChain(graph, inputs, new Random(Math.imul(seed, 0x9e3779b1)));
    const sum = withLongSums(graph, chain);
    if (sum === chain) continue;
    rewritten++;
    const differs = (value: number): boolean => {
      const valueOf = evaluate(
        graph,
        [chain, sum],
        new Map(inputs.map((input, i) => [input, BigInt(value >> (4 * i))])),
      );
      return valueOf(chain) !== valueOf(sum);
    };
    expect([...Array(256).keys()].find(differs), `seed ${seed}`).toBeUndefined();
  }
  expect(rewritten).toBeGreaterThan(CHAINS / 10);
});

test('a condition gives the bits that it fixes or ties, and no others', () => {
  const graph = new Graph();
  const [a, b] = [graph.input('a', 6), graph.input('b', 3)];
  const top = graph.slice(a, 3, 3);
  const isShort = graph.or(graph.eq(top, graph.zero(3)), graph.eq(top, graph.ones(3)));
  const isSmall = graph.less(b, graph.constant(3n, 3));
  expect(impliedWords(graph.and(isShort, isSmall), new Solver(graph, new Budget()))).toEqual(
    new Map([
      [a, graph.resize(graph.slice(a, 0, 4), 6, true)],
      [b, graph.resize(graph.slice(b, 0, 2), 3)],
    ]),
  );
});
