// Dividers and square roots, row by row. Most slips are in one inner word and on one input, so that no sample shows them.
import type { Random } from '../../src/base/math/random.js';
import type { Sample } from './pairs.js';
import { TermMaker } from './random-term.js';
import { mutate } from './rewrites.js';
import {
  add,
  and,
  binary,
  bit,
  cat,
  constant,
  div,
  eq,
  FALSE,
  input,
  inputsOf,
  lt,
  mul,
  mux,
  neg,
  not,
  or,
  rep,
  replacer,
  resize,
  shr,
  slice,
  sub,
  subterms,
  top,
  TRUE,
  xor,
  type Term,
} from './term.js';

/** The result, as wide as the rows are many, and the remainder. */
type Results = [result: Term, remainder: Term];
type Divider = (a: Term, d: Term) => Results;

const downFrom = (count: number): number[] => Array.from({ length: count }, (_, i) => count - 1 - i);
const shiftedIn = (word: Term, bits: Term): Term => resize(cat(bits, word), word.width);
const operators: Divider = (a, d) => [
  div(a, resize(d, a.width)),
  resize(binary('rem', a, resize(d, a.width)), d.width),
];

const restoring: Divider = (a, d) => {
  let [q, r] = [constant(0, a.width), constant(0, d.width)];
  for (const i of downFrom(a.width)) {
    const shifted = cat(bit(a, i), r);
    const trial = sub(resize(shifted, d.width + 2), resize(d, d.width + 2));
    r = mux(top(trial), resize(shifted, d.width), resize(trial, d.width));
    q = shiftedIn(q, not(top(trial)));
  }
  return [q, r];
};

const movingDivisor: Divider = (a, d) => {
  const width = a.width + d.width;
  let [q, r] = [constant(0, a.width), a];
  for (const i of downFrom(a.width)) {
    const multiple = mul(resize(d, width), 2 ** i);
    const fits = not(lt(resize(r, width), multiple));
    r = mux(fits, sub(r, resize(multiple, a.width)), r);
    q = shiftedIn(q, fits);
  }
  return [q, resize(r, d.width)];
};

const nonRestoring: Divider = (a, d) => {
  const wide = resize(d, d.width + 2);
  let [q, r] = [constant(0, a.width), constant(0, wide.width)];
  for (const i of downFrom(a.width)) {
    r = add(shiftedIn(r, bit(a, i)), mux(top(r), wide, neg(wide)));
    q = shiftedIn(q, not(top(r)));
  }
  return [q, resize(mux(top(r), add(r, wide), r), d.width)];
};

/** Radix-2 SRT with a carry-save remainder: ⌊x·2^rows / d⌋ for x < d, where the top bit of d is 1. */
function srt(x: Term, d: Term, rows: number): Results {
  const wide = resize(d, d.width + 3);
  const zero = constant(0, wide.width);
  let [sum, carry, plus, minus] = [resize(x, wide.width), zero, constant(0, rows), constant(0, rows)];
  for (let row = 0; row < rows; row++) {
    [sum, carry] = [sum, carry].map((word) => shiftedIn(word, FALSE));
    const estimate = add(slice(sum, d.width - 1, 4), slice(carry, d.width - 1, 4));
    const [subtracts, adds] = [not(top(estimate)), and(top(estimate), not(eq(estimate, 15)))];
    const addend = mux(subtracts, not(wide), and(wide, rep(adds, wide.width)));
    const majority = or(and(sum, carry), and(addend, xor(sum, carry)));
    [sum, carry] = [xor(xor(sum, carry), addend), shiftedIn(majority, subtracts)];
    [plus, minus] = [shiftedIn(plus, subtracts), shiftedIn(minus, adds)];
  }
  const w = add(sum, carry);
  return [sub(sub(plus, minus), resize(top(w), rows)), resize(mux(top(w), add(w, wide), w), d.width)];
}

function root(a: Term, restores: boolean): Results {
  const half = a.width / 2;
  let [q, r] = [constant(0, half), constant(0, half + 4)];
  for (const i of downFrom(half)) {
    const shifted = shiftedIn(r, slice(a, 2 * i, 2));
    const step = resize(cat(TRUE, top(r), q), r.width);
    const trial = mux(top(r), add(shifted, step), sub(shifted, step));
    r = restores ? mux(top(trial), shifted, trial) : trial;
    q = shiftedIn(q, not(top(trial)));
  }
  return [q, resize(mux(top(r), add(r, resize(cat(TRUE, q), r.width)), r), half + 1)];
}

function bisection(a: Term): Results {
  let best = constant(0, a.width);
  for (const i of downFrom(a.width / 2)) {
    const guess = or(best, 2 ** i);
    best = mux(lt(a, mul(guess, guess)), best, guess);
  }
  return [resize(best, a.width / 2), resize(sub(a, mul(best, best)), a.width / 2 + 1)];
}

function onMagnitudes(divider: Divider): Divider {
  const negatedIf = (sign: Term, word: Term): Term => mux(sign, neg(word), word);
  return (a, d) => {
    const [q, r] = divider(negatedIf(top(a), a), negatedIf(top(d), d));
    return [negatedIf(xor(top(a), top(d)), q), negatedIf(top(a), r)];
  };
}

