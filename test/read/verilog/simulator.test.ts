import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hasProgram } from '../../support/folder.js';
import { compareWithIcarus } from './icarus.js';
import { outputsOf, read } from './read.js';

/** POLYEQ_SEEDS=220 makes this the long run that docs/language.md reports. */
const SEEDS = Array.from({ length: Number(process.env.POLYEQ_SEEDS ?? 2) }, (_, i) => i + 1);

/** Where Icarus 11 departs from the standard in that run. The expected values are model-labelled. */
const DISAGREEMENTS: {
  seed: number;
  output: string;
  module: string;
  inputs: Record<string, string>;
  expected: string;
}[] = JSON.parse(readFileSync(new URL('disagreements.json', import.meta.url), 'utf8'));

test.skipIf(!hasProgram('iverilog')).each(SEEDS)(
  'random expressions and processes have the values that Icarus gives, seed %i',
  (seed) => {
    const { expressions, disagreements } = compareWithIcarus(seed, 200);
    const known = DISAGREEMENTS.filter((each) => each.seed === seed).map(({ output }) => output);
    expect(expressions).toBeGreaterThan(300);
    expect([...disagreements].filter(([output]) => !known.includes(output))).toEqual([]);
  },
);

test.each(DISAGREEMENTS)('the standard decides $output of seed $seed', ({ output, module, inputs, expected }) => {
  const values = Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, BigInt(value)]));
  expect(outputsOf(read(module), values)[output]).toBe(expected);
});
