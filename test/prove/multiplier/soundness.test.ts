// What the gate stage takes as proved, against the value of every gate on every input.
import { describe, expect, test, vi } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { provedTwins } from '../../../src/prove/multiplier/adder-recovery/candidate-adder.js';
import { regroupXors } from '../../../src/prove/multiplier/adder-recovery/compressors.js';
import { findInnerAdders } from '../../../src/prove/multiplier/adder-recovery/inner-adders.js';
import { findMultiples } from '../../../src/prove/multiplier/adder-recovery/multiples.js';
import { haveEqualRows } from '../../../src/prove/multiplier/both-sides.js';
import { guessAdder } from '../../../src/prove/multiplier/final-adder/final-adder.js';
import { areExclusiveByWeight } from '../../../src/prove/multiplier/rewriting/weight-bound.js';
import type { Literal } from '../../../src/prove/netlist/netlist.js';
import {
  boothProducts,
  carrySelect,
  compress,
  koggeStone,
  plainProducts,
  ripple,
  sklansky,
} from '../../fuzz/circuits.js';
import { EFFORT, matching, rewriting } from '../../fuzz/gate-checks.js';
import { Subject } from '../../fuzz/subject.js';
import { add, and, bitsOf, cat, eq, FALSE, input, mul, resize, TRUE, xor, type Term } from '../../fuzz/term.js';
import { examine, hidePatterns } from '../../support/gates.js';

vi.mock('../../../src/prove/multiplier/final-adder/final-adder.js', { spy: true });

const operands = (width: number): [Term[], Term[]] => [bitsOf(input('a', width)), bitsOf(input('b', width))];
const multiplier = (width: number, style, signed = false): Term =>
  cat(...ripple(...compress(plainProducts(...operands(width), 2 * width + 1, signed), style)));
const isOneInput = (width: number, value: number): Term =>
  and(eq(input('a', width), value), eq(input('b', width), value >> width));

test.each([1, 2, 3, 4].flatMap((width) => [false, true].map((signed) => [width, signed])))(
  'the weight bound calls two literals exclusive only if they are: %i bits, signed %s',
  (width, signed) => {
    const { bench, cover, tableOf } = examine(multiplier(width, 'tree', signed));
    hidePatterns(bench);
    const literals = cover.cells.flatMap((gate) => [2 * gate, 2 * gate + 1]);
    const exclusive = literals.flatMap((a) =>
      literals.filter((b) => a < b && areExclusiveByWeight(bench, cover, a, b)).map((b) => [a, b]),
    );
    expect(exclusive.filter(([a, b]) => (tableOf(a) & tableOf(b)) !== 0n)).toEqual([]);
    if (width > 2)
      expect(exclusive.filter(([a, b]) => ![a >> 1, cover.partnerOf(a >> 1)].includes(b >> 1)).length).toBeGreaterThan(
        0,
      );
  },
);

describe('repairs replace gates only by their equals', () => {
  const straightenAdders = (bench, cover, effort) => provedTwins(bench, findInnerAdders(bench, cover), effort);
  const wrongOnes = (replacements: Map<number, Literal>, tableOf): number[] =>
    [...replacements.keys()].filter((gate) => tableOf(2 * gate) !== tableOf(replacements.get(gate)));

  test.each([
    ['4:2', true],
    ['tree', false],
  ])('xors are regrouped in a multiplier of style %s: %s', (style, fires) => {
    const { cover, tableOf } = examine(multiplier(5, style));
    const replacements = regroupXors(cover);
    expect(replacements.size > 0).toBe(fires);
    expect(wrongOnes(replacements, tableOf)).toEqual([]);
  });

  test.each(Object.entries({ 'Kogge-Stone': koggeStone, Sklansky: sklansky }))(
    'a %s adder becomes a ripple adder',
    (_, adder) => {
      const { bench, cover, tableOf } = examine(cat(...adder(...operands(10))));
      const replacements = straightenAdders(bench, cover, EFFORT);
      expect(replacements.size).toBeGreaterThan(0);
      expect(wrongOnes(replacements, tableOf)).toEqual([]);
    },
  );

  test.each([3, 5, 7])('an adder whose bit %i is wrong on one input does not', (position) => {
    const [a, b] = operands(8);
    const sum = koggeStone(a, b);
    // Its operands' xor stays, so that the column is still found.
    const half = xor(a[position], b[position]);
    const carry = xor(koggeStone(a.with(position, FALSE), b.with(position, FALSE))[position], isOneInput(8, 0x5c93));
    const { bench, cover, tableOf } = examine(cat(...sum.with(position, xor(half, carry))));
    expect(wrongOnes(straightenAdders(bench, cover, EFFORT), tableOf)).toEqual([]);
  });

  describe.each([false, true])('five times an operand, signed %s', (signed) => {
    const a = Array.from({ length: 12 }, (_, i) => bitsOf(input('a', 9))[signed ? Math.min(i, 8) : i] ?? FALSE);
    const five = carrySelect(a, [FALSE, FALSE, ...a.slice(0, -2)]);
    const multiplesIn = (bits: Term[]) => {
      const { bench, cover, tableOf } = examine(cat(...bits));
      const [own] = bench.blaster.inputs.values();
      const word = a.map((_, i) => own[signed ? Math.min(i, 8) : i] ?? 0);
      const found = findMultiples(bench.signatures, cover, word);
      return { found, replacements: provedTwins(bench, found, EFFORT), tableOf };
    };

    test('is found, and no other multiple is', () => {
      const { found, replacements, tableOf } = multiplesIn(five);
      expect(found.length).toBe(1);
      expect(replacements.size).toBeGreaterThan(0);
      expect(wrongOnes(replacements, tableOf)).toEqual([]);
    });

    test.each([0x1ab, 0x0d6, 0x139])('is not replaced if it is wrong at %i', (value) => {
      const { replacements, tableOf } = multiplesIn(five.with(7, xor(five[7], eq(input('a', 9), value))));
      expect(wrongOnes(replacements, tableOf)).toEqual([]);
    });
  });

  test('nor does a right one whose proof meets its limits', () => {
    const { bench, cover } = examine(cat(...koggeStone(...operands(8))));
    expect(straightenAdders(bench, cover, { ...EFFORT, diagram: 0, sweep: { inner: 0, work: -Infinity } }).size).toBe(
      0,
    );
  });
});

