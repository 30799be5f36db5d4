// Unmapping, against the value of every gate on every input.
import { expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { counterOutputs } from '../../../src/prove/multiplier/unmapping/counters.js';
import { DistinctGates } from '../../../src/prove/multiplier/unmapping/distinct-gates.js';
import { UnmappingPass } from '../../../src/prove/multiplier/unmapping/unmap.js';
import { compress, plainProducts, ripple } from '../../fuzz/circuits.js';
import { mapToCells } from '../../fuzz/mapping.js';
import { resynthesise } from '../../fuzz/resynthesis.js';
import { and, bitsOf, cat, FALSE, input, not, or, xor, type Term } from '../../fuzz/term.js';
import { examine, hidePatterns } from '../../support/gates.js';

const operands = (width: number): [Term[], Term[]] => [bitsOf(input('a', width)), bitsOf(input('b', width))];
const multiplier = (width: number, style): Term =>
  cat(...ripple(...compress(plainProducts(...operands(width), 2 * width, false), style)));

test.each([
  [0, false],
  [1, false],
  [1, true],
])('every gate keeps its value, with slips on %i inputs and the patterns hidden: %s', (mostWrong, isBlind) => {
  for (let seed = 0; seed < 4; seed++) {
    const random = new Random(seed);
    const circuit = multiplier(4, seed % 2 === 0 ? 'tree' : '4:2');
    const { bench, netlist, roots, tableOf } = examine(
      cat(circuit, mapToCells(resynthesise(circuit, random, 6, mostWrong), random)),
    );
    if (isBlind) hidePatterns(bench);
    const literals = netlist.cone(roots).map((gate) => 2 * gate);
    const { imageOf } = new UnmappingPass(bench, literals, 9).finish();
    expect(literals.filter((literal) => tableOf(imageOf(literal)) !== tableOf(literal))).toEqual([]);
    if (!isBlind) expect(new Set(literals.map(imageOf)).size).toBeLessThan(literals.length);
  }
});

test('the adder that a 4:2 compressor hides is made anew', () => {
  const fullAdders = (cover) => cover.cells.filter((gate) => cover.isFullAdder(gate)).length / 2;
  const { bench, roots, cover, coverOf } = examine(multiplier(5, '4:2'));
  const { imageOf } = new UnmappingPass(bench, roots, 9).finish();
  expect(fullAdders(coverOf(roots.map(imageOf)))).toBeGreaterThan(fullAdders(cover) + 2);
});

test.each([false, true])('ands that make an xor become one, with an operand inverted: %s', (isInverted) => {
  const [[a], [b]] = operands(1);
  const other = isInverted ? not(b) : b;
  const notBoth = not(and(a, other));
  const { bench, netlist, roots, tableOf } = examine(and(not(and(a, notBoth)), not(and(other, notBoth))));
  const image = new UnmappingPass(bench, roots, 9).finish().imageOf(roots[0]);
  expect([netlist.isXor(roots[0] >> 1), netlist.isXor(image >> 1)]).toEqual([false, true]);
  expect(tableOf(image)).toBe(tableOf(roots[0]));
});

test('the sum of a known adder serves for its inputs in every polarity', () => {
  const { bench, netlist, roots, tableOf } = examine(input('a', 3));
  const gates = new DistinctGates(netlist, bench.signatures);
  gates.fullAdder(roots[0], roots[1] ^ 1, roots[2]);
  for (let inverted = 0; inverted < 8; inverted++) {
    const [x, y, z] = roots.map((root, i) => root ^ ((inverted >> i) & 1));
    expect(tableOf(gates.knownSum(x, y, z))).toBe(tableOf(x) ^ tableOf(y) ^ tableOf(z));
  }
});

/** The bits of the number of ones, from a sorting network. */
function sortingCounter(bits: Term[]): Term[] {
  const sorted = [...bits];
  for (const round of bits.keys()) {
    for (let i = round % 2; i + 1 < bits.length; i += 2)
      [sorted[i], sorted[i + 1]] = [or(sorted[i], sorted[i + 1]), and(sorted[i], sorted[i + 1])];
  }
  const counts = sorted.map((atLeast, i) => and(atLeast, not(sorted[i + 1] ?? FALSE)));
  return [0, 1, 2].map((bit) => counts.filter((_, i) => ((i + 1) >> bit) & 1).reduce((any, count) => or(any, count)));
}

test.each([5, 6, 7])('a counter of %i inputs is replaced, but for an output that is wrong on one input', (size) => {
  const bits = bitsOf(input('a', size)).map((bit, i) => and(i === 2 ? not(bit) : bit, input('e', 1)));
  const count = sortingCounter(bits.with(1, not(bits[1])));
  for (const wrong of [undefined, 0, 2]) {
    const slipped = count.map((bit, i) =>
      i === wrong
        ? xor(
            bit,
            bits.reduce((all, one) => and(all, one)),
          )
        : bit,
    );
    const { bench, netlist, roots, tableOf } = examine(cat(...slipped));
    const replacements = counterOutputs(netlist, roots, bench.budget);
    expect(roots.map((root) => replacements.has(root >> 1))).toEqual(count.map((_, i) => i !== wrong));
    expect([...replacements].filter(([gate, literal]) => tableOf(2 * gate) !== tableOf(literal))).toEqual([]);
  }
});
