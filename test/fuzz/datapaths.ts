// Pairs in the shapes of floating-point units, of opcodes and of self-checking wrappers, with few enough bits to try all.
import { Random } from '../../src/base/math/random.js';
import { randomProduct } from './circuits.js';
import { finish, wordPair, type Sample } from './pairs.js';
import { TermMaker } from './random-term.js';
import { rewrite } from './rewrites.js';
import {
  add,
  and,
  bit,
  bitsOf,
  cat,
  constant,
  eq,
  FALSE,
  input,
  lt,
  mul,
  mux,
  not,
  or,
  resize,
  shl,
  shr,
  slice,
  sub,
  TRUE,
  xor,
  type Term,
} from './term.js';

/** A shifter of mux stages. */
function inStages(word: Term, amount: Term, shift): Term {
  return bitsOf(amount).reduce((value, select, i) => mux(select, shift(value, constant(2 ** i, 5)), value), word);
}

/** Two operands are aligned and added, and a part of the sum is taken. */
export function alignedPair(random: Random): Sample {
  const [a, b, s, t] = [input('a', 3), input('b', 2), input('s', 3), input('t', 2 + random.below(2))];
  const maker = new TermMaker(random, [a, b, s, t]);
  const width = 8 + random.below(5);
  const [x, y] = [a, b].map((word) => resize(word, width));
  const [u, v] = [s, t].map((word) => resize(word, 4));
  const first = random.pick([
    u,
    mux(lt(u, v), sub(v, u), sub(u, v)),
    mux(eq(u, 0), constant(1, 4), u),
    cat(s, bit(a, 0)),
    bitsOf(a).reduce((zeros, set, i) => mux(set, constant(2 - i, 4), zeros), constant(3, 4)),
  ]);
  const combine = random.pick([add, sub]);
  const sum = combine(shl(x, first), shl(y, v));
  const twin = combine(random.pick([shl(x, first), inStages(x, first, shl)]), rewrite(shl(y, v), maker));
  const above = random.pick([
    (z: Term) => z,
    (z: Term) => shr(z, slice(z, 0, 3)),
    (z: Term) => mux(lt(u, v), z, not(z)),
  ]);
  return finish(maker, above(sum), above(twin), random.below(4) === 0 ? maker.assumption() : TRUE);
}

/** The same logic above two forms of one product. */
export function productPair(random: Random): Sample {
  const [a, b] = [...'ab'].map((letter) => input(letter, 4));
  const signed = random.below(4) === 0;
  const times = (x: Term, y: Term, width = 8): Term => mul(resize(x, width, signed), resize(y, width, signed));
  const [low, high] = [slice(b, 0, 2), slice(b, 2, 2)].map((part) => mul(resize(a, 8), resize(part, 8)));
  const isSmall = not(bit(a, 3));
  const forms = [
    () => times(b, a),
    () => randomProduct(random, a, b, 8, signed),
    () => mux(isSmall, shr(times(mux(isSmall, shl(a, 1), a), b), 1), times(mux(isSmall, shl(a, 1), a), b)),
    () =>
      slice(add(add(resize(low, 9), resize(bit(a, 0), 9)), sub(resize(shl(high, 2), 9), resize(bit(a, 0), 9))), 0, 8),
    () => add(low, shl(high, 2)),
    // The factor is right but for one value.
    () => times(mux(eq(a, 15), constant(7, 4), a), b),
  ];
  const twin = random.pick(signed ? forms.slice(0, 2) : forms)();
  const seed = random.word();
  // Some of these are 0 only by a fact about the product, and some nearly so.
  const extra = random.pick([
    () => FALSE,
    () => lt(constant(224 + random.below(2), 8), twin),
    () => xor(bit(twin, 0), and(bit(a, 0), bit(b, 0))),
    () => and(and(bit(a, 3), bit(b, 3)), lt(twin, 64 + random.below(2))),
    () => xor(eq(twin, 0), or(eq(a, 0), eq(b, random.below(2)))),
  ])();
  const above = (product: Term): Term =>
    add(shr(product, slice(a, 0, 2)), new TermMaker(new Random(seed), [product, b]).term(8, 1));
  const maker = new TermMaker(random, [a, b]);
  return finish(
    maker,
    above(times(a, b)),
    xor(rewrite(above(twin), maker), resize(extra, 8)),
    random.below(5) === 0 ? maker.assumption() : TRUE,
  );
}

/** A flag that says whether some pairs differ, against 0. */
export function flagPair(random: Random): Sample {
  const flagOf = ({ left, right, assume }: Sample): Term => {
    const differs = random.pick([
      () => not(eq(left, right)),
      () => not(eq(xor(left, right), 0)),
      () => not(eq(sub(left, right), 0)),
      () => not(eq(or(left, right), 0)),
      () =>
        bitsOf(left)
          .map((own, i) => xor(own, bit(right, i)))
          .reduce(or),
    ])();
    return random.below(2) === 0 ? and(assume, differs) : and(differs, assume);
  };
  const flags = Array.from({ length: 1 + random.below(2) }, () => flagOf(wordPair(random, 5)));
  const flag = random.pick([flags.reduce(or), not(eq(cat(...flags, FALSE), 0)), not(flags.map(not).reduce(and))]);
  return random.below(2) === 0
    ? { left: FALSE, right: flag, assume: TRUE, isMutated: true }
    : { left: not(flag), right: TRUE, assume: TRUE, isMutated: true };
}
