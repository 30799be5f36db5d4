// A phase that stands for two others must have all their states.
import { expect, test } from 'vitest';
import { commonConstants } from '../../../src/claim/operation/proof/phases.js';

const VALUES = [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n];
const PATTERNS = VALUES.flatMap((fixed) =>
  VALUES.filter((value) => (value & fixed) === value).map((value) => ({ fixed, value })),
);

test('common constants allow each value of either word, and leave no more bits free than that needs', () => {
  const valuesOf = ({ fixed, value }) => VALUES.filter((each) => (each & fixed) === value);
  for (const a of PATTERNS) {
    for (const b of PATTERNS) {
      const needed = [...valuesOf(a), ...valuesOf(b)];
      const covers = PATTERNS.map(valuesOf).filter((values) => needed.every((value) => values.includes(value)));
      expect(valuesOf(commonConstants(a, b))).toEqual(covers.sort((x, y) => x.length - y.length)[0]);
    }
  }
});
