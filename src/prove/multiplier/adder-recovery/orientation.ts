// Selects exclude each other, and that cancels their products only if each variable stands for the rarely true polarity.
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Signatures } from '../../netlist/signatures.js';
import type { Cover } from './cells.js';

const MOSTLY = 0.7;
const PATTERNS = 128;

/**
 * Makes each select that is mostly true stand for its inverse, in the tables of its own cell and of its users.
 * The roots keep their meaning, since the polynomial is written over them.
 */
export function orientSelects(
  { cells, isSelect, flips }: Cover,
  roots: readonly Literal[],
  signatures: Signatures,
): void {
  const kept = new Set(roots.map((root) => root >> 1));
  const isMostlyTrue = (gate: Gate): boolean => {
    let count = 0;
    for (let pattern = 0; pattern < PATTERNS; pattern++) count += Number(signatures.value(2 * gate, pattern));
    return count > MOSTLY * PATTERNS;
  };
  let flipped = 0;
  for (let gate = isSelect.indexOf(1); gate >= 0; gate = isSelect.indexOf(1, gate + 1)) {
    if (!kept.has(gate) && isMostlyTrue(gate)) flipped += flips[gate] = 1;
  }
  if (flipped === 0) return;
  for (const { leaves, outputs, tables } of cells) {
    const places = flips[leaves[0]] | (flips[leaves[1]] << 1) | (leaves.length === 3 ? flips[leaves[2]] << 2 : 0);
    for (let i = 0; i < tables.length; i++)
      tables[i] = withLeavesInverted(tables[i], places) ^ (0xff * flips[outputs[i]]);
  }
}

function withLeavesInverted(table: number, places: number): number {
  let result = 0;
  for (let row = 0; row < 8; row++) result |= ((table >> (row ^ places)) & 1) << row;
  return result;
}
