// The rewriting of claims, against evaluation.
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { impliedWords } from '../../../src/claim/operation/results/implied-bits.js';
import { withLongSums } from '../../../src/claim/operation/results/long-sums.js';
import { Solver } from '../../../src/claim/system/solver.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { Graph, type Node } from '../../../src/graph/graph.js';

const CHAINS = Number(process.env.POLYEQ_CHAINS ?? 150);

/** An accumulator that is cut, shifted and extended at random, so that it loses bits at both ends, or none. */
function randomChain(graph: Graph, [a, b]: readonly Node[], random: Random): Node {
  const [shifts, isSigned, isConditional] = [0, 1, 2].map(() => random.below(2) === 0);
  const usualWidth = 5 + random.below(2);
  const operand = random.pick([a, graph.not(a), graph.sub(a, b)]);
  const lost: Node[] = [];
  let sum = random.pick([a, graph.zero(4)]);
  for (let step = 0, steps = 4 + random.below(3); step < steps; step++) {
    const isOdd = random.below(8) === 0;
    const width = isOdd ? 2 + random.below(5) : usualWidth;
    const extended = (word: Node): Node => graph.resize(word, width, isOdd ? random.below(2) === 0 : isSigned);
    const select = graph.bit(b, step % 4);
    const other = graph.constant(BigInt(random.below(8) === 0), 4);
    const rows = [graph.mux(select, operand, other), graph.and(graph.repeat(select, 4), operand)];
    const row = isConditional ? operand : random.pick([...rows, graph.mul(operand, graph.resize(select, 4))]);
    const [left, right] = [extended(sum), graph.shl(extended(row), graph.constant(BigInt(shifts ? 0 : step), 3))];
    sum = random.below(8) === 0 ? graph.sub(left, right) : graph.add(left, right);
    const unchanged = isOdd ? graph.mux(graph.bit(a, 0), graph.sub(left, right), left) : left;
    if (isConditional)
      sum = graph.mux(select, ...([sum, unchanged].map((word) => graph.concat([b, word])) as [Node, Node]));
    if (isConditional) sum = graph.slice(sum, 4, width);
    if (!shifts && !isOdd) continue;
    lost.push(graph.bit(sum, 0));
    sum = graph.slice(sum, 1, width - 1);
  }
  const kept = lost.slice(random.below(lost.length + 1)).filter(() => random.below(12) > 0);
  const whole = graph.concat([...kept, random.below(6) === 0 ? graph.not(sum) : sum]);
  return graph.resize(whole, Math.max(2, graph.width(whole) + 2 - random.below(5)), isSigned);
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

test.each([true, false])(
  'a product takes in the bits of its multiplier that were not used only if they are 0: %s',
  (areZero) => {
    const graph = new Graph();
    const [a, b] = [graph.input('a', 3), graph.input('b', 7)];
    const rowOf = (i: number): Node => graph.mux(graph.bit(b, i), graph.resize(a, 10), graph.zero(10));
    const chain = [0, 1, 2, 3, 4]
      .map((i) => graph.shl(rowOf(i), graph.constant(BigInt(i), 3)))
      .reduce((x, y) => graph.add(x, y));
    const sum = withLongSums(graph, chain, () => areZero);
    const valueOf = evaluate(
      graph,
      [sum],
      new Map([
        [a, 5n],
        [b, 0b1010011n],
      ]),
    );
    expect(valueOf(sum)).toBe(5n * (areZero ? 0b1010011n : 0b10011n));
  },
);

test('halves that are each rounded down do not become the half of one sum', () => {
  const graph = new Graph();
  const inputs = ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => graph.input(name, 2));
  const words = inputs.map((input) => graph.resize(input, 8));
  const halves = [0, 2, 4].map((i) => graph.resize(graph.slice(graph.add(words[i], words[i + 1]), 1, 7), 8));
  const sum = withLongSums(graph, graph.add(graph.add(halves[0], halves[1]), halves[2]));
  expect(evaluate(graph, [sum], new Map(inputs.map((input, i) => [input, BigInt(i % 2)])))(sum)).toBe(0n);
});
