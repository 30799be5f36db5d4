import { describe, expect, test } from 'vitest';
import { evaluate } from '../../../src/graph/evaluate.js';
import { Graph } from '../../../src/graph/graph.js';
import { withFreeProducts, withPlainProducts } from '../../../src/prove/products/abstraction.js';
import {
  asShifted,
  exactProduct,
  leadingFacts,
  productsUnder,
  throughExactProduct,
  trailingFact,
} from '../../../src/prove/products/product.js';
import { subjectOf } from '../../fuzz/rules.js';
import { decideBy } from '../waterfall/run.js';

const range = (count) => Array.from({ length: count }, (_, i) => BigInt(i));

/** Calls `visit` with the value of each node, for all values of the inputs. */
function forAll(graph, inputs, roots, visit, given = new Map()) {
  const [first, ...rest] = inputs;
  if (first === undefined) return visit(evaluate(graph, [...roots, ...given.keys()], given));
  for (const value of range(2 ** graph.width(first)))
    forAll(graph, rest, roots, visit, new Map(given).set(first, value));
}

describe.each([
  [1, 1],
  [1, 3],
  [3, 2],
  [3, 3],
])('factors of %i and %i bits', (m, n) => {
  test('the facts hold of the product, and rule out some other values', () => {
    const graph = new Graph();
    const [x, y, p] = [m, n, m + n].map((width) => graph.input('', width));
    const facts = graph.and(leadingFacts(graph, p, x, y), trailingFact(graph, p, x, y));
    forAll(graph, [x, y, p], [facts], (valueOf) => {
      const product = valueOf(x) * valueOf(y);
      if (valueOf(p) === product) expect(valueOf(facts)).toBe(1n);
      if (valueOf(p) !== product && (valueOf(p) === 2n * product || valueOf(p) >= 4n * product))
        expect(valueOf(facts)).toBe(0n);
    });
  });

  test.each([false, true])('a product of shifted factors is the shifted product (only equal ones: %s)', (areEqual) => {
    const graph = new Graph();
    const [x, y, u, v] = [m, n, m + 1, n].map((width) => graph.input('', width));
    const [plain, scaled] = [
      [x, y],
      [u, v],
    ].map(([a, b]) => ({ node: exactProduct(graph, a, b), x: a, y: b }));
    const { holds, value } = asShifted(graph, scaled, plain, areEqual);
    forAll(graph, [x, y, u, v], [holds, value], (valueOf) => {
      if (valueOf(holds) === 1n) expect(valueOf(value)).toBe(valueOf(u) * valueOf(v));
      if (valueOf(v) === valueOf(y) && valueOf(u) === valueOf(x) * (areEqual ? 1n : 2n))
        expect(valueOf(holds)).toBe(1n);
    });
  });

  test.each([
    [false, false],
    [true, false],
    [true, true],
  ])('a product is that of the magnitudes (signed: %s, %s)', (...signs) => {
    const graph = new Graph();
    const [x, y] = [m, n].map((width) => graph.input('', width));
    for (const width of [m + n - 1, m + n, m + n + 2].filter((each) => each >= Math.max(m, n, 2))) {
      const product = graph.mul(graph.resize(x, width, signs[0]), graph.resize(y, width, signs[1]));
      const exact = throughExactProduct(graph, product, (node) => node);
      forAll(graph, [x, y], [product, exact], (valueOf) => expect(valueOf(exact)).toBe(valueOf(product)));
    }
  });
});

describe('a product in parts', () => {
  const whole = '(mul (zext 16 a8) (zext 16 b8))';
  const part = (low) => `(mul (zext 16 a8) (zext 16 (slice ${low} 4 b8)))`;
  const parts = `(add ${part(0)} (shl ${part(4)} 4))`;
  const above = (product) => `(shr ${product} s2)`;

  test('is recognised, and then left free', async () => {
    const { graph, claim } = subjectOf(above(whole), above(parts));
    const plain = await withPlainProducts(graph, claim, async () => true);
    expect(plain.left).toBe(plain.right);
    const free = withFreeProducts(graph, plain, false);
    expect(productsUnder(graph, [free.left, free.right, free.assume])).toEqual([]);
  });

  test('stays as it is unless the lemma is proved', async () => {
    const { graph, claim } = subjectOf(above(whole), above(parts));
    const plain = await withPlainProducts(graph, claim, async () => false);
    expect(withFreeProducts(graph, plain, false)).toBeUndefined();
  });

  test('that is wrong on one input is not taken for the product', async () => {
    const wrong = `(xor ${parts} (zext 16 (eq (cat a8 b8) 43981)))`;
    expect((await decideBy(subjectOf(above(whole), above(wrong)), 'algebra', 'gates')).verdict).toBe('different');
  });
});
