// Textbook circuits over words of literals, least significant first. Every adder in them is a plain full adder.
import { FALSE, TRUE, type Literal, type Netlist } from './netlist.js';

export type Word = readonly Literal[];

export function invert(a: Word): Word {
  return a.map((bit) => bit ^ 1);
}

/** The sum of weighted bits mod 2^columns.length. Each column's carries ripple into the next. */
export function sumColumns(netlist: Netlist, columns: readonly Word[]): Word {
  let carries: Literal[] = [];
  return columns.map((column) => {
    const queue = [...column, ...carries].filter((bit) => bit !== FALSE);
    carries = [];
    for (let next = 0; next + 1 < queue.length;) {
      const taken = Math.min(3, queue.length - next);
      const { sum, carry } = netlist.fullAdder(queue[next], queue[next + 1], queue[next + 2] ?? FALSE);
      next += taken;
      queue.push(sum);
      carries.push(carry);
    }
    return queue.at(-1) ?? FALSE;
  });
}

/** a + b + carryIn, with the carry out as one more bit. */
export function addWords(netlist: Netlist, a: Word, b: Word, carryIn = FALSE): Word {
  let carry = carryIn;
  const sums = a.map((bit, i) => {
    const adder = netlist.fullAdder(bit, b[i], carry);
    carry = adder.carry;
    return adder.sum;
  });
  return [...sums, carry];
}

/** a − b, then a bit that is true if a ≥ b. */
export function subtractWords(netlist: Netlist, a: Word, b: Word): Word {
  return addWords(netlist, a, invert(b), TRUE);
}

export function multiplyWords(netlist: Netlist, a: Word, b: Word): Word {
  const columns = a.map((): Literal[] => []);
  let ones = 0n;
  for (const [i, x, isXNegative] of signedDigits(a)) {
    for (const [j, y, isYNegative] of signedDigits(b)) {
      if (i + j >= a.length) break;
      // −p = ¬p − 1
      const isNegative = isXNegative !== isYNegative;
      columns[i + j].push(netlist.and(x, y) ^ Number(isNegative));
      if (isNegative) ones -= 1n << BigInt(i + j);
    }
  }
  columns.forEach((column, i) => column.push(Number((ones >> BigInt(i)) & 1n)));
  return sumColumns(netlist, columns);
}

/** The non-zero bits by position. Copies of the top bit count once, with a negative weight. */
function signedDigits(a: Word): [position: number, bit: Literal, isNegative: boolean][] {
  let top = a.length - 1;
  while (top > 0 && a[top - 1] === a[top]) top--;
  return a.slice(0, top + 1).flatMap((bit, i) => (bit === FALSE ? [] : [[i, bit, i === top && top < a.length - 1]]));
}

/** Restoring division. For b = 0 the quotient is all ones and the remainder is a. */
export function divideWords(netlist: Netlist, a: Word, b: Word): { quotient: Word; remainder: Word } {
  const divisorBits = b.findLastIndex((bit) => bit !== FALSE) + 1;
  const isNonZero = b.includes(TRUE);
  const quotient = new Array<Literal>(a.length);
  let remainder: Word = [];
  for (let i = a.length - 1; i >= 0; i--) {
    const shifted = [a[i], ...remainder];
    const difference = subtractWords(netlist, shifted, b);
    const fits = (quotient[i] = netlist.and(difference[shifted.length], anyBit(netlist, b.slice(shifted.length)) ^ 1));
    remainder = shifted.map((bit, k) => netlist.mux(fits, difference[k], bit));
    // A remainder is below a divisor that is not 0. Otherwise it holds the bits of a, which are put back below.
    if (remainder.length > divisorBits) remainder = remainder.slice(0, divisorBits);
  }
  const isZero = isNonZero ? FALSE : anyBit(netlist, b) ^ 1;
  return { quotient, remainder: a.map((bit, k) => remainder[k] ?? netlist.and(isZero, bit)) };
}

export function anyBit(netlist: Netlist, a: Word): Literal {
  return a.reduce((any, bit) => netlist.or(any, bit), FALSE);
}

export function shiftWord(netlist: Netlist, a: Word, amount: Word, direction: 'left' | 'right'): Word {
  const stages = Math.ceil(Math.log2(a.length));
  const inRange = anyBit(netlist, amount.slice(stages)) ^ 1;
  const shifted = amount.slice(0, stages).reduce((word: Word, select, stage) => {
    const distance = direction === 'left' ? -(2 ** stage) : 2 ** stage;
    return word.map((bit, i) => netlist.mux(select, word[i + distance] ?? FALSE, bit));
  }, a);
  return shifted.map((bit) => netlist.and(bit, inRange));
}
