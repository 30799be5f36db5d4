// Sums of products of gates with small coefficients, and the proof that one is 0 on every input.
import type { Budget } from '../../../base/budget.js';
import { anyBit, sumColumns } from '../../netlist/arithmetic.js';
import { conesUnder } from '../../netlist/local/cones.js';
import { TRUE, type Gate, type Literal, type Netlist } from '../../netlist/netlist.js';
import { tablesOver } from '../../netlist/local/truth-table.js';
import type { NetlistSolver } from '../../sat/netlist-solver.js';

/** The inputs of a (15,4) counter. */
const MOST_LEAVES = 15;

export type SmallSum = readonly { gates: readonly Gate[]; factor: number }[];

/** The sum is nearer to 0 than 2^width, so it is 0 if it is so mod 2^width. */
export function widthOf(sum: SmallSum): number {
  return 32 - Math.clz32(sum.reduce((bound, { factor }) => bound + Math.abs(factor), 0));
}

/** The low bits of the sum on many rows at once, from the words that hold each gate's values. */
export function bitsOf(
  sum: SmallSum,
  width: number,
  words: number,
  valuesOf: (gate: Gate) => ArrayLike<number>,
): Int32Array<ArrayBuffer>[] {
  const total = Array.from({ length: width }, () => new Int32Array(words));
  for (const { gates, factor } of sum) {
    const values = gates.map(valuesOf);
    for (let k = 0; k < words; k++) {
      let product = -1;
      for (let i = 0; i < values.length; i++) product &= values[i][k];
      for (let i = 0, carry = 0; i < width; i++) {
        const addend = product & -((factor >> i) & 1);
        const differ = total[i][k] ^ addend;
        total[i][k] = differ ^ carry;
        carry = (addend & ~differ) | (differ & carry);
      }
    }
  }
  return total;
}

/** Mod 2^width, by the truth tables over a cut below all its gates. */
export function isZeroByTable(netlist: Netlist, sum: SmallSum, width: number, budget: Budget): boolean {
  const roots = [...new Set(sum.flatMap(({ gates }) => gates))];
  return [...conesUnder(netlist, roots, MOST_LEAVES)].some((cone) => {
    const tables = tablesOver(
      netlist,
      cone,
      roots.map((gate) => 2 * gate),
    );
    budget.spend(1 + ((tables[0].length * sum.length) >> 4));
    const bits = bitsOf(sum, width, tables[0].length, (gate) => tables[roots.indexOf(gate)]);
    return bits.every((bit) => bit.every((word) => word === 0));
  });
}

/** Mod 2^width: the sum is built from full adders, and none of its bits can be set. */
export function isZeroBySat(
  netlist: Netlist,
  sum: SmallSum,
  width: number,
  solver: NetlistSolver,
  conflicts: number,
): boolean {
  const columns = Array.from({ length: width }, (): Literal[] => []);
  const add = (literal: Literal, factor: number): void =>
    columns.forEach((column, i) => (factor >> i) & 1 && column.push(literal));
  let constant = 0;
  for (const { gates, factor } of sum) {
    const product = gates.reduce((all, gate) => netlist.and(all, 2 * gate), TRUE);
    // −k·p = k·¬p − k
    add(product ^ Number(factor < 0), Math.abs(factor));
    constant += Math.min(0, factor);
  }
  add(TRUE, constant);
  return solver.solve([anyBit(netlist, sumColumns(netlist, columns))], conflicts) === 'unsat';
}
