// The cases of a split cover every input: a difference on one input is in one of them.
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Graph } from '../../../src/graph/graph.js';
import { casesOf } from '../../../src/prove/cases/split.js';
import { Enumeration } from '../../../src/prove/netlist/exhaustive.js';
import { goalOf } from '../../../src/prove/tactic/goal.js';

const AMOUNTS = Array.from({ length: 16 }, (_, amount) => BigInt(amount));

/** The outcome of each case, for a shift of `width` bits that is wrong at one amount, and a split that ends at `limit`. */
function outcomesOf(width, limit, wrongAt, largest) {
  const graph = new Graph();
  const [data, amount] = [graph.input('data', width), graph.input('amount', 4)];
  const left = graph.shr(data, amount);
  const right = graph.mux(graph.eq(amount, graph.constant(wrongAt, 4)), graph.ones(width), left);
  const assume = graph.not(graph.less(graph.constant(largest, 4), amount));
  const selector = { word: amount, limit, score: 0, isAmount: true };
  const goals = casesOf(goalOf(graph, { left, right, assume }), selector, new Budget()).map(({ goal }) => goal());
  return goals.map((goal) => new Enumeration(goal.graph, goal, new Budget()).advance(new Budget()).outcome);
}

test.each([
  [6, 15n],
  [6, 9n],
  [6, 3n],
])('a wrong amount is found if the assumption allows it: %i bits, amounts up to %i', (width, largest) => {
  const found = AMOUNTS.filter((wrongAt) => outcomesOf(width, 6n, wrongAt, largest).includes('refuted'));
  expect(found).toEqual(AMOUNTS.filter((amount) => amount <= largest));
});

test('a shift that is wider than the limit keeps its value in the last case', () => {
  const graph = new Graph();
  const [data, amount] = [graph.input('data', 8), graph.input('amount', 4)];
  const left = graph.shr(data, amount);
  const right = graph.mux(graph.less(amount, graph.constant(6n, 4)), left, graph.zero(8));
  const selector = { word: amount, limit: 6n, score: 0, isAmount: true };
  const goal = casesOf(goalOf(graph, { left, right, assume: graph.ones(1) }), selector, new Budget())
    .at(-1)
    .goal();
  expect(new Enumeration(goal.graph, goal, new Budget()).advance(new Budget()).outcome).toBe('refuted');
});
