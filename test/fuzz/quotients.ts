// Identities of division by a variable, with random operands. Many hold only if the divisor is not 0, or nothing wraps.
import type { Random } from '../../src/base/math/random.js';
import type { Sample } from './pairs.js';
import { TermMaker } from './random-term.js';
import { mutate } from './rewrites.js';
import { add, binary, eq, input, lt, mul, not, resize, sub, TRUE, type Term } from './term.js';

type Divide = (a: Term, b: Term) => Term;
type Identity = (a: Term, b: Term, c: Term, div: Divide, rem: Divide) => [Term, Term];

const IDENTITIES: Identity[] = [
  (a, b, _, div) => [div(mul(a, b), b), a],
  (a, b, c, div) => [div(add(mul(a, b), c), b), add(a, div(c, b))],
  (a, b, c, _, rem) => [rem(add(mul(a, b), c), b), rem(c, b)],
  (a, b, _, div) => [div(sub(mul(add(a, 1), b), 1), b), a],
  (a, b, _, div, rem) => [add(div(a, b), resize(not(eq(rem(a, b), 0)), a.width)), div(sub(add(a, b), 1), b)],
  (a, b, c, div, rem) => [add(div(a, b), div(add(rem(a, b), c), b)), div(add(a, c), b)],
  (a, b, c, _, rem) => [rem(add(rem(a, b), c), b), rem(add(a, c), b)],
  (a, b, c, div) => [div(div(a, b), c), div(a, mul(b, c))],
  (a, b, _, div) => [div(mul(a, 3), mul(b, 3)), div(a, b)],
  (a, b, _, __, rem) => [lt(rem(a, b), b), TRUE],
  (a, b, _, __, rem) => [rem(rem(a, b), b), rem(a, b)],
  (a, b, c, div) => [lt(div(a, b), c), lt(a, mul(b, c))],
  (a, b, c, div) => [lt(c, div(a, b)), not(lt(a, mul(b, add(c, 1))))],
  (a, b, c, div, rem) => [eq(div(a, b), c), eq(sub(a, mul(b, c)), rem(a, b))],
  (a, b, _, div) => [eq(div(a, b), 0), lt(a, b)],
];

export function quotientPair(random: Random): Sample {
  const inputs = [...'abc'].map((letter) => input(letter, 2 + random.below(2)));
  const maker = new TermMaker(random, inputs);
  const isSigned = random.below(4) === 0;
  const width = random.pick([3, 6, 7, 8]);
  const [a, b, c] = inputs.map((word) => resize(random.below(4) === 0 ? maker.term(3, 1) : word, width, isSigned));
  const [div, rem] = ['div', 'rem'].map(
    (op): Divide =>
      (x, y) =>
        binary(isSigned ? `s${op}` : op, x, y),
  );
  const [left, right] = random.pick(IDENTITIES)(a, b, c, div, rem);
  const assume = random.pick([TRUE, not(eq(b, 0)), not(eq(b, 0)), lt(c, b), maker.assumption()]);
  return { left, right: random.below(4) === 0 ? mutate(right, maker) : right, assume, isMutated: true };
}
