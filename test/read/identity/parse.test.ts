import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError, type Diagnostic } from '../../../src/base/diagnostic.js';
import { Random } from '../../../src/base/math/random.js';
import { proveClaims } from '../../../src/prove/identity/prove.js';
import { formatIdentity } from '../../../src/read/identity/format.js';
import { parseIdentities } from '../../../src/read/identity/parse.js';

const read = (text: string): string => parseIdentities('claims.eq', text).map(formatIdentity).join('; ');

function errorOf(work: () => unknown): Diagnostic | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostic;
    throw error;
  }
}

test.each([
  ['x²(x² − 1) ≡ 2x(x² − 1) (mod 8)', 'x^2·(x^2 − 1) ≡ 2·x·(x^2 − 1) (mod 8)'],
  ['x**2 == x × x ⋅ 1 mod 2³² // a comment', 'x^2 ≡ x·x·1 (mod 2^32)'],
  ['$x^{10} \\equiv \\left( x \\cdot y \\right)^2 \\pmod{2^{4}}$.', 'x^10 ≡ (x·y)^2 (mod 16)'],
  ['\\alpha_{1} &= 2\\,\\beta \\quad (\\text{mod } 4) \\\\', 'α_1 ≡ 2·β (mod 4)'],
  ['\uFEFF𝑥\u00A0+\u2009𝑦 = [x – y]', 'x + y = x − y'],
  ['a + b = 2ab²', 'a + b = 2·a·b^2'],
  ['a + b = (ab)²', 'a + b = (a·b)^2'],
  ['a = ab + mode', 'a = ab + mode'],
  ['x₁ + x₂ = x₁x₂²', 'x_1 + x_2 = x_1·x_2^2'],
  ['-x^2 = 2^3^2 * -x', '−x^2 = 2^9·(−x)'],
  ['x^2y = x^2(y + 1)', 'x^2·y = x^2·(y + 1)'],
  ['a - (b - c) = a - -b', 'a − (b − c) = a − (−b)'],
  ['0x10 = 4! mod8', '16 ≡ 24 (mod 8)'],
  ['a = b = c, mod 3', 'a ≡ b (mod 3); b ≡ c (mod 3)'],
  ['bite = bit_1', 'bite = bit_1'],
])('reads %s', (text, expected) => {
  expect(read(text)).toBe(expected);
  expect(read(expected.replace('; ', '\n'))).toBe(expected);
});

test.each([
  ['x(x - 1 == 0 mod 2', 'syntax-error', 9],
  ['x² = (x]', 'syntax-error', 8],
  ['x / 2 = 1', 'syntax-error', 3],
  ['3 != 6', 'syntax-error', 3],
  ['(x + 1)2 = 1', 'syntax-error', 8],
  ['x & y = 0', 'syntax-error', 3],
  ['1.5x = x', 'syntax-error', 2],
  ['x + 1', 'syntax-error', 6],
  ['x = 2ⁿ', 'not-polynomial', 6],
  ['x^-1 = 1', 'not-polynomial', 3],
  ['x = 1 mod 0', 'bad-modulus', 11],
  ['x = 1 mod m', 'bad-modulus', 11],
  ['x = 1 mod 9^9^9', 'limit-exceeded', 11],
  [`${'('.repeat(5000)}x = 1`, 'limit-exceeded', 65],
  [`x${'^-1'.repeat(5000)} = 1`, 'limit-exceeded', 194],
])('refuses case %#', (text, code, column) => {
  expect(errorOf(() => read(`// first\n${text}`))).toMatchObject({ code, file: 'claims.eq', line: 2, column });
});

test('a text without claims is an error', () => {
  expect(errorOf(() => read('// nothing\nbit s\n'))?.code).toBe('no-claims');
});

test('the deepest nesting and a long sum are read', () => {
  expect(read(`${'('.repeat(64)}x${')'.repeat(64)} = 1`)).toBe('x = 1');
  expect(read(`${'x^2 + '.repeat(500)}1 = 1`)).toHaveLength(3005);
});

test('damaged claims give a verdict or a located error', () => {
  const random = new Random(2);
  const lines = ['gates', 'mod-8', 'multipliers']
    .flatMap((name) => readFileSync(`proofs/${name}.eq`, 'utf8').split('\n'))
    .filter((line) => /^[^/]/.test(line));
  const pieces = [...'()[]{}^²⁻ⁿ₁_!=≡−·*,.\\$09x𝑥 \0', 'mod', 'bit ', '\\pmod', '\ud835', '0x'];
  let verdicts = 0;
  for (let round = 0; round < 500; round++) {
    const characters = [...random.pick(lines)];
    for (let edits = 1 + random.below(2); edits > 0; edits--)
      characters.splice(random.below(characters.length), random.below(2), random.pick(pieces));
    const error = errorOf(() => proveClaims([{ file: 'f.eq', text: characters.join('') }], { seconds: 1 }));
    if (error === undefined) verdicts++;
    else expect(error.column, characters.join('')).toBeGreaterThan(0);
  }
  expect(verdicts).toBeGreaterThan(50);
});
