import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import {
  canonicalForm,
  reduceDegrees,
  smarandache,
  witness,
} from '../../../src/prove/algebra/polynomial/falling-factorial.js';
import {
  add,
  addConstant,
  constant,
  valueAt,
  ZERO,
  type Polynomial,
} from '../../../src/prove/algebra/polynomial/polynomial.js';
import { Ring } from '../../../src/prove/algebra/polynomial/ring.js';

/** Sums of falling factorials, with coefficients that make about half of the sums vanish. */
function randomPolynomial(random: Random, ring: Ring, count: number, modulus: bigint): Polynomial {
  let p = ZERO;
  for (let terms = 1 + random.below(3); terms > 0; terms--) {
    let term = constant((modulus * BigInt(1 + random.below(3))) / BigInt(random.pick([1, 2, 2, 3, 4, 8, 16])));
    for (let variable = 0; variable < count; variable++) {
      for (let k = random.below(6) - 1; k >= 0; k--)
        term = ring.multiply(term, addConstant(ring.of(variable), BigInt(-k)));
    }
    p = add(p, term);
  }
  return p;
}

test('the canonical form is 0 exactly when the function is, and otherwise gives a witness', () => {
  const random = new Random(1);
  const seen = { zero: 0, other: 0 };
  for (let round = 0; round < 500; round++) {
    const ring = new Ring(new Budget());
    const sizes = Array.from({ length: 1 + random.below(3) }, (_, i) => 2 ** (1 + random.below(4 - i)));
    for (const size of sizes) ring.newVariable(BigInt(size));
    const modulus = random.pick([2n, 4n, 8n, 16n, 64n, 256n, 12n, 360n]);
    const p = randomPolynomial(random, ring, sizes.length, modulus);
    const points = sizes.reduce<bigint[][]>(
      (all, size) => all.flatMap((point) => Array.from({ length: size }, (_, x) => [...point, BigInt(x)])),
      [[]],
    );
    const isZero = (q: Polynomial): boolean =>
      points.every((point) => valueAt(q, (variable) => point[variable]) % modulus === 0n);
    const form = canonicalForm(ring, p, modulus);
    expect(form.size === 0).toBe(isZero(p));
    expect(isZero(add(p, reduceDegrees(ring, p, modulus), -1n))).toBe(true);
    seen[form.size === 0 ? 'zero' : 'other']++;
    if (form.size === 0) continue;
    const point = witness(form);
    expect([...point].every(([variable, value]) => value < sizes[variable])).toBe(true);
    expect(valueAt(p, (variable) => point.get(variable) ?? 0n) % modulus).not.toBe(0n);
  }
  expect(Math.min(seen.zero, seen.other)).toBeGreaterThan(100);
});

test('SF(m) is the least k for which m divides k!', () => {
  expect([2n, 4n, 8n, 16n, 2n ** 32n, 9n, 360n].map((modulus) => smarandache(modulus))).toEqual([2, 4, 4, 6, 34, 6, 6]);
});