/** Non-restoring division of signed operands as they are. The quotient is odd until it is corrected. */
const signedNonRestoring: Divider = (a, d) => {
  const wide = resize(d, d.width + 2, true);
  let [q, r] = [constant(0, a.width), rep(top(a), wide.width)];
  const stepOf = (rest: Term): Term => mux(xor(top(rest), top(d)), wide, neg(wide));
  for (const i of downFrom(a.width))
    [q, r] = [shiftedIn(q, eq(top(r), top(d))), add(shiftedIn(r, bit(a, i)), stepOf(r))];
  const odd = shiftedIn(q, TRUE);
  const isOff = or(and(not(eq(r, 0)), xor(top(r), top(a))), or(eq(r, wide), eq(r, neg(wide))));
  const moved = mux(xor(top(r), top(d)), sub(odd, 1), add(odd, 1));
  return [mux(isOff, moved, odd), resize(mux(isOff, add(r, stepOf(r)), r), d.width)];
};

interface Sides {
  left: Results;
  right: Results;
  assume: Term;
}

export const RECURRENCES: Record<string, (random: Random) => Sides> = {
  unsigned(random) {
    const [a, d] = [input('a', 6 + random.below(3)), input('d', 5 + random.below(2))];
    const left = random.pick([operators, operators, restoring, movingDivisor])(a, d);
    const right = random.pick([restoring, movingDivisor, nonRestoring])(a, d);
    return { left, right, assume: random.pick([TRUE, not(eq(d, 0)), not(eq(d, 0)), not(eq(d, 0)), top(d)]) };
  },
  signed(random) {
    const [a, d] = [input('a', 7), input('d', 7)];
    const right = onMagnitudes(random.pick([restoring, movingDivisor, nonRestoring]))(a, d);
    return { left: [binary('sdiv', a, d), binary('srem', a, d)], right, assume: not(eq(d, 0)) };
  },
  'signed operands'() {
    const [a, d] = [input('a', 6), input('d', 6)];
    return {
      left: [binary('sdiv', a, d), binary('srem', a, d)],
      right: signedNonRestoring(a, d),
      assume: not(eq(d, 0)),
    };
  },
  srt(random) {
    const [x, d, rows] = [input('a', 8), input('d', 8), 5 + random.below(3)];
    const [q, r] = operators(cat(constant(0, rows), x), d);
    return { left: [resize(q, rows), r], right: srt(x, d, rows), assume: and(top(d), lt(x, d)) };
  },
  root(random) {
    const a = input('a', 12);
    const restores = random.below(2) === 0;
    return { left: random.below(4) === 0 ? bisection(a) : root(a, !restores), right: root(a, restores), assume: TRUE };
  },
};

export function recurrencePair(random: Random): Sample {
  const sides = random.pick(Object.values(RECURRENCES))(random);
  const output = random.pick([([q]: Results) => q, ([, r]: Results) => r, (both: Results) => cat(...both)]);
  const [left, right] = [output(sides.left), output(sides.right)];
  const slipped = random.pick([
    () => right,
    () => right,
    () => mutate(right, new TermMaker(random, inputsOf([right]))),
    () => withRareSlip(right, random),
    () => withRareSlip(right, random),
  ])();
  return { left, right: slipped, assume: sides.assume, isMutated: true };
}

/** An estimate from a reciprocal with a few bits more or fewer than it needs, and up to two corrections. */
export function reciprocalPair(random: Random): Sample {
  const [a, d] = [input('a', 5 + random.below(2)), input('d', 3 + random.below(2))];
  const shift = a.width + random.pick([-1, 0, 0, 1]);
  const width = a.width + shift + random.pick([2, 2, 0, -1]);
  const bias = random.pick([0, 0, 0, 1]);
  const reciprocal = downFrom(2 ** d.width).reduce(
    (other, value) => mux(eq(d, value), constant(Math.floor(2 ** shift / value) + bias, width), other),
    constant(0, width),
  );
  const wide = resize(d, a.width);
  let q = resize(shr(mul(resize(a, width), reciprocal), shift), a.width);
  for (let corrections = random.pick([0, 1, 1, 1, 2]); corrections > 0; corrections--)
    q = add(q, resize(not(lt(sub(a, mul(q, wide)), wide)), a.width));
  const assume = random.pick([TRUE, not(eq(d, 0)), not(eq(d, 0)), top(d)]);
  return { left: div(a, wide), right: q, assume, isMutated: true };
}

/** Inverts a bit of an inner word on one input. The divisor's top bit is set more often than not, as SRT assumes. */
export function withRareSlip(design: Term, random: Random): Term {
  const valueFor = ({ name, width }: Term): number =>
    random.below(2 ** width) | (name!.startsWith('d') && random.below(4) > 0 ? 2 ** (width - 1) : 0);
  const trigger = inputsOf([design])
    .map((word) => eq(word, valueFor(word)))
    .reduce(and);
  const word = random.pick(subterms([design]).filter(({ op }) => ['mux', 'add', 'sub', 'xor'].includes(op)));
  const slip = and(rep(trigger, word.width), 2 ** random.below(word.width));
  return replacer(word, xor(word, slip))(design);
}
