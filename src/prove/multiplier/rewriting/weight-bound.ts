// An adder tree keeps the weighted sum of its bits. So a carry is never set if the bits below it are together too light.
import type { Budget } from '../../../base/budget.js';
import { Heap } from '../../../base/heap.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Cell, Cover } from '../adder-recovery/cells.js';

/** Weights are halved at each carry, and stay exact for this many columns. */
const UNIT = 1n << 2100n;

/** With these leaves inverted: the tables of their sum bit and of their carry. */
function adderTables(size: number, inverted: number): [sum: number, carry: number] {
  let [sum, carry] = [0, 0];
  for (let row = 0; row < 8; row++) {
    const count = [0, 1, 2].filter((place) => place < size && ((row ^ inverted) >> place) & 1).length;
    sum |= (count & 1) << row;
    carry |= (count >> 1) << row;
  }
  return [sum, carry];
}

const ADDERS = [2, 3].map((size) => Array.from({ length: 1 << size }, (_, inverted) => adderTables(size, inverted)));

/**
 * Whether a + b ≤ 1 follows from the linear equations of the adders under the two literals.
 * `rowsSeen` gives the rows of a cell's table that simulation reached; it only guides the choice of an equation.
 */
export function areExclusiveByWeight(
  cover: Cover,
  a: Literal,
  b: Literal,
  rowsSeen: (cell: Cell) => number,
  budget: Budget,
): boolean {
  // a + b ≤ (bound + Σ weight·gate) / UNIT
  let bound = 0n;
  const weights = new Map<Gate, bigint>();
  const queue = new Heap();
  const add = (literal: Literal, weight: bigint): void => {
    if (literal & 1) bound += weight;
    weights.set(literal >> 1, (weights.get(literal >> 1) ?? 0n) + (literal & 1 ? -weight : weight));
  };
  const weightOf = (literal?: Literal): bigint =>
    literal === undefined ? 0n : (weights.get(literal >> 1) ?? 0n) * (literal & 1 ? -1n : 1n);
  const follow = (literal: Literal, weight: bigint): void => {
    add(literal, weight);
    const cell = cover.cells[cover.cellOf[literal >> 1]];
    if (cell === undefined) return;
    queue.score(cell.index, cell.leaves.at(-1)!);
    queue.push(cell.index);
  };
  follow(a, UNIT);
  follow(b, UNIT);
  while (queue.size > 0) {
    budget.spend(8);
    const cell = cover.cells[queue.pop()];
    // 0 ≤ λ·(Σ inputs − sum − 2·carry) for λ ≥ 0: it is 0, and an output that does not exist only adds to it.
    for (const { inputs, sum, carry } of asAdders(cell, rowsSeen)) {
      const lambda = weightOf(carry) > 2n * weightOf(sum) ? weightOf(carry) / 2n : weightOf(sum);
      if (lambda <= 0n || weightOf(carry) < 0n) continue;
      if (sum !== undefined) add(sum, -lambda);
      if (carry !== undefined) add(carry, -2n * lambda);
      for (const input of inputs) follow(input, lambda);
      break;
    }
  }
  for (const weight of weights.values()) if (weight > 0n) bound += weight;
  return bound < 2n * UNIT;
}

/** The ways to read the cell as an adder, or as one whose carry was dropped. */
function asAdders(
  cell: Cell,
  rowsSeen: (cell: Cell) => number,
): { inputs: Literal[]; sum?: Literal; carry?: Literal }[] {
  const outputFor = (table: number): Literal | undefined => {
    const place = cell.tables.findIndex((own) => own === table || own === (table ^ 0xff));
    return place < 0 ? undefined : 2 * cell.outputs[place] + Number(cell.tables[place] !== table);
  };
  const readings = ADDERS[cell.leaves.length - 2].map(([sum, carry], inverted) => ({
    inputs: cell.leaves.map((leaf, place) => 2 * leaf + ((inverted >> place) & 1)),
    sum: outputFor(sum),
    carry: outputFor(carry),
    rows: carry,
  }));
  const complete = readings.filter(
    ({ sum, carry }) => carry !== undefined && (sum !== undefined || cell.leaves.length === 3),
  );
  return complete.length > 0
    ? complete
    : readings.filter(({ sum, rows }) => sum !== undefined && (rows & rowsSeen(cell)) === 0);
}
