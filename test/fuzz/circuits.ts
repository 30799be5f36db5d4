// Adders and multipliers, gate by gate. Words are lists of bits, least significant first.
import type { Random } from '../../src/base/math/random.js';
import { and, bitsOf, cat, FALSE, mux, not, or, TRUE, xor, type Term } from './term.js';

export type Adder = (a: Term[], b: Term[]) => Term[];
type Columns = Term[][];

const majority = (a: Term, b: Term, c: Term): Term => or(and(a, b), and(c, xor(a, b)));

export function ripple(a: Term[], b: Term[], carryIn = FALSE): Term[] {
  let carry = carryIn;
  return a.map((x, i) => {
    const sum = xor(xor(x, b[i]), carry);
    carry = majority(x, b[i], carry);
    return sum;
  });
}

/** `partner` names the position whose group position i takes in at this distance, if any. */
function prefixAdder(partner: (i: number, distance: number) => number): Adder {
  return (a, b) => {
    const differ = a.map((x, i) => xor(x, b[i]));
    let groups = a.map((x, i) => ({ generate: and(x, b[i]), propagate: differ[i] }));
    for (let distance = 1; distance < a.length; distance *= 2) {
      groups = groups.map(({ generate, propagate }, i, all) => {
        const below = all[partner(i, distance)];
        return below
          ? { generate: or(generate, and(propagate, below.generate)), propagate: and(propagate, below.propagate) }
          : { generate, propagate };
      });
    }
    return differ.map((x, i) => xor(x, groups[i - 1]?.generate ?? FALSE));
  };
}

export const koggeStone = prefixAdder((i, distance) => i - distance);
export const sklansky = prefixAdder((i, distance) => (i & distance ? (i & -distance) - 1 : -1));

export const carrySelect: Adder = (a, b) => {
  const middle = a.length >> 1;
  const low = ripple([...a.slice(0, middle), FALSE], [...b.slice(0, middle), FALSE]);
  const [without, withCarry] = [FALSE, TRUE].map((carry) => ripple(a.slice(middle), b.slice(middle), carry));
  return [...low.slice(0, middle), ...without.map((x, i) => mux(low[middle], withCarry[i], x))];
};

export const randomAdder = (random: Random): Adder =>
  random.pick([(a, b) => ripple(a, b), koggeStone, sklansky, carrySelect]);

function extended(bits: Term[], width: number, signed: boolean): Term[] {
  return Array.from({ length: width }, (_, i) => bits[i] ?? (signed ? bits.at(-1)! : FALSE));
}

class Dots {
  readonly columns: Columns;
  private offset = 0;

  constructor(width: number) {
    this.columns = Array.from({ length: width }, () => []);
  }

  /** −x = ¬x − 1 */
  put(column: number, x: Term, isNegative = false): void {
    this.columns[column]?.push(isNegative ? not(x) : x);
    if (isNegative) this.offset -= 2 ** column;
  }

  withOffset(): Columns {
    return this.columns.map((column, i) => ((this.offset >> i) & 1 ? [...column, TRUE] : column));
  }
}

/** Baugh-Wooley if signed. */
export function plainProducts(a: Term[], b: Term[], width: number, signed: boolean): Columns {
  const dots = new Dots(width);
  a.forEach((x, i) =>
    b.forEach((y, j) => dots.put(i + j, and(x, y), signed && (i === a.length - 1) !== (j === b.length - 1))),
  );
  return dots.withOffset();
}

/**
 * Booth's recoding of `step` bits at a time. Radix 8 and 16 need inner adders for the odd multiples.
 * A row is an and-or of magnitudes that is then inverted, or `byPriority` a chain of muxes over the signed multiples.
 */
