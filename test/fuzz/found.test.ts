// Pairs on which a prover was once wrong, shrunk.
import { expect, test } from 'vitest';
import { Random } from '../../src/base/math/random.js';
import { CHECKS } from './campaign.js';
import { parsePair } from './notation.js';
import { Subject } from './subject.js';

const FOUND = [
  [
    'a right shift by an amount whose variables cancel',
    'algebra',
    '(shr a4 (sub (add (zext 4 s1) 2) (zext 4 s1))) (shr a4 1)',
    'different',
  ],
  [
    'a right shift by a slice that is constant',
    'lifts',
    '0:6 (shr 1:6 (zext 5 (slice 6 1 (sub a7 (zext 7 (slice 0 6 a7))))))',
    'sound',
  ],
  [
    'an input that an equation solves with a wrap-around',
    'lifts',
    '0:1 (slice 0 1 (and #1= (add a3 4) b3)) (eq #1 b3)',
    'sound',
  ],
  [
    'a field that an equation solves with a wrap-around',
    'lifts',
    '#1= (add 5:4 (zext 4 a2)) 0:4 (eq (add c2 2) (slice 0 2 #1))',
    'sound',
  ],
  ['a rounding of a rounding', 'algebra', '(slice 1 4 (add (slice 2 5 (add (zext 7 a5) 2)) 1)) 0:4', 'different'],
];

test.each(FOUND)('%s', async (_, check, text, outcome) => {
  for (let seed = 0; seed < 10; seed++)
    expect(await CHECKS[check](new Subject(parsePair(text)), new Random(seed), 60)).toBe(outcome);
});
