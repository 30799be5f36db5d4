// A final adder that is right only because of what lies below its rows.
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Window } from '../../../src/prove/multiplier/final-adder/window.js';
import { decideByDiagrams } from '../../../src/prove/netlist/bdd.js';
import { Netlist } from '../../../src/prove/netlist/netlist.js';

/** Decides `x | y = x ^ y` for two row bits, deepening the window until it is proved or can grow no more. */
function decideInWindow(rows) {
  const netlist = new Netlist();
  const [x, y] = rows(netlist, [netlist.input(), netlist.input(), netlist.input()]);
  const goal = netlist.xor(netlist.or(x, y), netlist.xor(x, y));
  const window = new Window(netlist, [[x, y]]);
  const outcomes = [];
  do outcomes.push(decideByDiagrams(netlist, [goal], window.isLeaf, [], 1000, new Budget()).outcome);
  while (outcomes.at(-1) === 'refuted' && window.deepen(goal));
  const holds = [0, 1, 2, 3, 4, 5, 6, 7].every(
    (row) => !netlist.evaluate(goal, (input) => ((row >> (input - 1)) & 1) === 1),
  );
  return { outcomes, holds };
}

test('rows that exclude each other are free at first, and related once the window deepens', () => {
  const rows = (netlist, [a, b, c]) => [netlist.and(a, b), netlist.and(netlist.xor(a, b), c)];
  expect(decideInWindow(rows)).toEqual({ outcomes: ['refuted', 'proved'], holds: true });
});

test('rows that can both be set stay unproved at every depth', () => {
  const { outcomes, holds } = decideInWindow((netlist, [a, b, c]) => [
    netlist.and(a, b),
    netlist.and(netlist.or(a, b), c),
  ]);
  expect(holds).toBe(false);
  expect(new Set(outcomes)).toEqual(new Set(['refuted']));
});
