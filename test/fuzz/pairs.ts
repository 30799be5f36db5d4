// A random design, a rewriting of it, and half of the time a slip.
import type { Random } from '../../src/base/math/random.js';
import { randomProduct } from './circuits.js';
import { mapToCells } from './mapping.js';
import { TermMaker } from './random-term.js';
import { resynthesise } from './resynthesis.js';
import { mutate, rewrite } from './rewrites.js';
import {
  add,
  and,
  bitsOf,
  cat,
  constant,
  FALSE,
  input,
  lt,
  mul,
  mux,
  resize,
  slice,
  sub,
  subterms,
  TRUE,
  xor,
  type Pair,
  type Term,
} from './term.js';

const MOST_TERMS = 70;

export interface Sample extends Pair {
  /** If not, the sides are equal by construction. */
  isMutated: boolean;
}

export function finish(maker: TermMaker, left: Term, right: Term, assume: Term): Sample {
  const isMutated = maker.random.below(2) === 0;
  const sides = [left, isMutated ? mutate(right, maker) : right];
  if (maker.random.below(4) === 0) sides.reverse();
  return { left: sides[0], right: sides[1], assume, isMutated };
}

/** Inputs of at most `bits` bits together. */
export function wordPair(random: Random, bits: number): Sample {
  const count = 1 + random.below(3);
  const inputs = [...'abc']
    .slice(0, count)
    .map((letter) => input(letter, Math.max(1, Math.floor(bits / count) - random.pick([0, 0, 1, 2, 3]))));
  const maker = new TermMaker(
    random,
    bits >= 9 && random.below(4) === 0 ? [input('a', bits - 3), input('m', 2), input('s', 1)] : inputs,
  );
  const left = maker.term(1 + random.below(bits + 2), 1 + random.below(3));
  const assume = maker.assumption();
  let right = left;
  for (let steps = 1 + random.below(3); steps > 0 && subterms([right]).length < MOST_TERMS; steps--)
    right = rewrite(right, maker);
  if (assume !== TRUE && random.below(4) === 0) right = mux(rewrite(assume, maker), right, maker.term(left.width, 0));
  return finish(maker, left, right, assume);
}

/** A multiplier in gates against `*` or against another, perhaps under word-level logic. Its operands have at most `bits` bits. */
export function gatePair(random: Random, bits: number): Sample {
  const a = input('a', bits - random.below(2));
  const b = random.pick([
    a,
    constant(random.word() | 1, bits),
    ...[0, 0, 0, 1, 2].map((less) => input('b', Math.max(1, bits - less))),
  ]);
  const addend = random.below(4) === 0 ? input('c', 2) : undefined;
  const maker = new TermMaker(random, [a, b, addend ?? a]);
  const signed = random.below(3) === 0;
  const width = Math.max(2, a.width + b.width + random.pick([0, 0, 0, 1, -1, -3]));
  const operand = random.below(6) === 0 ? random.pick([add, xor])(a, resize(b, a.width)) : a;
  const gates = (): Term => randomProduct(random, operand, b, width, signed, addend);
  const product = mul(resize(operand, width, signed), resize(b, width, signed));
  const limit = maker.constant(width);
  const above = random.pick([
    (y: Term) => y,
    (y: Term) => y,
    (y: Term) => y,
    (y: Term) => slice(y, width >> 1, width - (width >> 1)),
    (y: Term) => resize(y, width + 2, signed),
    (y: Term) => mux(lt(y, limit), y, limit),
  ]);
  const left = random.below(6) === 0 ? gates() : addend ? add(product, resize(addend, width)) : product;
  return finish(maker, above(left), above(gates()), random.below(6) === 0 ? maker.assumption() : TRUE);
}

