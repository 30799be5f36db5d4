// Linear relations among gates: how they are guessed, and their proofs against the value on every input.
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { Polynomial } from '../../../src/prove/multiplier/rewriting/polynomial.js';
import { RelationSteps } from '../../../src/prove/multiplier/rewriting/relation-steps.js';
import {
  isZeroBySat,
  isZeroByTable,
  widthOf,
  type SmallSum,
} from '../../../src/prove/multiplier/rewriting/small-sum.js';
import { isZeroByWeight } from '../../../src/prove/multiplier/rewriting/weight-bound.js';
import { ModularSpan, RationalSpan } from '../../../src/prove/multiplier/span.js';
import { NetlistSolver } from '../../../src/prove/sat/netlist-solver.js';
import { compress, plainProducts, ripple } from '../../fuzz/circuits.js';
import { bitsOf, cat, input } from '../../fuzz/term.js';
import { examine, hidePatterns } from '../../support/gates.js';

const ROWS = Array.from({ length: 256 }, (_, row) => BigInt(row));

function multiplier(style) {
  const circuit = examine(
    cat(...ripple(...compress(plainProducts(bitsOf(input('a', 4)), bitsOf(input('b', 4)), 9, false), style))),
  );
  const isSet = (gates, row) => gates.every((gate) => (circuit.tableOf(2 * gate) >> row) & 1n);
  const valuesOf = (sum: SmallSum) =>
    ROWS.map((row) => sum.reduce((total, { gates, factor }) => total + (isSet(gates, row) ? factor : 0), 0));
  return { ...circuit, isSet, valuesOf };
}

describe('a small sum is proved 0 only if it is', () => {
  const { bench, netlist, cover, valuesOf } = multiplier('tree');
  const random = new Random(5);
  const adders = cover.cells.filter((gate) => cover.carryOf(gate) !== 0);
  /** An adder's equation with each choice of signs, times another gate. Few of them hold, and some only mod 2 or 4. */
  const sums: SmallSum[] = adders.slice(0, 6).flatMap((sum) => {
    const gates = [[sum], [cover.carryOf(sum)], ...cover.operands(sum).map((gate) => [gate])];
    const other = random.pick([[], [random.pick(cover.cells)]]);
    return Array.from({ length: 2 ** gates.length }, (_, signs) => {
      const terms = gates.map((own, i) => ({
        gates: [...own, ...other],
        factor: (i === 1 ? 2 : 1) * ((signs >> i) & 1 ? -1 : 1),
      }));
      const row = valuesOf([{ gates: other, factor: 1 }]).indexOf(1);
      return [...terms, { gates: other, factor: -valuesOf(terms)[row] }];
    });
  });
  const solver = new NetlistSolver(netlist, bench.budget);

  test.each([
    ['by its table', (sum, width) => isZeroByTable(netlist, sum, width, bench.budget)],
    ['by SAT', (sum, width) => isZeroBySat(netlist, sum, width, solver, Infinity)],
  ])('%s', (_, isZero) => {
    for (const bits of [1, 2, undefined]) {
      const truths = sums.map((sum) => valuesOf(sum).every((value) => value % 2 ** (bits ?? 30) === 0));
      expect(sums.map((sum) => isZero(sum, bits ?? widthOf(sum)))).toEqual(truths);
      expect(new Set(truths).size).toBe(bits === 1 ? 1 : 2);
    }
  });

  test('and not by SAT that meets its limit', () => {
    const givesUp = { solve: () => 'unknown' };
    expect(sums.filter((sum) => isZeroBySat(netlist, sum, widthOf(sum), givesUp, 0))).toEqual([]);
  });

  test('by the weights under two gates', () => {
    const pairs = cover.cells.flatMap((x) => cover.cells.filter((y) => y < x).map((y) => [x, y]));
    const products = pairs.flatMap(([x, y]) =>
      [[], [x], [y]].map((alone) => [
        { gates: [x, y], factor: 1 },
        ...alone.map((gate) => ({ gates: [gate], factor: -1 })),
      ]),
    );
    const proved = products.filter((sum) => isZeroByWeight(bench, cover, sum));
    expect(proved.length).toBeGreaterThan(0);
    expect(proved.filter((sum) => valuesOf(sum).some((value) => value !== 0))).toEqual([]);
  });

  test('though its terms reach a power of two', () => {
    const sum = [
      { gates: [cover.cells[0]], factor: 4 },
      { gates: [cover.cells[0]], factor: 4 },
    ];
    expect(isZeroByTable(netlist, sum, widthOf(sum), bench.budget)).toBe(false);
  });
});

test.each([
  [2, false],
  [6, false],
  [2, true],
  [6, true],
])('a step by a relation keeps the value mod 2^%i, with the patterns hidden: %s', (width, isBlind) => {
  const { bench, cover, isSet } = multiplier('4:2');
  if (isBlind) hidePatterns(bench);
  const random = new Random(width);
  let steps = 0;
  for (let variable = cover.lastLeaf + 2; variable < cover.gates.length; variable++) {
    const polynomial = new Polynomial(width, cover.gates.length - 1);
    const lower = () => variable - 1 - random.below(Math.min(4, variable - 1));
    for (let i = random.below(2); i >= 0; i--)
      polynomial.add(
        polynomial.productOf([variable, ...[lower(), lower()].slice(random.below(3))]),
        BigInt(1 + random.below(4)),
      );
    const values = () => {
      const terms = [0, ...cover.gates.flatMap((_, top) => polynomial.termsUnder(top))];
      const gates = terms.map((term) => polynomial.variablesOf(term).map((own) => cover.gates[own]));
      return ROWS.map((row) =>
        BigInt.asUintN(
          width,
          terms.reduce((sum, term, i) => sum + (isSet(gates[i], row) ? polynomial.coefficient(term) : 0n), 0n),
        ),
      );
    };
    const before = values();
    const relations = new RelationSteps(bench, cover, polynomial, {
      misses: Infinity,
      failures: Infinity,
      conflicts: 100,
    });
    steps += Number(relations.removeProducts(variable, polynomial.termsUnder(variable)));
    const terms = polynomial.termsUnder(variable);
    if (terms.length > 0) steps += Number(relations.removeVariable(variable, terms));
    expect(values()).toEqual(before);
  }
  if (!isBlind) expect(steps).toBeGreaterThan(10);
});

describe('the span of three signatures and their majority', () => {
  const [x, y, z] = [0xaa, 0xcc, 0xf0];
  const signature = (word: number) => Int32Array.of(word);
  const solve = (span, words) => (words.forEach((word) => span.add(signature(word))), span.solve());
  const majority = (x & y) | (z & (x | y));

  test('holds their xor', () => {
    const multiples = solve(new RationalSpan([x ^ y ^ z, 0].map(signature)), [x, y, z, majority]);
    expect(multiples.map(Math.round)).toEqual([1, 1, 1, -2]);
  });

  test('holds it without the majority only mod 2', () => {
    expect(solve(new RationalSpan([x ^ y ^ z, 0].map(signature)), [x, y, z])).toBeUndefined();
    expect(solve(new ModularSpan([x ^ y ^ z, 0].map(signature)), [x, y, z])).toBeUndefined();
    expect(solve(new ModularSpan([x ^ y ^ z].map(signature)), [x, y, z])).toEqual([-1, -1, -1]);
    expect(solve(new ModularSpan([x ^ y ^ z, 0].map(signature)), [x, y, z, majority])).toEqual([1, 1, 1, -2]);
  });
});
