// The gates of a case statement, against the value of its graph on every input.
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { Graph } from '../../../src/graph/graph.js';
import { Blaster } from '../../../src/prove/netlist/bit-blaster.js';
import { caseTableOf } from '../../../src/prove/netlist/case-table.js';

/** Labels repeat, and some rows have two. A slip makes one part of the chain something else. */
function caseStatement(random: Random, slip?: 'selector' | 'value' | 'default') {
  const graph = new Graph();
  const [x, y] = [graph.input('x', 4), graph.input('y', 4)];
  const constant = () => graph.constant(BigInt(random.below(16)), 4);
  let root = slip === 'default' ? y : constant();
  for (let row = 0; row < 12; row++) {
    const isSlipped = (part) => slip === part && row === 6;
    const test = () => graph.eq(isSlipped('selector') ? y : x, constant());
    const condition = row % 5 === 4 ? graph.or(test(), test()) : test();
    root = graph.mux(condition, isSlipped('value') ? y : graph.constant(BigInt(1 + row), 4), root);
  }
  return { graph, root };
}

test.each([undefined, 'selector', 'value', 'default'] as const)('with a slip in: %s', (slip) => {
  for (let seed = 0; seed < 10; seed++) {
    const { graph, root } = caseStatement(new Random(seed), slip);
    expect(caseTableOf(graph, root) !== undefined).toBe(slip === undefined);
    const blaster = new Blaster(graph, new Budget());
    const word = blaster.word(root);
    for (let row = 0; row < 256; row++) {
      const valueOf = (gate: number): boolean => ((row >> (gate - 1)) & 1) === 1;
      const value = word.reduceRight((high, bit) => 2n * high + BigInt(blaster.netlist.evaluate(bit, valueOf)), 0n);
      expect(value).toBe(evaluate(graph, [root], blaster.assignment(valueOf))(root));
    }
  }
});
