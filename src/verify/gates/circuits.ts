// The textbook circuit of each operator.
import { Op } from '../../graph/operator.js';
import type { Term } from '../terms.js';
import { FALSE, TRUE, type Builder, type Literal, type Word } from './gates.js';

export class Circuits {
  constructor(private readonly gates: Builder) {}

  /** The bits of a term that is no input, from the bits of its operands. */
  of({ op, width, low, value }: Pick<Term, 'op' | 'width' | 'low' | 'value'>, operands: readonly Word[]): Word {
    const { gates } = this;
    const [a, b, c] = operands;
    switch (op) {
      case Op.Input:
        throw new Error('an input has no circuit');
      case Op.Const:
        return bitsOf(value, width);
      case Op.Not:
        return inverted(a);
      case Op.And:
        return a.map((bit, i) => gates.and(bit, b[i]));
      case Op.Or:
        return a.map((bit, i) => this.or(bit, b[i]));
      case Op.Xor:
        return a.map((bit, i) => gates.xor(bit, b[i]));
      case Op.Add:
        return this.add(a, b, FALSE).slice(0, width);
      case Op.Sub:
        return this.subtract(a, b).slice(0, width);
      case Op.Mul:
        return this.multiply(a, b);
      case Op.Div:
        return this.divide(a, b).quotient;
      case Op.Rem:
        return this.divide(a, b).remainder;
      case Op.Shl:
        return this.shift(a, b, -1);
      case Op.Shr:
        return this.shift(a, b, 1);
      case Op.Eq:
        return [this.any(a.map((bit, i) => gates.xor(bit, b[i]))) ^ 1];
      case Op.Less:
        return [this.subtract(a, b)[a.length] ^ 1];
      case Op.Mux:
        return b.map((bit, i) => this.mux(a[0], bit, c[i]));
      case Op.Slice:
        return a.slice(low, low + width);
      case Op.Concat:
        return operands.flat();
      case Op.Repeat:
        return new Array<Literal>(width).fill(a[0]);
    }
  }

  /** Σ 2^i·(the bits of column i), mod 2^(the number of columns). Each adder keeps that sum: x + y + z = sum + 2·carry. */
  sum(columns: readonly Word[]): Word {
    let carries: Literal[] = [];
    return columns.map((column) => {
      const queue = [...column, ...carries].filter((bit) => bit !== FALSE);
      carries = [];
      for (let next = 0; next + 1 < queue.length;) {
        const inputs = queue.slice(next, next + 3);
        const { sum, carry } = this.fullAdder(inputs[0], inputs[1], inputs[2] ?? FALSE);
        next += inputs.length;
        queue.push(sum);
        carries.push(carry);
      }
      return queue.at(-1) ?? FALSE;
    });
  }

  /** Σ coefficient·bit mod 2^width. A negative coefficient counts by −k·x = k·¬x − k. */
  weightedSum(summands: readonly { bit: Literal; coefficient: bigint }[], width: number): Word {
    const columns = Array.from({ length: width }, (): Literal[] => []);
    const place = (bit: Literal, weight: bigint): void =>
      bitsOf(weight, width).forEach((isSet, i) => isSet === TRUE && columns[i].push(bit));
    let offset = 0n;
    for (const { bit, coefficient } of summands) {
      if (coefficient < 0n) offset += coefficient;
      if (coefficient < 0n) place(bit ^ 1, -coefficient);
      else place(bit, coefficient);
    }
    place(TRUE, offset);
    return this.sum(columns);
  }

