// The textbook recurrence, as nodes. It is the same for every design; only the choice of the digits differs.
//
// Division keeps A = Q·D·2^k + W, and a square root A = (Q·2^k)² + W, where k is the position of the last digit. A row
// appends a digit δ of m bits, Q′ = 2^m·Q + δ, and takes from W what keeps the equation. So the equation holds after
// every row, whatever the digits, if no word overflows. If in the end 0 ≤ W < D·2^k, or 0 ≤ W < (2Q + 1)·4^k, then Q is
// the quotient or the root, since only one Q leaves such a remainder.
import { bitLength } from '../../../base/math/bits.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { abs, max } from '../../algebra/polynomial/interval.js';

/** ⌊dividend / divisor⌋, or without a divisor ⌊√dividend⌋. Both are unsigned. */
export interface Operation {
  dividend: Node;
  divisor?: Node;
}

export interface State {
  position: number;
  /** W without its bits below the position, which are still those of A. Signed. */
  remainder: Node;
  /** Q, less 1 while W is negative. That is the true result down to the position, so a row only appends bits to it. */
  result: Node;
}

export interface Row extends State {
  /** One-bit nodes that must be true for the equation to hold: the remainder fits, and the result follows the digit. */
  isExact: Node;
  followsDigit: Node;
  /** −D ≤ W < D, where for a root D is 2·result + 1. */
  isBounded: Node;
  /** The inner words of the row's adder, which a design is likely to compute too: the sum, the half sums, the carries. */
  inner: Node[];
  /** For a row that restores the remainder, the state before that. */
  unrestored?: State;
}

/** The first case whose condition holds gives the digit. The last needs none. */
export interface DigitCase {
  when: Node;
  digit: bigint;
}

/** How many bits of A each bit of the result uses up. */
export function degreeOf({ divisor }: Operation): number {
  return divisor === undefined ? 2 : 1;
}

export class Recurrence {
  readonly degree: number;

  constructor(
    readonly graph: Graph,
    readonly operation: Operation,
  ) {
    this.degree = degreeOf(operation);
  }

  /** Q = 0 and W = A. */
  start(position: number): Row {
    const { graph } = this;
    const result = graph.zero(1);
    const width = this.widthFor(result);
    const low = this.degree * position;
    const above = this.dividendBits(low, Math.max(width, graph.width(this.operation.dividend) - low) + 1);
    const remainder = graph.resize(graph.slice(above, 0, width - 1), width);
    return this.bounded({
      position,
      remainder,
      result,
      isExact: this.fits(remainder, above),
      followsDigit: graph.ones(1),
      inner: [],
    });
  }

  /** A row of non-restoring division: δ is −1 if W is negative, and else 1. A root adds 4Q − 1 or subtracts 4Q + 1. */
  bySign(state: State): Row {
    const { graph } = this;
    const isNegative = graph.topBit(state.remainder);
    const shifted = this.shiftedIn(state, 1, 1);
    const width = graph.width(shifted);
    const magnitude = this.operation.divisor ?? graph.concat([graph.ones(1), isNegative, state.result]);
    const subtracts = graph.not(isNegative);
    const addend = graph.xor(graph.resize(magnitude, width), graph.repeat(subtracts, width));
    const withCarry = graph.add(graph.concat([subtracts, shifted]), graph.concat([subtracts, addend]));
    const sum = graph.slice(withCarry, 1, width);
    const halfSum = graph.xor(shifted, addend);
    const remainder = graph.slice(sum, 0, this.widthFor(graph.concat([subtracts, state.result])));
    return this.bounded({
      position: state.position - 1,
      remainder,
      // 2Q + δ = 2·result + 1 for both digits.
      result: graph.concat([graph.not(graph.topBit(remainder)), state.result]),
      isExact: this.fits(remainder, sum),
      followsDigit: graph.ones(1),
      inner: [sum, halfSum, graph.xor(halfSum, sum)],
    });
  }

  /** Restores a negative remainder: δ is −1 and has no bits. */
  corrected(state: State): Row {
    const { graph } = this;
    const width = graph.width(state.remainder) + 1;
    const addend = graph.and(
      graph.resize(this.stepOf(state), width),
      graph.repeat(graph.topBit(state.remainder), width),
    );
    return this.restored(state, graph.add(graph.resize(state.remainder, width, true), addend));
  }

  /** A row of non-restoring division, and then a correction. Where W is plainly not negative, that only takes the row back. */
  restoring(state: State): Row {
    const { graph } = this;
    const trial = this.bySign(state);
    const [difference] = trial.inner;
    const row = graph.isZero(graph.topBit(state.remainder))
      ? this.restored(trial, graph.mux(graph.topBit(trial.remainder), this.shiftedIn(state, 1, 1), difference))
      : this.corrected(trial);
    return { ...row, isExact: graph.and(trial.isExact, row.isExact), inner: trial.inner };
  }

