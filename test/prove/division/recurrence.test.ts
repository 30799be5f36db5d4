// The textbook recurrence is what every proof of a divider rests on. Here it meets the host's integers, on every input.
import { expect, test } from 'vitest';
import { evaluate } from '../../../src/graph/evaluate.js';
import { Graph, type Node } from '../../../src/graph/graph.js';
import { Op } from '../../../src/graph/operator.js';
import { FreeResult } from '../../../src/prove/division/free-result.js';
import { Recurrence, type Row } from '../../../src/prove/division/proof/recurrence.js';

const DIGITS = [-2n, -1n, 0n, 1n, 2n, 3n];

function* everyInput(graph: Graph, inputs: Node[]): Iterable<Map<Node, bigint>> {
  if (inputs.length === 0) return yield new Map();
  for (const rest of everyInput(graph, inputs.slice(1)))
    for (let value = 0n; value < 2 ** graph.width(inputs[0]); value++) yield new Map([...rest, [inputs[0], value]]);
}

/** For a divisor of 0 it is 0. */
function resultOf(a: bigint, d: bigint | undefined): bigint {
  if (d === undefined) return BigInt(Math.floor(Math.sqrt(Number(a))));
  return d === 0n ? 0n : a / d;
}

type Kind = 'sign' | 'restoring' | 'corrected' | 'digit';

test.each<[string, number, Kind[]]>([
  ['quotient', 3, ['sign', 'sign', 'restoring', 'sign', 'corrected']],
  ['quotient', 2, ['restoring', 'restoring', 'sign', 'restoring']],
  ['quotient', 2, ['sign', 'digit', 'corrected']],
  ['root', 3, ['sign', 'sign', 'restoring', 'sign', 'corrected']],
  ['root', 2, ['restoring', 'restoring', 'sign', 'restoring']],
  ['root', 2, ['sign', 'digit', 'corrected']],
])('the rows of a %s from position %i, %j, keep the equation wherever they claim to', (what, position, kinds) => {
  const graph = new Graph();
  const dividend = graph.input('a', what === 'root' ? 7 : 5);
  const divisor = what === 'root' ? undefined : graph.input('d', 3);
  const choice = graph.input('choice', kinds.includes('digit') ? 3 : 1);
  const recurrence = new Recurrence(graph, { dividend, divisor });
  const cases = () => DIGITS.map((digit, i) => ({ digit, when: graph.eq(choice, graph.constant(BigInt(i), 3)) }));
  const next: Record<Kind, (row: Row) => Row> = {
    sign: (row) => recurrence.bySign(row),
    restoring: (row) => recurrence.restoring(row),
    corrected: (row) => recurrence.corrected(row),
    digit: (row) => recurrence.byDigit(row, 2, cases()),
  };
  const rows = [recurrence.start(position)];
  for (const kind of kinds) rows.push(next[kind](rows.at(-1)!));
  const nodes = rows.flatMap((row) => [row.isExact, row.followsDigit, row.isBounded, row.result, row.remainder]);

  const wrong: string[] = [];
  let complete = 0;
  for (const inputs of everyInput(graph, [dividend, choice, ...(divisor === undefined ? [] : [divisor])])) {
    const valueOf = evaluate(graph, nodes, inputs);
    const d = inputs.get(divisor ?? -1);
    for (const [i, row] of rows.entries()) {
      if ([row.isExact, row.followsDigit, row.isBounded].some((bit) => valueOf(bit) === 0n)) break;
      const a = inputs.get(dividend)! >> BigInt(recurrence.degree * row.position);
      const w = BigInt.asIntN(graph.width(row.remainder), valueOf(row.remainder));
      const q = valueOf(row.result) + BigInt(w < 0n);
      const isRight = a === q * (d ?? q) + w && valueOf(row.result) === resultOf(a, d) && d !== 0n;
      if (!isRight || (row.unrestored !== undefined && w < 0n))
        wrong.push(`row ${i} at ${[...inputs.values()].join()}`);
      if (i === kinds.length) complete++;
    }
  }
  expect(wrong).toEqual([]);
  expect(complete).toBeGreaterThan(20);
});

test.each([
  ['quotient', 4, 3, 5],
  ['quotient', 3, 4, 7],
  ['quotient', 1, 1, 4],
  ['root', 6, undefined, 6],
  ['root', 5, undefined, 7],
])('the facts about a free %s of %i bits hold for the true one', (_, width, divisorWidth, productWidth) => {
  const graph = new Graph();
  const dividend = graph.input('a', width);
  const divisor = divisorWidth === undefined ? undefined : graph.input('d', divisorWidth);
  const factor = graph.input('u', 4);
  const free = new FreeResult(graph, { dividend, divisor });
  const product = graph.mul(graph.resize(factor, productWidth), graph.resize(divisor ?? factor, productWidth));
  const isAbove = graph.less(graph.resize(dividend, productWidth), product);
  const comparison = free.comparison(isAbove)!;
  free.relate(factor, product);
  const [rest, unknown] = ['remainder', 'comparison'].map((name) =>
    Array.from({ length: graph.size }, (__, node) => node).find((node) => isInputNamed(graph, node, name)),
  );

  const wrong: string[] = [];
  for (const inputs of everyInput(graph, [dividend, factor, ...(divisor === undefined ? [] : [divisor])])) {
    const [a, d] = [inputs.get(dividend)!, inputs.get(divisor ?? -1)];
    const q = resultOf(a, d);
    const r = a - q * (d ?? q);
    inputs.set(free.result, q).set(rest!, BigInt.asUintN(graph.width(rest!), r));
    inputs.set(unknown!, evaluate(graph, [isAbove], inputs)(isAbove));
    const valueOf = evaluate(graph, [...free.facts, free.remainder, comparison], inputs);
    const holds = free.facts.every((fact) => valueOf(fact) === 1n);
    if (!holds || valueOf(free.remainder) !== r || valueOf(comparison) !== inputs.get(unknown!))
      wrong.push([...inputs.values()].join());
  }
  expect(wrong).toEqual([]);
});

function isInputNamed(graph: Graph, node: Node, name: string): boolean {
  return graph.op(node) === Op.Input && graph.name(node) === name;
}
