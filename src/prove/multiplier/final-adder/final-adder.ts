import { sumColumns, type Word } from '../../netlist/arithmetic.js';
import { isMajority, isXor } from '../../netlist/local/cuts.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Signature } from '../../netlist/signatures.js';
import type { Effort } from '../effort.js';
import type { Region } from '../region.js';
import type { SimulatedNetlist } from '../simulated-netlist.js';
import { findRows } from './rows.js';
import { decideAbove } from './window-proof.js';

/** Most guesses that are right are proved before this. One that is not is first shown to be worth the trouble. */
const FIRST_FAILURES = 2;

/** Rewriting often gets through a ripple adder of which a few columns are out of shape. */
const MOSTLY = 0.75;

/** Whether the columns have the wanted sum is still to prove. */
export interface Adder {
  columns: Word[];
  /** The bits of a ripple adder over them. */
  rippled: Word;
  /** The netlist's own bits with the same signatures, or the ripple adder's where it has none. */
  own: Word;
  /** The two words are proved equal. */
  isProved: boolean;
  /** Another guess, for when this one fails. */
  otherwise?: Adder;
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
  const inputs = [...simulated.blaster.inputs.values()];
  for (;;) {
    const sums = simulate();
    const found =
      side?.own ?? sums.map((sum) => (sum.some((word) => word !== 0) ? region.index.find(sum).at(-1) : undefined));
    const whole = found.every((bit) => bit !== undefined) ? noAdder(found) : undefined;
    const ripples = whole === undefined ? 0 : shareOfRipples(region, whole.own);
    if (ripples === 1) return whole;
    const columns = findRows(region, { sums, own: found, inputs, lowBit, isMapped: simulated.unmapping !== undefined });
    if (columns === undefined) return undefined;
    const rippled = sumColumns(netlist, columns);
    const own = rippled.map((bit, i) => found[i] ?? bit);
    const result = decideAbove(simulated, columns, differences(simulated, own, rippled), effort, FIRST_FAILURES);
    if (result.outcome !== 'refuted' || !simulated.learnPattern(result.valueOf))
      return {
        columns,
        rippled,
        own,
        isProved: result.outcome === 'proved',
        otherwise: ripples > MOSTLY ? whole : undefined,
      };
    region.forgetSignatures();
  }
}

/** Whether the netlist's own bits are the sum of the columns, with all of the effort. */
export function proveAdder(simulated: SimulatedNetlist, adder: Adder, effort: Effort): boolean {
  const { columns, own, rippled } = adder;
  return (adder.isProved ||=
    decideAbove(simulated, columns, differences(simulated, own, rippled), effort).outcome === 'proved');
}

/** Each bit is a column by itself. */
function noAdder(bits: Word): Adder {
  return { columns: bits.map((bit) => [bit]), rippled: bits, own: bits, isProved: true };
}

/** The share of the bits that are sums of plain adders, each of which carries into the next. Rewriting needs no help with those. */
function shareOfRipples({ cuts }: Region, bits: Word): number {
  const operandsOf = (bit: Literal): Gate[][] => cuts.matching(bit >> 1, isXor).map(({ leaves }) => leaves);
  const isCarry = (table: number, size: number): boolean => size === 2 || isMajority(table);
  const takesCarry = (column: number): boolean => {
    const below = operandsOf(bits[column - 1]).map((operands) => operands.join());
    const gates = [bits[column] >> 1, ...operandsOf(bits[column]).flat()];
    return gates.some((gate) => cuts.matching(gate, isCarry).some(({ leaves }) => below.includes(leaves.join())));
  };
  const inner = [...bits.keys()].slice(2, -1);
  return inner.filter(takesCarry).length / Math.max(1, inner.length);
}

function differences({ netlist }: SimulatedNetlist, a: Word, b: Word): Literal[] {
  return a.map((bit, i) => netlist.xor(bit, b[i]));
}
