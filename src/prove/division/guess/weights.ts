// Finds the weights with which signals add up to a given value, as those of a carry-save remainder do.
//
// The lowest bit of a sum is the xor of its terms of odd weight, which Gaussian elimination over GF(2) finds. Take those
// away and halve, and the same holds for the next bit (Hensel lifting).
import { pow2, trailingZeros } from '../../../base/math/bits.js';
import { balanced } from '../../algebra/polynomial/polynomial.js';
import { TRUE, type Literal } from '../../netlist/netlist.js';
import type { Signature } from '../../netlist/signatures.js';
import type { Samples } from './samples.js';

/** Σ weight·literal ≡ value·2^shift (mod 2^width). */
export interface WeightedSum {
  weights: ReadonlyMap<Literal, bigint>;
  shift: number;
  width: number;
}

/** The most columns below the value's lowest. */
const FRACTION_BITS = 128;
/** A column adds one carry to those below it. A signal that takes more halvings is a sum of the others. */
const MOST_HALVINGS = 2;
/** A column has a few signals and carries. To be the xor of more is chance. */
const MOST_MEMBERS = 16;

/** An integer in each lane, and how it is made of the candidates, in units of 2^−FRACTION_BITS. */
interface Vector {
  /** Its binary digits in two's complement, lowest first. The last stands for all above it. */
  digits: Signature[];
  weights: Map<Literal, bigint>;
}

export class WeightFinder {
  private readonly basis: Vector[] = [];
  /** A row is the lowest digit of a sum of vectors, and then the set of those vectors. */
  private readonly echelon: { row: Int32Array; pivot: number }[] = [];
  private readonly words: number;
  private taken = 0;

  /** A candidate is used only where those before it do not suffice. */
  constructor(
    private readonly samples: Samples,
    private readonly candidates: readonly Literal[],
  ) {
    this.words = samples.signatures.words;
    this.add(TRUE);
  }

  /** For as many of the value's low bits as can be. */
  sumFor(bits: readonly Signature[]): WeightedSum {
    const coefficients = new Map<number, bigint>();
    const zero = new Int32Array(this.words);
    let rest: Signature[] = [zero];
    let width = 0;
    for (const bit of bits) {
      rest = plus(rest, [bit, zero], false);
      const members = this.solve(rest[0]);
      if (members === undefined) break;
      // A second binary digit most likely begins the endless ones of a negative weight, so it counts as −1.
      const negative = members.filter((index) => coefficients.has(index));
      rest = negative.reduce((sum, index) => plus(sum, this.basis[index].digits, false), rest);
      rest = this.halved(
        rest,
        members.filter((index) => !coefficients.has(index)),
      );
      for (const index of members)
        coefficients.set(index, coefficients.has(index) ? coefficients.get(index)! - pow2(width) : pow2(width));
      width++;
    }
    const weights = new Map<Literal, bigint>();
    for (const [index, coefficient] of coefficients)
      addWeights(weights, this.basis[index].weights, balanced(coefficient, pow2(width)));
    const unused = Math.min(FRACTION_BITS, ...[...weights.values()].map(trailingZeros));
    const shift = FRACTION_BITS - unused;
    const scaled = [...weights].map(
      ([bit, weight]) => [bit, balanced(weight >> BigInt(unused), pow2(width + shift))] as const,
    );
    return { weights: new Map(scaled.filter(([, weight]) => weight !== 0n)), shift, width: width + shift };
  }

  /** The vectors whose sum has this lowest digit. With half as many vectors as lanes, one might be found by chance. */
  private solve(digit: Signature): number[] | undefined {
    const row = this.reduced(digit);
    while (this.pivotOf(row) >= 0) {
      const from = this.echelon.length;
      if (this.taken === this.candidates.length || 2 * from >= this.samples.lanes) return undefined;
      this.add(this.candidates[this.taken++]);
      this.reduce(row, from);
    }
    return this.membersOf(row);
  }

  /** A signal that is the xor of others differs from their sum by an even number, half of which is a new vector. */
  private add(literal: Literal): void {
    let digits = [this.samples.signatures.of(literal), new Int32Array(this.words)];
    const weights = new Map([[literal, pow2(FRACTION_BITS)]]);
    for (let halvings = 0; ; halvings++) {
      const row = this.reduced(digits[0]);
      const pivot = this.pivotOf(row);
      if (pivot >= 0) {
        row[this.words + (this.basis.length >> 5)] |= 1 << this.basis.length;
        this.echelon.push({ row, pivot });
        return void this.basis.push({ digits, weights });
      }
      const members = this.membersOf(row);
      if (halvings === MOST_HALVINGS || members.length > MOST_MEMBERS) return;
      for (const index of members) addWeights(weights, this.basis[index].weights, -1n);
      if ([...weights.values()].some((weight) => (weight & 1n) === 1n)) return;
      for (const [other, weight] of weights) weights.set(other, weight >> 1n);
      digits = this.halved(digits, members);
    }
  }

  private reduced(digit: Signature): Int32Array {
    const row = new Int32Array(this.words + (this.words >> 1) + 1);
    row.set(digit);
    this.reduce(row, 0);
    return row;
  }

  /** Clears the pivots of the echelon's rows from `from` on. */
  private reduce(row: Int32Array, from: number): void {
    const end = this.words + (this.basis.length >> 5) + 1;
    for (let i = from; i < this.echelon.length; i++) {
      const other = this.echelon[i];
      if ((row[other.pivot >> 5] >> other.pivot) & 1) for (let k = 0; k < end; k++) row[k] ^= other.row[k];
    }
  }

  /** A lane in which the row is 1, or −1. */
  private pivotOf(row: Int32Array): number {
    for (let k = 0; k < this.words; k++) if (row[k] !== 0) return 32 * k + 31 - Math.clz32(row[k]);
    return -1;
  }

  private membersOf(row: Int32Array): number[] {
    const members: number[] = [];
    for (let k = this.words; k < row.length; k++)
      for (let rest = row[k]; rest !== 0; rest &= rest - 1)
        members.push(32 * (k - this.words) + 31 - Math.clz32(rest & -rest));
    return members;
  }

  /** (value − Σ members) / 2 */
  private halved(value: Signature[], members: readonly number[]): Signature[] {
    const even = members.reduce((rest, index) => plus(rest, this.basis[index].digits, true), value);
    return even.length > 1 ? even.slice(1) : even;
  }
}

/** a + b or a − b, digit by digit in all lanes at once. */
function plus(a: readonly Signature[], b: readonly Signature[], subtracts: boolean): Signature[] {
  const invert = -Number(subtracts);
  const carry = new Int32Array(a[0].length).fill(invert);
  const sum = Array.from({ length: Math.max(a.length, b.length) + 1 }, (_, i) => {
    const [x, y] = [a[i] ?? a.at(-1), b[i] ?? b.at(-1)];
    const digit = new Int32Array(carry.length);
    for (let k = 0; k < digit.length; k++) {
      const differ = x[k] ^ y[k] ^ invert;
      digit[k] = differ ^ carry[k];
      carry[k] = (differ & carry[k]) | (~differ & x[k]);
    }
    return digit;
  });
  while (sum.length > 1 && sum.at(-1)!.every((word, k) => word === sum.at(-2)![k])) sum.pop();
  return sum;
}

function addWeights(weights: Map<Literal, bigint>, others: ReadonlyMap<Literal, bigint>, factor: bigint): void {
  for (const [literal, weight] of others) {
    const sum = (weights.get(literal) ?? 0n) + factor * weight;
    if (sum === 0n) weights.delete(literal);
    else weights.set(literal, sum);
  }
}
