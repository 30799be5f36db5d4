import type { Word } from '../../netlist/arithmetic.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Effort } from '../effort.js';
import { decideAbove } from '../final-adder/window-proof.js';
import type { Simulated } from '../region.js';

/** A ripple adder over the columns, and gates that simulation cannot tell from its bits. */
export interface CandidateAdder {
  columns: Word[];
  twins: [Gate, Literal][];
}

/** The twins of those adders whose twins are all proved equal, as replacements. */
export function provedTwins(
  simulated: Simulated,
  adders: readonly CandidateAdder[],
  effort: Effort,
): Map<Gate, Literal> {
  const isProved = ({ columns, twins }: CandidateAdder): boolean =>
    decideAbove(
      simulated,
      columns,
      twins.map(([gate, literal]) => simulated.netlist.xor(2 * gate, literal)),
      effort,
    ).outcome === 'proved';
  const replacements = new Map(adders.filter(isProved).flatMap(({ twins }) => twins));
  return new Map([...replacements].filter(([gate, literal]) => literal !== 2 * gate));
}
