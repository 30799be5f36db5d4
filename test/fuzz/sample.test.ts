// The first seeds of the long run. The counts show that the checks had something to check.
import { expect, test } from 'vitest';
import { hash } from '../../src/base/math/hash.js';
import { Random } from '../../src/base/math/random.js';
import { fuzz } from './campaign.js';
import { formatPair, parsePair } from './notation.js';
import { gatePair, wordPair } from './pairs.js';
import { shrink } from './shrink.js';
import { truthOf } from './truth.js';

const SAMPLES: [family: string, pairs: number, atLeast: Record<string, number>][] = [
  ['words', 600, { 'algebra: equivalent': 250, 'algebra: different': 60 }],
  [
    'layers',
    2000,
    { 'lifts: sound': 1500, 'residues: shared products': 20, 'widening: equivalent': 30, 'widening: different': 5 },
  ],
  ['bits', 120, { 'gates: equivalent': 40, 'gates: different': 10 }],
  [
    'multipliers',
    25,
    { 'matching: equivalent, with a sum matched': 5, 'rewriting: equivalent': 5, 'rewriting: different': 2 },
  ],
  [
    'verilog',
    40,
    {
      'verilog: equivalent, pipelined': 3,
      'verilog: different, pipelined': 3,
      'verilog: equivalent': 3,
      'verilog: different': 3,
    },
  ],
  ['solver', 8, { 'z3: equivalent': 2, 'z3: different': 1 }],
  ['netlists', 10, { 'matching: equivalent, with a sum matched': 2, 'rewriting: equivalent': 2 }],
  ['carry-less', 30, { 'both sides: equivalent': 10, 'gates: different': 5 }],
  ['deep', 3, { 'algebra: equivalent': 1 }],
  ['residues', 3, { 'algebra and z3: equivalent': 1 }],
  ['cut', 10, { 'cut and z3: equivalent': 3, 'cut and z3: different': 1 }],
  ['narrow-wires', 12, { 'cut and z3: equivalent': 2, 'cut and z3: different': 2 }],
  ['mapped', 20, { 'matching: equivalent, with a sum matched': 3, 'gates: different': 2 }],
  ['tactics', 100, { 'diagrams: equivalent': 40, 'hard query: different': 5, 'merging: equivalent': 5 }],
  ['aligned', 12, { 'splits: equivalent': 3, 'splits: different': 1, 'diagrams: equivalent': 3 }],
  ['products', 16, { 'products: equivalent': 1, 'products: different': 1 }],
  ['flags', 300, { 'equalities: equivalent': 80, 'equalities: different': 30 }],
  ['quotients', 40, { 'algebra: equivalent': 10, 'algebra: different': 10, 'lifts: sound': 30 }],
  ['free-quotients', 30, { 'facts: equivalent': 2, 'facts: different': 5 }],
  ['reciprocals', 150, { 'reciprocal: equivalent': 10, 'reciprocal: different': 10 }],
  ['recurrences', 8, { 'rows: equivalent': 2 }],
];

test.each(SAMPLES)('%s: no prover is wrong on %i pairs', async (family, pairs, atLeast) => {
  const { tally, failures } = await fuzz(family, 0, pairs, 600);
  expect(failures).toEqual([]);
  for (const [outcome, count] of Object.entries(atLeast)) expect(tally[outcome], outcome).toBeGreaterThanOrEqual(count);
});

test('rewrites and circuits keep the function, and the notation keeps the pair', () => {
  for (let seed = 0; seed < 600; seed++) {
    const pair = (seed % 5 === 0 ? gatePair : wordPair)(new Random(hash(seed, 0, 0)), seed % 5 === 0 ? 3 : 6);
    const text = formatPair(pair);
    expect(formatPair(parsePair(text))).toBe(text);
    if (!pair.isMutated) expect(truthOf(pair).differences, text).toEqual([]);
  }
});

test('a failure is shrunk to its cause', async () => {
  const pair = parsePair('(add (mul a3 b3) (not (div (xor a3 b3) 3))) (sub a3 b3) (lt a3 b3)');
  expect(formatPair(await shrink(pair, async (smaller) => formatPair(smaller).includes('div')))).toBe(
    '(div 0:3 3:3) 0:3 1:1',
  );
});
