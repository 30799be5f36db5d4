// Damaged text must give a design or a located error, and nothing else.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/base/diagnostic.js';
import { Random } from '../../../src/base/math/random.js';
import { CONSTRUCTS } from './constructs.js';
import { inTop, read } from './read.js';
import { SCOPE_CASES } from './scope-cases.js';

const ROUNDS = Number(process.env.POLYEQ_FUZZ ?? 400);
const folder = new URL('semantics/', import.meta.url);
const SAMPLES = [
  ...Object.values(CONSTRUCTS).flatMap((cases) =>
    Object.values(cases).map(([text]) => ({ text: inTop(text), top: 'top' })),
  ),
  ...SCOPE_CASES.map(([text]) => ({ text: inTop(text), top: 'top' })),
  ...readdirSync(folder).map((name) => ({
    text: readFileSync(new URL(name, folder), 'utf8').replace(/^\/\/.*\n/gm, ''),
    top: 'impl',
  })),
].map(({ text, top }) => ({ words: text.match(/\s*(?:[\w$`']+|\S)/g)!, top }));
const ODD_WORDS = [
  '0',
  '-1',
  '33',
  "'x",
  "'z",
  '1.5',
  '"s"',
  '$',
  '`define',
  '`ifdef',
  '`else',
  '`endif',
  '`include',
  '/*',
  '(*',
  '"',
  '\\',
  '\0',
  '\n',
  'é',
  'constructor',
];

function mutated(random: Random, words: string[]): string {
  const changed = [...words];
  for (let left = 1 + random.below(2); left > 0; left--) {
    const at = random.below(changed.length);
    const isWord = (word: string): boolean => /\w/.test(word);
    const other = random.pick(SAMPLES).words;
    const from = random.below(other.length);
    switch (random.below(8)) {
      case 0:
        changed.splice(at, 1 + random.below(4));
        break;
      case 1:
        changed.splice(at, 0, ...other.slice(from, from + 1 + random.below(8)));
        break;
      case 2:
      case 3:
        changed[at] = ` ${random.pick(ODD_WORDS)} `;
        break;
      // A word for a word of the same text often still parses, and so reaches the later stages.
      default:
        changed[at] = ` ${random.pick(words.filter((word) => isWord(word) === isWord(changed[at])))} `;
    }
  }
  return changed.join('');
}

test('damaged designs are read or refused with a place', () => {
  const random = new Random(7);
  const failures: string[] = [];
  let designs = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const { words, top } = random.pick(SAMPLES);
    const text = mutated(random, words);
    try {
      read(text, { top }).signals();
      designs++;
    } catch (error) {
      const isLocated =
        error instanceof InputError &&
        (error.diagnostic.code === 'unknown-top' || (error.diagnostic.line! >= 1 && error.diagnostic.column! >= 1));
      if (!isLocated) failures.push(`${error instanceof Error ? error.stack : error}\n${text}`);
    }
  }
  expect(failures.slice(0, 8)).toEqual([]);
  expect(designs).toBeGreaterThan(ROUNDS / 40);
}, 3_600_000);
