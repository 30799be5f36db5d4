// Floors, comparisons and ranges of random polynomials, with any divisor and under random facts, on every point.
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { Facts } from '../../../src/prove/algebra/facts.js';
import { Atoms } from '../../../src/prove/algebra/polynomial/atom.js';
import { max, min } from '../../../src/prove/algebra/polynomial/interval.js';
import { add, constant, valueAt, type Polynomial } from '../../../src/prove/algebra/polynomial/polynomial.js';
import { Ring } from '../../../src/prove/algebra/polynomial/ring.js';
import { isNegative, isZero } from '../../../src/prove/algebra/rules/comparison.js';
import { floor } from '../../../src/prove/algebra/rules/floor.js';
import { tightRange } from '../../../src/prove/algebra/rules/range.js';
import { atomValues, contains, floorOf } from '../../fuzz/algebra-checks.js';

const WIDTHS = [3, 2, 1];
/** The last three reach the very top of a nested floor's range, which few do. */
const SEEDS = [...Array(400).keys(), 4681, 6743, 7966];

function wrongResults(seed: number): string[] {
  const random = new Random(seed);
  const facts = new Facts(new Atoms(new Ring(new Budget())));
  const known = WIDTHS.map((width, input) =>
    facts.atom({ kind: 'field', input, low: 0, width }, { lo: 0n, hi: 2n ** BigInt(width) - 1n }),
  );
  let points = Array.from({ length: 64 }, (_, row) =>
    atomValues(facts, new Map([row & 7, (row >> 3) & 3, row >> 5].map((value, input) => [input, BigInt(value)]))),
  );
  const small = (most: number): bigint => BigInt(random.below(2 * most + 1) - most);
  const combination = (): Polynomial => {
    let p = constant(small(12));
    for (let terms = 1 + random.below(3); terms > 0; terms--) {
      const term =
        random.below(4) === 0
          ? facts.ring.multiply(random.pick(known), random.pick(known))
          : random.pick(known.slice(-4));
      p = add(p, term, small(random.pick([1, 1, 4, 20])));
    }
    return facts.simplify(p);
  };
  const wrong: string[] = [];
  for (let step = 0; step < 5; step++) {
    const p = combination();
    const m = BigInt(2 + random.below(15));
    const values = points.map((point) => valueAt(p, point));
    const exact = { lo: values.reduce(min), hi: values.reduce(max) };
    const [name, result, meaning] = random.pick([
      () => ['floor', floor(facts, p, m, exact), (value) => floorOf(value, m)],
      () => ['floor', floor(facts, p, m), (value) => floorOf(value, m)],
      () => ['negative', isNegative(facts, p), (value) => BigInt(value < 0n)],
      () => ['zero', isZero(facts, p), (value) => BigInt(value === 0n)],
    ])();
    const range = tightRange(facts, p);
    if (points.some((point) => !contains(range, valueAt(p, point)))) wrong.push(`range at seed ${seed}`);
    if (points.some((point) => valueAt(result, point) !== meaning(valueAt(p, point))))
      wrong.push(`${name} at seed ${seed}`);
    if (facts.known().some((variable) => points.some((point) => !contains(facts.rangeOf(variable), point(variable)))))
      wrong.push(`atom at seed ${seed}`);
    known.push(result);
    if (random.below(4) > 0) continue;
    const bounded = random.pick([p, result]);
    const value = valueAt(bounded, random.pick(points));
    const bound = random.pick([{ lo: value }, { hi: value }, { lo: value, hi: value }]);
    facts.assume(bounded, bound);
    points = points.filter(
      (point) =>
        valueAt(bounded, point) >= (bound.lo ?? -Infinity) && valueAt(bounded, point) <= (bound.hi ?? Infinity),
    );
    if (facts.contradictory) wrong.push(`contradiction at seed ${seed}`);
  }
  return wrong;
}

test('floors, comparisons and ranges hold on every point that meets the facts', () => {
  expect(SEEDS.flatMap(wrongResults)).toEqual([]);
});
