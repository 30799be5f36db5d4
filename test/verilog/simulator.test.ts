import { expect, test } from 'vitest';
import { hasProgram } from '../support/folder.js';
import { compareWithIcarus } from './icarus.js';

/** POLYEQ_SEEDS=220 makes this the long run that docs/language.md reports. */
const SEEDS = Array.from({ length: Number(process.env.POLYEQ_SEEDS ?? 3) }, (_, i) => i + 1);

test.skipIf(!hasProgram('iverilog')).each(SEEDS)('random expressions and processes have the values that Icarus gives, seed %i', (seed) => {
  const { expressions, disagreements } = compareWithIcarus(seed, 200);
  expect(expressions).toBeGreaterThan(300);
  expect(disagreements).toEqual([]);
});
