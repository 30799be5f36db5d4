// Mapping to cells computes one signal in several ways, and an xor from ands. Adders are found only once that is undone.
import type { Budget } from '../../../base/budget.js';
import { Cuts, isXor } from '../../netlist/cuts.js';
import { areLocallyEqual } from '../../netlist/local-equivalence.js';
import type { Gate, Literal, Netlist } from '../../netlist/netlist.js';
import { hashSignature, type Signatures } from '../../netlist/signatures.js';

/** Builds the cone of the roots again, with one gate for all that are the same function of the gates just below. */
export function mergeDuplicates(
  netlist: Netlist,
  signatures: Signatures,
  roots: readonly Literal[],
  budget: Budget,
): (literal: Literal) => Literal {
  const cuts = new Cuts(netlist);
  const byHash = new Map<number, Gate>();
  const leaders = new Map<Gate, Literal>();

  /** The gate's operands lead their classes. */
  function leaderOf(literal: Literal): Literal {
    const gate = literal >> 1;
    if (!leaders.has(gate)) leaders.set(gate, findLeader(gate));
    return leaders.get(gate)! ^ (literal & 1);
  }

  function findLeader(gate: Gate): Literal {
    const hash = hashSignature(signatures.table(), gate * signatures.words, signatures.words);
    const twin = byHash.get(hash);
    if (twin !== undefined) {
      const literal = 2 * twin + Number(signatures.value(2 * twin, 0) !== signatures.value(2 * gate, 0));
      if (areLocallyEqual(netlist, 2 * gate, literal)) return literal;
    }
    const [xor] = cuts.enumerate([gate], budget).matching(gate, (table, size) => size === 2 && isXor(table, size));
    if (xor !== undefined && !netlist.isXor(gate))
      return leaderOf(netlist.xor(2 * xor.leaves[0], 2 * xor.leaves[1]) ^ (xor.table & 1));
    byHash.set(hash, gate);
    return 2 * gate;
  }

  const images = new Int32Array(netlist.size).map((_, gate) => 2 * gate);
  for (const gate of netlist.cone(roots))
    images[gate] = leaderOf(netlist.isGate(gate) ? netlist.copy(netlist, gate, images) : 2 * gate);
  return (literal) => images[literal >> 1] ^ (literal & 1);
}
