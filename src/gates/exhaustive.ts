import type { Budget } from '../ir/budget.js';
import type { Gate, Literal, Netlist } from '../logic/netlist.js';
import type { SweepResult } from '../logic/sweep.js';

const LANE_PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** The gate evaluations that trying every input takes, at most. */
export function exhaustiveCost(netlist: Netlist, goal: Literal): number {
  const gates = netlist.cone([goal]);
  return gates.length * 2 ** Math.max(0, gates.filter((gate) => !netlist.isGate(gate)).length - LANE_PATTERNS.length);
}

/** Tries every value of the inputs under the goal, 32 at a time. There are at most 36 of them. */
export function tryAllInputs(netlist: Netlist, goal: Literal, budget: Budget): SweepResult {
  const { first, second } = netlist;
  const gates = netlist.cone([goal]);
  const inputs = gates.filter((gate) => !netlist.isGate(gate));
  const inner = Int32Array.from(gates.filter((gate) => netlist.isGate(gate)));
  const counted: Gate[] = inputs.slice(LANE_PATTERNS.length);
  const values = new Int32Array(netlist.size);
  inputs.slice(0, LANE_PATTERNS.length).forEach((input, i) => (values[input] = LANE_PATTERNS[i]));
  for (let count = 0; count < 2 ** counted.length; count++) {
    budget.spend(1 + (inner.length >> 5));
    for (let i = 0; i < counted.length; i++) values[counted[i]] = -((count >>> i) & 1);
    for (let i = 0; i < inner.length; i++) {
      const x = first[inner[i]];
      const y = second[inner[i]];
      const a = values[x >> 1] ^ -(x & 1);
      const b = values[y >> 1] ^ -(y & 1);
      values[inner[i]] = x > y ? a ^ b : a & b;
    }
    const hits = values[goal >> 1] ^ -(goal & 1);
    if (hits !== 0) return { outcome: 'refuted', goal, valueOf: (input) => (values[input] & hits & -hits) !== 0 };
  }
  return { outcome: 'proved' };
}
