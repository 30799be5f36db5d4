// Limits on work end these, whatever the speed of the machine.
import { expect, test } from 'vitest';
import { decide } from '../../../src/prove/waterfall/waterfall.js';
import { subjectOf } from '../../fuzz/rules.js';
import { Subject } from '../../fuzz/subject.js';
import { add, bit, input, mul, mux, sub, TRUE, type Term } from '../../fuzz/term.js';
import { allBut, decideBy, SECONDS } from './run.js';

const WORDS = [...'abcdef'].map((name) => input(name, 30));
const squared = (term: Term, times: number): Term => (times === 0 ? term : squared(mul(term, term), times - 1));

test('(a + b + c + d + e + f)^32 is proved without its expansion', async () => {
  const [left, right] = [WORDS, WORDS.toReversed()].map((words) => squared(words.reduce(add), 5));
  expect((await decideBy(new Subject({ left, right, assume: TRUE }), 'algebra')).verdict).toBe('equivalent');
});

test('a chain of forty muxes is proved without its 2^40 terms', async () => {
  const [a, b] = WORDS;
  const chain = (step: (word: Term) => Term): Term =>
    Array.from({ length: 40 }, (_, i) => bit(input(i < 20 ? 's' : 't', 20), i % 20)).reduce(
      (word, select) => mux(select, step(word), word),
      a,
    );
  const [left, right] = [chain((word) => add(mul(word, 3), b)), chain((word) => sub(add(b, mul(word, 4)), word))];
  expect((await decideBy(new Subject({ left, right, assume: TRUE }), 'algebra')).verdict).toBe('equivalent');
});

test('a claim that is out of reach hides nothing about the claims after it', async () => {
  const [a, b] = WORDS;
  const { graph, claim, nodeOf } = subjectOf('(eq (mul (xor a30 (shr b30 7)) (div b30 (or a30 1))) 123456789) 0:1');
  const claimOf = (left: Term, right: Term) => ({ left: nodeOf(left), right: nodeOf(right), assume: nodeOf(TRUE) });
  const claims = [claim, claimOf(mul(a, add(b, 1)), add(mul(a, b), a)), claimOf(mul(a, b), add(a, b))];
  const decisions = await decide(graph, claims, { skip: allBut('algebra'), seconds: SECONDS });
  expect(decisions[0].steps.map(({ outcome }) => outcome)).toEqual(['open']);
  expect(decisions.map(({ verdict }) => verdict)).toEqual(['unknown', 'equivalent', 'different']);
});
