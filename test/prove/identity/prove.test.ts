import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { coprimeFactors } from '../../../src/base/math/number-theory.js';
import { Random } from '../../../src/base/math/random.js';
import { refuteByExpansion } from '../../../src/prove/identity/expansion.js';
import { refuteOnGrid } from '../../../src/prove/identity/points.js';
import { proveClaims } from '../../../src/prove/identity/prove.js';
import { parseIdentities } from '../../../src/read/identity/parse.js';

const prove = (text: string, seconds = 20) => proveClaims([{ file: 'claims.eq', text }], { seconds });

describe('proofs/', () => {
  test.each(readdirSync('proofs'))('%s is proved', (name) => {
    const results = prove(readFileSync(`proofs/${name}`, 'utf8'));
    expect(results.filter(({ verdict }) => verdict !== 'equivalent')).toEqual([]);
  });
});

test.each([
  'x = x + 1 mod 1',
  '(a + b)^7 = a^7 + b^7 mod 7',
  '(2k + 1)^1024 = 1 mod 2^12',
  '(2k + 1)^(2^254) = 1 mod 2^256',
  'x^(10^30) = x^(10^30 + 4) mod 30',
  'x^65536 * x = x mod 65537',
  'x^(1000002 * 1000032 + 1) = x mod 1000003 * 1000033',
  '(a + b)^2 = a^2 + 2ab + b^2 mod 2^255 - 19',
  '2^(10^18) x = 0 mod 8',
  'bit s\n(1 - 2s)^(10^30) = 1',
  '0^0 = 1',
])('proves %s', (text) => {
  expect(prove(text)).toMatchObject([{ verdict: 'equivalent', method: 'algebra' }]);
});

test.each([
  ['x^2 (x^2 - 1) = 0 mod 8', { inputs: { x: '0x2' }, left: '0x4', right: '0x0' }],
  ['x - 5 = x', { inputs: { x: '0x0' }, left: '-0x5', right: '0x0' }],
  ['s*s = s\nbit s', { inputs: { s: '0x2' } }],
  ['x^(10^18) = x', { inputs: { x: '0x2' } }],
  ['(2^61 - 1) x = 0', { inputs: { x: '0x1' } }],
  ['x^561 = x mod 561^2', { inputs: { x: '0x2' } }],
  ['1 = 2', { inputs: {} }],
])('refutes %s', (text, counterexample) => {
  expect(prove(text)).toMatchObject([{ verdict: 'different', counterexample }]);
});

test('the canonical form finds a witness that sampling misses', () => {
  const names = Array.from({ length: 24 }, (_, i) => `b${i}`);
  const [result] = prove(`bit ${names.join()}\n${names.join('*')} = 0`);
  expect(result.method).toBe('algebra');
  expect(new Set(Object.values(result.counterexample!.inputs))).toEqual(new Set(['0x1']));
});

test('a claim past a limit is unknown, and does not hide a false one', () => {
  const results = prove('x^(10^18) y = y x^(10^18)\nx = 1');
  expect(results).toMatchObject([
    { verdict: 'unknown', reason: expect.any(String) },
    { verdict: 'different', line: 2 },
  ]);
});

test('a strong pseudoprime is not taken for a prime', () => {
  const factors = coprimeFactors(3825123056546413051n).map(({ prime }) => prime);
  expect(new Set(factors)).toEqual(new Set([149491n, 747451n, 34233211n]));
});

interface Sample {
  text: string;
  at(x: bigint, y: bigint, s: bigint): bigint;
}

function randomSample(random: Random, depth: number): Sample {
  const k = BigInt(random.below(9));
  if (depth === 0)
    return random.pick<Sample>([
      { text: 'x', at: (x) => x },
      { text: 'y', at: (_, y) => y },
      { text: 's', at: (_, __, s) => s },
      { text: `${k}`, at: () => k },
    ]);
  const [a, b] = [randomSample(random, depth - 1), randomSample(random, random.below(depth))];
  return random.pick<Sample>([
    { text: `(${a.text} + ${b.text})`, at: (...point) => a.at(...point) + b.at(...point) },
    { text: `(${a.text} * ${b.text})`, at: (...point) => a.at(...point) * b.at(...point) },
    {
      text: `(${a.text}^${k + 2n} - ${a.text}^${1n + k / 4n})`,
      at: (...point) => a.at(...point) ** (k + 2n) - a.at(...point) ** (1n + k / 4n),
    },
  ]);
}

test('expansion, the grid and the whole prover each agree with exhaustive evaluation', () => {
  const random = new Random(8);
  let holding = 0;
  for (let round = 0; round < 400; round++) {
    const modulus = random.pick([2, 3, 4, 6, 8, 9, 10, 12, 16, 18]);
    const sample = randomSample(random, 3);
    const residues = Array.from({ length: modulus }, (_, i) => BigInt(i));
    const holds = residues.every((x) =>
      residues.every((y) => [0n, 1n].every((s) => sample.at(x, y, s) % BigInt(modulus) === 0n)),
    );
    const text = `bit s\n${sample.text} = 0 mod ${modulus}`;
    const [identity] = parseIdentities('sample.eq', text);
    for (const refute of [refuteByExpansion, refuteOnGrid]) {
      expect(
        coprimeFactors(BigInt(modulus)).every((factor) => refute(identity, factor, new Budget()) === undefined),
        text,
      ).toBe(holds);
    }
    expect(prove(text)[0].verdict, text).toBe(holds ? 'equivalent' : 'different');
    if (holds) holding++;
  }
  expect(holding).toBeGreaterThan(60);
  expect(holding).toBeLessThan(340);
});
