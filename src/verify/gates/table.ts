// A truth table: every value of a few leaves, and what the gates above them then are.
import type { Budget } from '../../base/budget.js';
import { mask } from '../../base/math/bits.js';
import { demand } from '../step.js';
import { FALSE, type Gate, type Gates, type Literal } from './gates.js';

export const MOST_LEAVES = 16;

/**
 * A column has one bit for each row. Whatever values the free gates have, the leaves have those of some possible row,
 * so what holds in all possible rows holds always.
 */
export class Table {
  readonly rows: number;
  /** The rows in which all gates that are proved equal are equal. */
  possible: bigint;
  private readonly ones: bigint;
  private readonly columns = new Map<Gate, bigint>([[0, 0n]]);

  constructor(gates: Gates, leaves: readonly Gate[], roots: readonly Literal[], budget: Budget) {
    // Leaves that are proved equal are one variable.
    const variables = new Set(leaves.map((leaf) => gates.leaderOf(gates.literal(2 * leaf)) >> 1));
    variables.delete(FALSE);
    demand(variables.size <= MOST_LEAVES, 'the table has too many leaves');
    this.rows = 2 ** variables.size;
    this.possible = this.ones = mask(this.rows);
    const byLeader = new Map<Gate, bigint>([[0, 0n]]);
    [...variables].forEach((variable, place) => byLeader.set(variable, columnOf(place, this.rows)));
    for (const leaf of leaves) this.columns.set(leaf, this.read(byLeader, gates.leaderOf(2 * leaf)));

    for (const gate of gates.between(roots, leaves)) {
      budget.spend(1 + (this.rows >> 9));
      const [a, b] = [this.of(gates.first[gate]), this.of(gates.second[gate])];
      this.columns.set(gate, gates.kinds[gate] === 'and' ? a & b : a ^ b);
      const leader = gates.leaderOf(2 * gate);
      const column = this.of(2 * gate + (leader & 1));
      if (byLeader.has(leader >> 1)) this.possible &= ~(column ^ byLeader.get(leader >> 1)!);
      else byLeader.set(leader >> 1, column);
    }
  }

  of(literal: Literal): bigint {
    return this.read(this.columns, literal);
  }

  areEqual(a: Literal, b: Literal): boolean {
    return ((this.of(a) ^ this.of(b)) & this.possible) === 0n;
  }

  /** Whether Σ coefficient·Π gates is 0 mod 2^width in every possible row. All rows are added at once, a bit at a time. */
  isZero(summands: readonly { gates: readonly Gate[]; coefficient: bigint }[], width: number): boolean {
    const total = new Array<bigint>(width).fill(0n);
    for (const { gates, coefficient } of summands) {
      const product = gates.reduce((rows, gate) => rows & this.of(2 * gate), this.possible);
      for (let i = 0, carry = 0n; i < width; i++) {
        const addend = (coefficient >> BigInt(i)) & 1n ? product : 0n;
        const differ = total[i] ^ addend;
        [total[i], carry] = [differ ^ carry, (total[i] & addend) | (differ & carry)];
      }
    }
    return total.every((bit) => bit === 0n);
  }

  private read(columns: ReadonlyMap<Gate, bigint>, literal: Literal): bigint {
    const column = columns.get(literal >> 1)!;
    return literal & 1 ? column ^ this.ones : column;
  }
}

/** The rows whose number has a 1 in this place. */
function columnOf(place: number, rows: number): bigint {
  const run = 2 ** place;
  let column = mask(run) << BigInt(run);
  for (let length = 2 * run; length < rows; length *= 2) column |= column << BigInt(length);
  return column;
}
