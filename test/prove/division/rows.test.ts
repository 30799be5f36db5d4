// The tactic alone, on designs whose every input is tried beside it.
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { ROWS } from '../../../src/prove/division/tactics.js';
import { RECURRENCES, withRareSlip } from '../../fuzz/recurrences.js';
import { Subject } from '../../fuzz/subject.js';
import { alone } from '../../fuzz/tactic-checks.js';
import { cat, TRUE } from '../../fuzz/term.js';

/** It throws if the tactic is wrong. */
const outcomeOf = async (subject: Subject): Promise<string> => alone(ROWS)(subject, new Random(), Infinity);

describe.each([
  ['unsigned', 2],
  ['signed', 1],
  ['signed operands', 1],
  ['srt', 2],
  ['root', 1],
])('%s', (kind, seed) => {
  const sides = RECURRENCES[kind](new Random(seed));
  const pair = { left: cat(...sides.left), right: cat(...sides.right), assume: sides.assume };

  test('is proved row by row', async () => {
    expect(await outcomeOf(new Subject(pair))).toBe('equivalent');
  });

  test('is not proved if it is wrong on one input', async () => {
    const random = new Random(seed);
    for (let left = kind === 'srt' ? 1 : 2; left > 0;) {
      const subject = new Subject({ ...pair, right: withRareSlip(pair.right, random) });
      if (subject.isEquivalent) continue;
      expect(await outcomeOf(subject)).not.toBe('equivalent');
      left--;
    }
  });
});

test('a wrong answer to a division by 0 is found', async () => {
  const { left, right } = RECURRENCES.signed(new Random(1));
  expect(await outcomeOf(new Subject({ left: left[0], right: right[0], assume: TRUE }))).toBe('different');
});
