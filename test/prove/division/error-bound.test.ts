// The bound on the error of an estimate from a reciprocal, against every dividend.
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Graph } from '../../../src/graph/graph.js';
import { ErrorBound } from '../../../src/prove/division/reciprocal/error-bound.js';

const DIVIDEND_BITS = 4;
const upTo = (count) => Array.from({ length: count }, (_, i) => BigInt(i));

/** For ⌊a·x / 2^s⌋, kept in `width` bits, as an estimate of ⌊a / d⌋. */
function boundOf(d, x, s, width) {
  const graph = new Graph();
  const [divisor, reciprocal, shift] = [d, x, s].map((value) => graph.constant(value, 8));
  const division = { dividend: graph.input('a', DIVIDEND_BITS), divisor };
  const estimate = { reciprocal, scalings: [{ shift, width }] };
  return new ErrorBound(graph, division, estimate, graph.ones(1)).advance(new Budget());
}

test.each([3, 4, 5])('a bound holds for every dividend, with an estimate of %i bits', (width) => {
  const settings = upTo(6).flatMap((d) => upTo(20).flatMap((x) => upTo(5).map((s) => [d + 1n, x, s])));
  const bounded = settings
    .map(([d, x, s]) => ({ d, x, s, ...boundOf(d, x, s, width) }))
    .filter((each) => 'most' in each);
  const isBroken = ({ d, x, s, least, most }) =>
    upTo(2 ** DIVIDEND_BITS)
      .map((a) => BigInt.asUintN(width, (a * x) >> s) - a / d)
      .some((error) => error < least || error > most);
  expect(bounded.length).toBeGreaterThan(50);
  expect(bounded.filter(isBroken)).toEqual([]);
});
