// A random design, a rewriting of it, and half of the time a slip.
import type { Random } from '../../src/ir/random.js';
import { randomProduct } from './circuits.js';
import { TermMaker } from './random-term.js';
import { mutate, rewrite } from './rewrites.js';
import { add, constant, input, lt, mul, mux, resize, slice, subterms, TRUE, xor, type Pair, type Term } from './term.js';

const MOST_TERMS = 70;

export interface Sample extends Pair {
  /** If not, the sides are equal by construction. */
  isMutated: boolean;
}

function finish(maker: TermMaker, left: Term, right: Term, assume: Term): Sample {
  const isMutated = maker.random.below(2) === 0;
  const sides = [left, isMutated ? mutate(right, maker) : right];
  if (maker.random.below(4) === 0) sides.reverse();
  return { left: sides[0], right: sides[1], assume, isMutated };
}

/** Inputs of at most `bits` bits together. */
export function wordPair(random: Random, bits: number): Sample {
  const count = 1 + random.below(3);
  const inputs = [...'abc'].slice(0, count).map((letter) => input(letter, Math.max(1, Math.floor(bits / count) - random.pick([0, 0, 1, 2, 3]))));
  const maker = new TermMaker(random, bits >= 9 && random.below(4) === 0 ? [input('a', bits - 3), input('m', 2), input('s', 1)] : inputs);
  const left = maker.term(1 + random.below(bits + 2), 1 + random.below(3));
  const assume = maker.assumption();
  let right = left;
  for (let steps = 1 + random.below(3); steps > 0 && subterms([right]).length < MOST_TERMS; steps--) right = rewrite(right, maker);
  if (assume !== TRUE && random.below(4) === 0) right = mux(rewrite(assume, maker), right, maker.term(left.width, 0));
  return finish(maker, left, right, assume);
}

/** A multiplier in gates against `*` or against another, perhaps under word-level logic. Its operands have at most `bits` bits. */
export function gatePair(random: Random, bits: number): Sample {
  const a = input('a', bits - random.below(2));
  const b = random.pick([a, constant(random.word() | 1, bits), ...[0, 0, 0, 1, 2].map((less) => input('b', Math.max(1, bits - less)))]);
  const addend = random.below(4) === 0 ? input('c', 2) : undefined;
  const maker = new TermMaker(random, [a, b, addend ?? a]);
  const signed = random.below(3) === 0;
  const width = Math.max(2, a.width + b.width + random.pick([0, 0, 0, 1, -1, -3]));
  const operand = random.below(6) === 0 ? random.pick([add, xor])(a, resize(b, a.width)) : a;
  const gates = (): Term => randomProduct(random, operand, b, width, signed, addend);
  const product = mul(resize(operand, width, signed), resize(b, width, signed));
  const limit = maker.constant(width);
  const above = random.pick([
    (y: Term) => y, (y: Term) => y, (y: Term) => y,
    (y: Term) => slice(y, width >> 1, width - (width >> 1)),
    (y: Term) => resize(y, width + 2, signed),
    (y: Term) => mux(lt(y, limit), y, limit),
  ]);
  const left = random.below(6) === 0 ? gates() : addend ? add(product, resize(addend, width)) : product;
  return finish(maker, above(left), above(gates()), random.below(6) === 0 ? maker.assumption() : TRUE);
}