export function boothProducts(
  a: Term[],
  b: Term[],
  width: number,
  signed: boolean,
  step: 2 | 3 | 4,
  adder: Adder,
  byPriority = false,
): Columns {
  const dots = new Dots(width);
  const length = a.length + step - Number(signed);
  const one = extended(a, length, signed);
  const doubled = (word: Term[]): Term[] => [FALSE, ...word.slice(0, -1)];
  const multiples = [one];
  for (let k = 2; k <= 2 ** (step - 1); k++) {
    if (k === 7) multiples.push(ripple(doubled(multiples[3]), one.map(not), TRUE));
    else multiples.push(k % 2 === 0 ? doubled(multiples[k / 2 - 1]) : adder(one, multiples[k - 2]));
  }
  const digits = [FALSE, ...extended(b, b.length + step, signed)];
  for (let low = 0; low < b.length + Number(!signed); low += step) {
    const negative = digits[low + step];
    const [x, ...upper] = digits.slice(low, low + step).map((own) => xor(own, negative));
    const upperIs = (value: number): Term =>
      value >> upper.length ? FALSE : upper.map((own, i) => ((value >> i) & 1 ? own : not(own))).reduce(and);
    const selects = multiples.map((_, k) => mux(x, upperIs(k), upperIs(k + 1)));
    const signedSelects = [not(negative), negative].map((sign) => selects.map((select) => and(select, sign)));
    for (let i = 0; i < length; i++) {
      const chain = (rest: Term, inverted: number): Term =>
        signedSelects[inverted].reduce(
          (other, select, k) => mux(select, inverted ? not(multiples[k][i]) : multiples[k][i], other),
          rest,
        );
      const product = byPriority
        ? chain(chain(FALSE, 1), 0)
        : xor(selects.map((select, k) => and(select, multiples[k][i])).reduce(or), negative);
      dots.put(low + i, product, i === length - 1);
    }
    dots.put(low, byPriority ? signedSelects[1].reduce(or) : negative);
  }
  return dots.withOffset();
}

/** Down to two rows. An array takes the newest bits of a column first, and a tree the oldest. */
export function compress(columns: Columns, style: 'array' | 'tree' | '4:2'): [Term[], Term[]] {
  let carries: Term[] = [];
  const rows = columns.map((column) => {
    const queue = [...column, ...carries];
    const take = (count: number): Term[] => queue.splice(style === 'array' ? -count : 0, count);
    carries = [];
    while (queue.length > 2) {
      if (style === '4:2' && queue.length >= 5) {
        const [a, b, c, d, carryIn] = take(5);
        const parity = xor(xor(a, b), xor(c, d));
        queue.push(xor(parity, carryIn));
        carries.push(mux(xor(a, b), c, a), mux(parity, carryIn, d));
      } else {
        const [a, b, c = FALSE] = take(queue.length === 3 ? 2 : 3);
        queue.push(xor(xor(a, b), c));
        carries.push(majority(a, b, c));
      }
    }
    return queue;
  });
  return [rows.map((row) => row[0] ?? FALSE), rows.map((row) => row[1] ?? FALSE)];
}

/** a·b + addend, in a random architecture. */
export function randomProduct(random: Random, a: Term, b: Term, width: number, signed: boolean, addend?: Term): Term {
  const step = random.pick([1, 1, 1, 2, 2, 3, 3, 4] as const);
  const columns =
    step === 1
      ? plainProducts(bitsOf(a), bitsOf(b), width, signed)
      : boothProducts(bitsOf(a), bitsOf(b), width, signed, step, randomAdder(random), random.below(3) === 0);
  if (addend !== undefined) bitsOf(addend).forEach((x, i) => columns[i]?.push(x));
  const style = random.pick(['array', 'tree', '4:2'] as const);
  // A product that cannot overflow has no carry out of its last column, so an or will do for the last sum.
  if (step === 1 && !signed && addend === undefined && width === a.width + b.width && random.below(2) === 0) {
    const [x, y] = compress(columns, style);
    const low = randomAdder(random)([...x.slice(0, -1), FALSE], [...y.slice(0, -1), FALSE]);
    return cat(...low.slice(0, -1), [low.at(-1)!, x.at(-1)!, y.at(-1)!].reduce(or));
  }
  return cat(...randomAdder(random)(...compress(columns, style)));
}