/** A multiplier with 10 to 13 input bits, long enough for inner adders, after synthesis. Its slips show on few inputs. */
export function netlistPair(random: Random): Sample {
  const a = input('a', 5 + random.below(5));
  const b = input('b', Math.max(3, 10 + random.below(4) - a.width));
  const signed = random.below(2) === 0;
  const width = a.width + b.width - random.pick([0, 0, 0, 2]);
  const gates = (): Term => resynthesise(randomProduct(random, a, b, width, signed), random, random.below(8));
  const left = random.below(5) === 0 ? gates() : mul(resize(a, width, signed), resize(b, width, signed));
  const isMutated = random.below(2) === 0;
  return {
    left,
    right: isMutated ? resynthesise(gates(), random, 1, random.pick([4, 64, 512])) : gates(),
    assume: TRUE,
    isMutated,
  };
}

/** A multiplier after mapping to cells or look-up tables. */
export function mappedPair(random: Random): Sample {
  const [a, b] = [...'ab'].map((letter) => input(letter, 2 + random.below(4)));
  const signed = random.below(2) === 0;
  const width = a.width + b.width;
  const right = mapToCells(randomProduct(random, a, b, width, signed), random);
  return finish(new TermMaker(random, [a, b]), mul(resize(a, width, signed), resize(b, width, signed)), right, TRUE);
}

/** Carry-less products: by the schoolbook, and with one step of Karatsuba. */
export function carryLessPair(random: Random): Sample {
  const half = 1 + random.below(2);
  const inputs = [...'ab'].map((letter) => input(letter, 2 * half));
  const plus = (x: Term[], y: Term[], shift = 0): Term[] =>
    Array.from({ length: Math.max(x.length, y.length + shift) }, (_, i) => xor(x[i] ?? FALSE, y[i - shift] ?? FALSE));
  const times = (x: Term[], y: Term[]): Term[] =>
    y.reduce(
      (sum: Term[], select, i) =>
        plus(
          sum,
          x.map((own) => and(own, select)),
          i,
        ),
      [],
    );
  const [a, b] = inputs.map(bitsOf);
  const [[a0, a1], [b0, b1]] = [a, b].map((word) => [word.slice(0, half), word.slice(half)]);
  const [low, high] = [times(a0, b0), times(a1, b1)];
  const karatsuba = plus(plus(low, plus(plus(times(plus(a0, a1), plus(b0, b1)), low), high), half), high, 2 * half);
  return finish(
    new TermMaker(random, inputs),
    cat(...times(a, b)),
    resynthesise(cat(...karatsuba), random, random.below(3)),
    TRUE,
  );
}

/** Products of sums of products, too large to multiply out. */
export function deepPair(random: Random): Sample {
  const maker = new TermMaker(
    random,
    [...'abc'].map((letter) => input(letter, 4)),
  );
  const width = 16 + random.below(8);
  const sum = (): Term =>
    maker.inputs.map((word) => mul(resize(word, width), random.word() | 1)).reduce(add, maker.term(width, 0));
  let left = sum();
  for (let level = 0; level < 5; level++) left = mul(add(left, sum()), add(left, maker.constant(width)));
  return finish(maker, left, rewrite(left, maker), TRUE);
}

/** A narrow wire whose terms cancel, so that ranges cannot tell whether it fits, times a wide input. Often it does not fit. */
export function narrowWirePair(random: Random): Sample {
  const [a, b, c] = [input('a', 2 + random.below(2)), input('b', 2), input('c', 5)];
  const offset = random.below(8);
  const formula = random.pick([
    (x: Term) => sub(mul(x, x), x),
    (x: Term) => sub(mul(x, 2 ** a.width - 1 + offset), mul(x, x)),
    (x: Term, y: Term) => sub(add(mul(x, x), mul(y, y)), mul(mul(x, y), 2)),
    (x: Term, y: Term) => sub(mul(x, add(y, offset)), mul(x, y)),
  ]);
  const at = (width: number): Term => formula(resize(a, width), resize(b, width));
  const narrow = 2 * a.width - random.below(3);
  const width = narrow + 1 + random.below(4);
  const maker = new TermMaker(random, [a, b, c]);
  const [left, right] = [resize(at(Math.max(narrow, a.width)), width), at(width)].map((wire) =>
    mul(wire, resize(c, width)),
  );
  return finish(maker, left, random.below(2) === 0 ? right : rewrite(right, maker), TRUE);
}
