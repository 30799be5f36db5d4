import { append } from '../../../base/collections.js';
import type { Word } from '../../netlist/arithmetic.js';
import { TRUE, type Gate, type Literal } from '../../netlist/netlist.js';
import type { Signature } from '../../netlist/signatures.js';
import type { Region } from '../region.js';
import { nearestBelow, pairsFor } from './columns.js';

/** Well below the number of patterns, or any signature would be an xor of these. */
const MOST_SIGNALS = 250;

/** The signals among which the bits of each column of a final adder are looked for. */
export class ColumnSignals {
  /** For each bit of the sum that the netlist has, the gates that are under it and under no lower one. */
  private readonly byOutput = new Map<number, Gate[]>();
  /** The gates by the highest place that one of their inputs has in its word. In the low half, that is about their column. */
  private readonly byInput = new Map<number, Gate[]>();

  constructor(
    private readonly region: Region,
    private readonly own: readonly (Literal | undefined)[],
    inputs: readonly Word[],
  ) {
    const { netlist, gates } = region;
    const lowest = new Int32Array(netlist.size).fill(own.length);
    const reach = (gate: Gate, column: number): void => void (lowest[gate] = Math.min(lowest[gate], column));
    own.forEach((bit, column) => reach((bit ?? 0) >> 1, column));
    for (const gate of gates.toReversed()) {
      append(this.byOutput, lowest[gate], gate);
      for (const operand of this.operandsOf(gate)) reach(operand, lowest[gate]);
    }
    const highest = new Int32Array(netlist.size);
    for (const word of inputs) word.forEach((bit, place) => (highest[bit >> 1] = place));
    for (const gate of gates) {
      highest[gate] = Math.max(highest[gate], ...this.operandsOf(gate).map((operand) => highest[operand]));
      append(this.byInput, highest[gate], gate);
    }
  }

  /** The latest first. Those that read the bits of the columns just below are part of the adder, and are left out. */
  of(column: number, below: Word, parity: Signature): Gate[] {
    const { level } = this.region.netlist;
    const near = this.around(column, parity);
    const gates = [...new Set([...near, ...near.flatMap((gate) => this.operandsOf(gate))])];
    const isInAdder = this.readersOf(below.filter((bit) => bit > TRUE).map((bit) => bit >> 1));
    return gates
      .filter((gate) => !isInAdder(gate))
      .sort((a, b) => level[b] - level[a] || b - a)
      .slice(0, MOST_SIGNALS);
  }

  private around(column: number, parity: Signature): Gate[] {
    const { region, own } = this;
    if (own[column] !== undefined && own[column - 1] !== undefined)
      return this.byOutput.get(column) ?? this.byOutput.get(column - 1) ?? [];
    const found = [...region.index.find(parity), ...pairsFor(region, parity, undefined).flat()];
    if (found.length > 0)
      return [
        ...nearestBelow(
          region,
          found.map((bit) => bit >> 1),
          MOST_SIGNALS / 2,
        ),
      ];
    return [column - 1, column, column + 1].flatMap((place) => this.byInput.get(place) ?? []);
  }

  /** An input that is a bit of a column is read by the tree as well. */
  private readersOf(bits: readonly Gate[]): (gate: Gate) => boolean {
    const known = new Map(bits.filter((gate) => this.region.netlist.isGate(gate)).map((gate) => [gate, true]));
    const oldest = Math.min(...known.keys());
    const reads = (gate: Gate): boolean => {
      if (gate >= oldest && !known.has(gate)) known.set(gate, this.operandsOf(gate).some(reads));
      return known.get(gate) === true;
    };
    return reads;
  }

  private operandsOf(gate: Gate): Gate[] {
    const { netlist } = this.region;
    return netlist.isGate(gate) ? [netlist.first[gate] >> 1, netlist.second[gate] >> 1] : [];
  }
}