  /** A row with a digit of `bits` bits that is chosen in any way. A root subtracts δ·(2·2^m·Q + δ). */
  byDigit(state: State, bits: number, cases: readonly DigitCase[]): Row {
    const { graph } = this;
    const digitBits = bitLength(cases.map(({ digit }) => abs(digit)).reduce(max));
    const shifted = this.shiftedIn(state, bits, 2 * digitBits + 2);
    const width = graph.width(shifted);
    const doubled = graph.concat([graph.zero(bits + 1), this.estimateOf(state)]);
    const subtrahend = (digit: bigint): Node => {
      const factor = this.operation.divisor ?? graph.add(graph.resize(doubled, width), graph.constant(digit, width));
      const multiple = graph.mul(graph.resize(factor, width), graph.constant(abs(digit), width));
      return digit < 0n ? graph.sub(graph.zero(width), multiple) : multiple;
    };
    const difference = graph.sub(shifted, this.byCases(cases, subtrahend));
    const remainder = graph.slice(difference, 0, this.widthFor(graph.concat([graph.zero(bits), state.result])));

    // The new bits of the result are δ + 2^m·[W < 0] − [W′ < 0].
    const narrow = Math.max(bits, digitBits) + 3;
    const borrowed = graph.resize(graph.concat([graph.zero(bits), graph.topBit(state.remainder)]), narrow);
    const digit = this.byCases(cases, (value) => graph.constant(value, narrow));
    const appended = graph.sub(graph.add(digit, borrowed), graph.resize(graph.topBit(remainder), narrow));
    return this.bounded({
      position: state.position - bits,
      remainder,
      result: graph.concat([graph.slice(appended, 0, bits), state.result]),
      isExact: this.fits(remainder, difference),
      followsDigit: graph.eq(graph.slice(appended, bits, narrow - bits), graph.zero(narrow - bits)),
      inner: [],
    });
  }

  /** The state of restoring division with this result and remainder, which are unsigned. */
  stateOf(position: number, result: Node, remainder: Node): State {
    const { graph } = this;
    const widened = graph.resize(result, graph.width(result) + 1);
    const width = this.widthFor(widened);
    return { position, result: widened, remainder: graph.resize(graph.resize(remainder, width - 1), width) };
  }

  /** Q itself. */
  estimateOf({ result, remainder }: State): Node {
    const { graph } = this;
    return graph.add(result, graph.resize(graph.topBit(remainder), graph.width(result)));
  }

  /** What W loses when the result grows by 1: D, or 2·result + 1. */
  stepOf({ result }: State): Node {
    return this.operation.divisor ?? this.graph.concat([this.graph.ones(1), result]);
  }

  /** All of W, signed, and how many of its bits lie below `remainder`. */
  wholeRemainder({ position, remainder }: State): { value: Node; low: number } {
    const low = Math.max(0, this.degree * position);
    return { value: low === 0 ? remainder : this.graph.concat([this.dividendBits(0, low), remainder]), low };
  }

  /** The remainder has 0 for its sign, so it fits only if it is not negative. */
  private restored(unrestored: State, value: Node): Row {
    const { graph } = this;
    const { position, result } = unrestored;
    const width = graph.width(unrestored.remainder);
    const remainder = graph.resize(graph.slice(value, 0, width - 1), width);
    const isExact = this.fits(remainder, value);
    return this.bounded({ position, remainder, result, isExact, followsDigit: graph.ones(1), inner: [], unrestored });
  }

  private bounded(row: Omit<Row, 'isBounded'>): Row {
    const { graph } = this;
    const width = graph.width(row.remainder);
    // −D ≤ W exactly when ~W < D.
    const magnitude = graph.xor(row.remainder, graph.repeat(graph.topBit(row.remainder), width));
    return { ...row, isBounded: graph.less(magnitude, graph.resize(this.stepOf(row), width)) };
  }

  /** The result's top bit is 0, so that Q fits in it too. */
  private widthFor(result: Node): number {
    return this.graph.width(this.operation.divisor ?? result) + 1;
  }

  /** The remainder with the next bits of A below it, and with `room` more bits for its sign. */
  private shiftedIn({ position, remainder }: State, bits: number, room: number): Node {
    const { graph, degree } = this;
    const shifted = graph.concat([this.dividendBits(degree * (position - bits), degree * bits), remainder]);
    return graph.resize(shifted, graph.width(shifted) + room, true);
  }

  /** A has zeros on both sides, so `low` may be negative. */
  private dividendBits(low: number, width: number): Node {
    const { graph } = this;
    const { dividend } = this.operation;
    const padded = low < 0 ? graph.concat([graph.zero(-low), dividend]) : dividend;
    const from = Math.max(low, 0);
    return graph.slice(graph.resize(padded, from + width), from, width);
  }

  private fits(narrow: Node, wide: Node): Node {
    return this.graph.eq(this.graph.resize(narrow, this.graph.width(wide), true), wide);
  }

  private byCases(cases: readonly DigitCase[], valueOf: (digit: bigint) => Node): Node {
    const last = valueOf(cases.at(-1)!.digit);
    return cases.slice(0, -1).reduceRight((rest, { when, digit }) => this.graph.mux(when, valueOf(digit), rest), last);
  }
}
