import { sumColumns, type Word } from '../../netlist/arithmetic.js';
import { isMajority, isXor } from '../../netlist/cuts.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Signature } from '../../netlist/signatures.js';
import type { Effort } from '../effort.js';
import type { Region } from '../region.js';
import { findRows } from '../rows/rows.js';
import type { SimulatedNetlist } from '../simulated-netlist.js';

/** `bits` are proved to be the sum of the columns. Whether that is the wanted sum is still to prove. */
export interface Adder {
  columns: Word[];
  bits: Word;
}

/**
 * Guesses the columns that add up to a word, and proves the netlist's own bits equal to their sum where it can.
 * Signals that are rarely true mislead the guess; an input on which it is wrong then joins the patterns, and it is made again.
 * `side` names the word's own bits and their cone, if the word is not to be searched for.
 */
export function guessAdder(
  simulated: SimulatedNetlist,
  simulate: () => Signature[],
  effort: Effort,
  lowBit?: (column: number) => Literal | undefined,
  side?: { own: Word; region: Region },
): Adder | undefined {
  const { netlist } = simulated;
  const region = side?.region ?? simulated.region;
  for (;;) {
    const sums = simulate();
    const found =
      side?.own ?? sums.map((sum) => (sum.some((word) => word !== 0) ? region.index.find(sum).at(-1) : undefined));
    if (found.every((bit) => bit !== undefined) && isRippleAdder(region, found))
      return { columns: found.map((bit) => [bit]), bits: found };
    const columns = findRows(region, sums, lowBit);
    if (columns === undefined) return undefined;
    const rippled = sumColumns(netlist, columns);
    const own = rippled.map((bit, i) => found[i] ?? bit);
    const goals = own.map((bit, i) => netlist.xor(bit, rippled[i]));
    const result = simulated.proveAbove(columns, goals, effort);
    if (result.outcome !== 'refuted' || !simulated.learnPattern(result.valueOf))
      return { columns, bits: result.outcome === 'proved' ? own : rippled };
    region.forgetSignatures();
  }
}

/** Whether the bits are sums of plain adders, each of which carries into the next. Rewriting needs no help with those. */
function isRippleAdder({ cuts }: Region, bits: Word): boolean {
  const adders = bits.map((bit) => cuts.matching(bit >> 1, isXor).map(({ leaves }) => leaves));
  const isCarryOf = (gate: Gate, below: readonly Gate[][]): boolean =>
    cuts
      .matching(gate, (table, size) => size === 2 || isMajority(table))
      .some(({ leaves }) => below.some((operands) => operands.join() === leaves.join()));
  const ripples = adders.map(
    (sums, i) =>
      i > 0 && (sums.flat().some((leaf) => isCarryOf(leaf, adders[i - 1])) || isCarryOf(bits[i] >> 1, adders[i - 1])),
  );
  return bits.length > 2 && ripples.slice(2, -1).every((isTrue) => isTrue);
}
