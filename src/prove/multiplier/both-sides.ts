// Backward rewriting where both sides are gates, and neither says what it computes.
import type { Word } from '../netlist/arithmetic.js';
import { isMajority } from '../netlist/local/cuts.js';
import type { Effort } from './effort.js';
import { guessAdder, proveAdder } from './final-adder/final-adder.js';
import { withinSize } from './limits.js';
import { Region } from './region.js';
import { Reduction } from './rewriting/reduction.js';
import { rowsOf, type Product } from './rewriting/specification.js';
import type { SimulatedNetlist } from './simulated-netlist.js';

/** Carry-less arithmetic has a small polynomial mod 2 for each bit. Anything else fails soonest in the middle. */
export function haveEqualParities(simulated: SimulatedNetlist, a: Word, b: Word, effort: Effort): boolean {
  const { netlist, region } = simulated;
  const agree = (i: number): boolean => {
    const bits = [a, b].map((word) => ({ coefficient: 1n, words: [[word[i]]] }));
    return a[i] === b[i] || sumsToZero(simulated, 1, bits, { ...effort, growth: 1, plain: true });
  };
  const middle = a.length >> 1;
  const hasCarries = netlist
    .cone([a[middle], b[middle]])
    .some((gate) => region.cuts.matching(gate, isMajority).length > 0);
  return !hasCarries && agree(middle) && a.every((_, i) => agree(i));
}

/** Each word must equal the sum of its own rows, and the rows must have one sum. */
export function haveEqualRows(simulated: SimulatedNetlist, a: Word, b: Word, effort: Effort): boolean {
  const { netlist, signatures } = simulated;
  if (a.length < 2 || a.some((bit, i) => signatures.patternFor(netlist.xor(bit, b[i])) !== undefined)) return false;
  const [first, second] = [a, b].map((own) => {
    const side = { own, region: new Region(simulated, own) };
    const adder = guessAdder(simulated, () => own.map((bit) => signatures.of(bit)), effort, undefined, side);
    return adder !== undefined && proveAdder(simulated, adder, effort) ? adder.columns : undefined;
  });
  if (first === undefined || second === undefined) return false;
  return sumsToZero(simulated, a.length, [...rowsOf(first, 1n), ...rowsOf(second, -1n)], effort);
}

function sumsToZero(simulated: SimulatedNetlist, width: number, products: readonly Product[], effort: Effort): boolean {
  return withinSize(() => new Reduction(simulated, width, products, [], effort).isZero()) === true;
}
