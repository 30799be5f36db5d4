// The operation's true results on the samples.
import { bitLength } from '../../../base/math/bits.js';
import type { Circuit } from '../circuit.js';
import type { Samples } from './samples.js';

/** Q in each lane, down to a position. */
export interface Estimates {
  position: number;
  values: bigint[];
}

export class TrueValues {
  readonly degree: number;
  /** The least position above which every result is 0. */
  readonly top: number;
  private readonly dividends: bigint[];
  private readonly divisors?: bigint[];
  private readonly finest: bigint[];

  /** The results are known down to the position `lowest`, which is negative. */
  constructor(
    circuit: Circuit,
    samples: Samples,
    readonly lowest: number,
  ) {
    this.dividends = samples.valuesOf(circuit.dividend);
    this.divisors = circuit.divisor.length === 0 ? undefined : samples.valuesOf(circuit.divisor);
    this.degree = this.divisors === undefined ? 2 : 1;
    this.finest = this.dividends.map((a, lane) => resultOf(a << BigInt(-lowest * this.degree), this.divisors?.[lane]));
    this.top = bitLength(this.finest.reduce((all, result) => all | result)) + lowest;
  }

  /** The true result's next bits, less what Q has taken of them already. */
  ahead({ position, values }: Estimates, bits: number): number[] {
    const shift = BigInt(position - bits - this.lowest);
    return this.finest.map((result, lane) => Number((result >> shift) - (values[lane] << BigInt(bits))));
  }

  /** The whole of W, and the bits that it needs beside its sign. */
  remaindersOf({ position, values }: Estimates): { remainders: bigint[]; magnitude: number } {
    const [above, below] = [position, -position].map((places) => BigInt(this.degree * Math.max(0, places)));
    const remainders = values.map(
      (q, lane) => (this.dividends[lane] << below) - ((q * (this.divisors?.[lane] ?? q)) << above),
    );
    return { remainders, magnitude: bitLength(remainders.reduce((all, w) => all | (w < 0n ? ~w : w), 0n)) };
  }
}

/** ⌊a / b⌋, or without b ⌊√a⌋. */
export function resultOf(a: bigint, b: bigint | undefined): bigint {
  if (b !== undefined) return b === 0n ? 0n : a / b;
  let root = 1n << BigInt((bitLength(a) + 1) >> 1);
  while (root * root > a) root = (root + a / root) >> 1n;
  return root;
}