  /** Long division. Each row brings down the next bit of a, and takes b away if it fits. */
  divisionRows(a: Word, b: Word): { shifted: Word; fits: Literal; remainder: Word }[] {
    // A remainder is below the divisor, so it has no more bits than a divisor that is plainly not 0.
    const longest = this.any(b) === TRUE ? b.findLastIndex((bit) => bit !== FALSE) + 1 : a.length;
    let remainder: Word = [];
    return a.toReversed().map((next) => {
      const shifted = [next, ...remainder];
      const difference = this.subtract(shifted, b);
      const fits = this.gates.and(difference[shifted.length], this.any(b.slice(shifted.length)) ^ 1);
      remainder = shifted.slice(0, longest).map((bit, k) => this.mux(fits, difference[k], bit));
      return { shifted, fits, remainder };
    });
  }

  private or(a: Literal, b: Literal): Literal {
    return this.gates.and(a ^ 1, b ^ 1) ^ 1;
  }

  private any(bits: Word): Literal {
    return bits.reduce((some, bit) => this.or(some, bit), FALSE);
  }

  private mux(select: Literal, ifOne: Literal, ifZero: Literal): Literal {
    return ifOne === ifZero ? ifOne : this.or(this.gates.and(select, ifOne), this.gates.and(select ^ 1, ifZero));
  }

  /** The operands are sorted, so that their order does not change the gates. Of two equal ones, either is the majority. */
  private fullAdder(x: Literal, y: Literal, z: Literal): { sum: Literal; carry: Literal } {
    const { gates } = this;
    const [a, b, c] = [x, y, z].sort((p, q) => p - q);
    if (a <= TRUE) return { sum: gates.xor(b, c) ^ a, carry: a === TRUE ? this.or(b, c) : gates.and(b, c) };
    if (a >> 1 === b >> 1) return a === b ? { sum: c, carry: a } : { sum: c ^ 1, carry: c };
    if (b >> 1 === c >> 1) return b === c ? { sum: a, carry: b } : { sum: a ^ 1, carry: a };
    const differ = gates.xor(a, b);
    return { sum: gates.xor(differ, c), carry: this.or(gates.and(a, b), gates.and(differ, c)) };
  }

  /** With the carry out as one more bit. */
  private add(a: Word, b: Word, carryIn: Literal): Word {
    let carry = carryIn;
    const sums = a.map((bit, i) => {
      const adder = this.fullAdder(bit, b[i], carry);
      carry = adder.carry;
      return adder.sum;
    });
    return [...sums, carry];
  }

  /** a + ¬b + 1, whose carry out says that a ≥ b. */
  private subtract(a: Word, b: Word): Word {
    return this.add(a, inverted(b), TRUE);
  }

  private multiply(a: Word, b: Word): Word {
    return this.sum(a.map((_, column) => a.slice(0, column + 1).map((bit, i) => this.gates.and(bit, b[column - i]))));
  }

  /** For b = 0 every row fits and takes nothing away, so the remainder is a. The quotient is set to 0. */
  private divide(a: Word, b: Word): { quotient: Word; remainder: Word } {
    const rows = this.divisionRows(a, b).reverse();
    const isNonZero = this.any(b);
    const quotient = rows.map(({ fits }) => this.gates.and(fits, isNonZero));
    return { quotient, remainder: a.map((_, k) => rows[0].remainder[k] ?? FALSE) };
  }

  /** Bit k of the amount moves the word by 2^k. Any bit that is worth the width or more leaves 0. */
  private shift(a: Word, amount: Word, direction: 1 | -1): Word {
    const stages = 32 - Math.clz32(a.length - 1);
    const isSmall = this.any(amount.slice(stages)) ^ 1;
    let word = a;
    amount.slice(0, stages).forEach((select, stage) => {
      const before = word;
      word = before.map((bit, i) => this.mux(select, before[i + direction * 2 ** stage] ?? FALSE, bit));
    });
    return word.map((bit) => this.gates.and(bit, isSmall));
  }
}

function inverted(word: Word): Word {
  return word.map((bit) => bit ^ 1);
}

function bitsOf(value: bigint, width: number): Word {
  return [...BigInt.asUintN(width, value).toString(2).padStart(width, '0')].reverse().map(Number);
}
