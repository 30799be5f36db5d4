// Gates for a truth table. A table of an FPGA netlist holds parts of several adders, and decomposing it brings them back.
import type { Word } from './arithmetic.js';
import { TRUE, type Literal, type Netlist } from './netlist.js';

/** The value on each row. Bit i of a row's number is the value of input i. */
type Table = readonly number[];

/** The four values of a pair of inputs, and the sets of them that one gate can tell from the others. */
const PAIR_ROWS = [0, 1, 2, 3];
const PAIR_GATES = [0b0001, 0b0010, 0b0100, 0b1000, 0b0110];

/** Bit number `inputs` of `contents`. */
export function lookUp(netlist: Netlist, contents: bigint, inputs: Word): Literal {
  return build(
    netlist,
    Array.from({ length: 2 ** inputs.length }, (_, row) => Number((contents >> BigInt(row)) & 1n)),
    inputs,
  );
}

function build(netlist: Netlist, table: Table, inputs: Word): Literal {
  if (inputs.length <= 1) return table[0] === table.at(-1) ? table[0] : inputs[0] ^ table[0];
  const halves = inputs.map((_, i) => [fix(table, i, 0), fix(table, i, 1)]);
  const unused = halves.findIndex(([low, high]) => areEqual(low, high));
  if (unused >= 0) return build(netlist, halves[unused][0], inputs.toSpliced(unused, 1));

  // The earliest two inputs go first, as in the adders that were mapped.
  const order = [...inputs.keys()].sort(
    (i, j) => netlist.level[inputs[i] >> 1] - netlist.level[inputs[j] >> 1] || inputs[i] - inputs[j],
  );
  for (const [place, second] of order.entries()) {
    for (const first of order.slice(0, place)) {
      const joined = joinPair(netlist, table, inputs, Math.min(first, second), Math.max(first, second));
      if (joined !== undefined) return joined;
    }
  }
  if (inputs.length === 3) {
    const flips = [...table.keys()].find((mask) =>
      table.every((value, row) => value === Number([3, 5, 6, 7].includes(row ^ mask))),
    );
    if (flips !== undefined)
      return netlist.fullAdder(inputs[0] ^ (flips & 1), inputs[1] ^ ((flips >> 1) & 1), inputs[2] ^ (flips >> 2)).carry;
  }
  const xored = order.findLast((i) => halves[i][0].every((value, row) => value !== halves[i][1][row]));
  const split =
    xored ?? order.findLast((i) => halves[i].some((half) => half.every((value) => value === half[0]))) ?? order.at(-1)!;
  const without = (half: Table): Literal => build(netlist, half, inputs.toSpliced(split, 1));
  const [low, high] = halves[split];
  if (xored !== undefined) return netlist.xor(inputs[split], without(low));
  const [ifZero, ifOne] = [without(low), without(high)];
  if (ifOne === TRUE) return netlist.or(inputs[split], ifZero);
  return ifZero === TRUE ? netlist.or(inputs[split] ^ 1, ifOne) : netlist.mux(inputs[split], ifOne, ifZero);
}

/** If the table reads inputs i < j only through one gate, that gate takes their place. */
function joinPair(netlist: Netlist, table: Table, inputs: Word, i: number, j: number): Literal | undefined {
  const parts = PAIR_ROWS.map((row) => fix(fix(table, j, row >> 1), i, row & 1));
  for (const gate of PAIR_GATES) {
    const [outside, inside] = [0, 1].map((value) => parts.filter((_, row) => ((gate >> row) & 1) === value));
    if (![outside, inside].every((group) => group.every((part) => areEqual(part, group[0])))) continue;
    const row = Math.log2(gate);
    const joined =
      inside.length === 2
        ? netlist.xor(inputs[i], inputs[j])
        : netlist.and(inputs[i] ^ (~row & 1), inputs[j] ^ (~(row >> 1) & 1));
    return build(netlist, [...outside[0], ...inside[0]], [...inputs.toSpliced(j, 1).toSpliced(i, 1), joined]);
  }
  return undefined;
}

function fix(table: Table, input: number, value: number): Table {
  return table.filter((_, row) => ((row >> input) & 1) === value);
}

function areEqual(a: Table, b: Table): boolean {
  return a.every((value, row) => value === b[row]);
}