describe.each([
  ['a tree', (a, b) => compress(plainProducts(a, b, 10, false), 'tree')],
  ['4:2 compressors', (a, b) => compress(plainProducts(a, b, 10, false), '4:2')],
  ['Booth radix 4', (a, b) => compress(boothProducts(a, b, 10, false, 2, ripple), 'tree')],
])('a multiplier with %s, on patterns that hide any difference', (_, rowsOf) => {
  const left = mul(resize(input('a', 5), 10), resize(input('b', 5), 10));
  const [x, y] = rowsOf(...operands(5));
  const flipped = (word: Term[]): Term[] => word.with(6, xor(word[6], isOneInput(5, 0x2b7)));
  const against = (bits: Term[]): Subject => new Subject({ left, right: cat(...bits), assume: TRUE });

  test('is proved by rewriting', () => {
    expect(matching(against(koggeStone(x, y)), new Random(1), 0)).toBe('equivalent, with a sum matched');
    expect(rewriting(against(ripple(x, y)), new Random(1), 0)).toBe('equivalent');
  });

  test.each([
    ['its tree', koggeStone(flipped(x), y)],
    ['its top column', koggeStone(x.with(9, xor(x[9], isOneInput(5, 0x2b7))), y)],
    ['its final adder', flipped(koggeStone(x, y))],
  ])('is not if %s is wrong on one input', (_, bits) => {
    for (const seed of [1, 2, 3]) expect(matching(against(bits), new Random(seed), 0)).toMatch(/^different/);
  });
});

test.each([
  [true, /^equivalent, with a sum matched/],
  [false, /^different/],
])('a signed product whose gates stop at its sign is extended with that sign: %s', (signed, outcome) => {
  const [a, b] = [...'ab'].map((name) => input(name, 5));
  const left = mul(resize(a, 14, true), resize(b, 14, true));
  const right = resize(
    cat(...koggeStone(...compress(plainProducts(bitsOf(a), bitsOf(b), 10, true), 'tree'))),
    14,
    signed,
  );
  // At this size the guess at the full width succeeds, and the narrower one would not be used.
  vi.mocked(guessAdder).mockReturnValueOnce(undefined);
  expect(matching(new Subject({ left, right, assume: TRUE }), new Random(1), 0)).toMatch(outcome);
});

test('two netlists with the same rows are equal only if their final adders are proved', () => {
  const [x, y] = compress(plainProducts(...operands(6), 12, false), 'tree');
  const { bench, roots } = examine(cat(...sklansky(x, y), ...koggeStone(x, y)));
  const sides = [roots.slice(0, 12), roots.slice(12)];
  const tooLittle = { ...EFFORT, diagram: 0, sweep: { inner: 0, work: -Infinity } };
  expect([tooLittle, EFFORT].map((effort) => haveEqualRows(bench, ...sides, effort))).toEqual([false, true]);
});

test('a factor is taken from the gates only if it is proved to be the same', () => {
  const [a, b] = operands(5);
  const left = mul(resize(add(input('a', 5), input('b', 5)), 10), resize(input('b', 5), 10));
  const against = (factor: Term[]): string =>
    matching(
      new Subject({
        left,
        right: cat(...koggeStone(...compress(plainProducts(factor, b, 10, false), 'tree'))),
        assume: TRUE,
      }),
      new Random(1),
      0,
    );
  const sum = koggeStone(a, b);
  expect(against(sum)).toBe('equivalent, with a sum matched');
  expect(against(sum.with(4, xor(sum[4], isOneInput(5, 0x2b7))))).toMatch(/^different/);
});
