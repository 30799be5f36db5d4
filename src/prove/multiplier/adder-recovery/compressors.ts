// A 4:2 compressor is two full adders, but it computes (a ⊕ b) ⊕ (c ⊕ d) and never the first adder's sum a ⊕ b ⊕ c.
import { append } from '../../../base/collections.js';
import { isMajority } from '../../netlist/local/cuts.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Cover } from './cover.js';

/** The four inputs of a compressor, and its carry-in. */
const MOST_OPERANDS = 5;

/** Regroups xors around the sums of those carries that have none. Each gate is equal to its replacement. */
export function regroupXors(cover: Cover): Map<Gate, Literal> {
  const { netlist, inner: gates } = cover;
  const replacements = new Map<Gate, Literal>();
  /** The leaves of each carry without a sum, by the last of them. */
  const lonely = new Map<Gate, Gate[][]>();
  for (const gate of cover.cells) {
    if (cover.sumOf(gate) === 0 && isMajority(cover.table(gate)))
      append(lonely, cover.operands(gate)[2], cover.operands(gate));
  }
  if (lonely.size === 0) return replacements;

  /** For each xor, the sets of gates of which it is the xor. */
  const groupings = new Map<Gate, Gate[][]>();
  for (const gate of gates.filter((candidate) => netlist.isXor(candidate))) {
    const [left, right] = [netlist.first[gate] >> 1, netlist.second[gate] >> 1].map((operand) => [
      [operand],
      ...(groupings.get(operand) ?? []),
    ]);
    const sets = left.flatMap((a) =>
      right
        .filter((b) => a.length + b.length <= MOST_OPERANDS && !a.some((operand) => b.includes(operand)))
        .map((b) => [...a, ...b]),
    );
    for (const operands of sets.filter((set) => set.length > 3).sort((a, b) => a.length - b.length)) {
      const triple = operands
        .flatMap((operand) => lonely.get(operand) ?? [])
        .find((leaves) => leaves.every((leaf) => operands.includes(leaf)));
      if (triple === undefined) continue;
      const ordered = [...triple, ...operands.filter((operand) => !triple.includes(operand))];
      replacements.set(
        gate,
        ordered.reduce((sum, operand) => netlist.xor(sum, 2 * operand), 0),
      );
      break;
    }
    // The users of a regrouped xor must read it, and not regroup its operands again.
    if (!replacements.has(gate))
      groupings.set(
        gate,
        sets.filter((set) => set.length < MOST_OPERANDS),
      );
  }
  return replacements;
}
