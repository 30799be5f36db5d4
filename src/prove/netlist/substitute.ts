import type { Gate, Literal, Netlist } from './netlist.js';
import { PROOF_LOGS } from './proof-log.js';

/**
 * Returns a function that builds a literal's cone again with gates replaced by equal ones, down to the leaves.
 * A replacement may itself read replaced gates. Where that would be circular, the gate stays.
 */
export function substitute(
  netlist: Netlist,
  replacements: ReadonlyMap<Gate, Literal>,
  isLeaf: (gate: Gate) => boolean,
): (literal: Literal) => Literal {
  const [NEW, OPEN, DONE] = [0, 1, 2];
  const states = new Uint8Array(netlist.size);
  const images = new Int32Array(netlist.size).map((_, gate) => 2 * gate);
  const imageOf = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
  const log = PROOF_LOGS.get(netlist);
  return (root) => {
    for (const stack = [root >> 1]; stack.length > 0;) {
      const gate = stack.pop()!;
      if (states[gate] === DONE || !netlist.isGate(gate) || isLeaf(gate)) continue;
      const replacement = replacements.get(gate) === 2 * gate ? undefined : replacements.get(gate);
      if (states[gate] === OPEN) {
        images[gate] = replacement === undefined ? netlist.copy(netlist, gate, images) : imageOf(replacement);
        states[gate] = DONE;
        log?.equal(2 * gate, images[gate]);
        continue;
      }
      states[gate] = OPEN;
      stack.push(gate);
      for (const operand of replacement === undefined ? [netlist.first[gate], netlist.second[gate]] : [replacement]) {
        if (states[operand >> 1] === NEW) stack.push(operand >> 1);
      }
    }
    return imageOf(root);
  };
}
