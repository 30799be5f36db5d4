// The first seeds of the long attacks. The counts show that there was something to attack.
import { expect, test } from 'vitest';
import { auditAlgebra } from './algebra-audit.js';
import { damageFamily, fuzzCertificates } from './attack.js';

const AMPLE_SECONDS = 600;

test.each([
  ['words', 40, { 'equivalent and verified': 25, 'different and rejected': 3, algebra: 8, gates: 3 }],
  ['multipliers', 12, { 'equivalent and verified': 6, 'different and rejected': 1, substitute: 2 }],
])('%s: of %i pairs, no false one is verified and no true one rejected', async (family, pairs, atLeast) => {
  const tally = await fuzzCertificates(family, 0, pairs, AMPLE_SECONDS);
  for (const [outcome, count] of Object.entries(atLeast)) expect(tally[outcome], outcome).toBeGreaterThanOrEqual(count);
});

test.each([
  ['words', 200],
  ['multipliers', 60],
])('%s: %i damaged certificates make the checker conclude nothing false', async (family, times) => {
  const { rejected } = await damageFamily(family, times, 20, AMPLE_SECONDS);
  expect(rejected).toBeGreaterThan(times / 2);
});

test("the checker's polynomials have the values of their terms", () => {
  let inputs = 0;
  for (let seed = 0; seed < 250; seed++) inputs += auditAlgebra('words', seed);
  expect(inputs).toBeGreaterThan(1000);
});
