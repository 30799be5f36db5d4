import type { Budget } from '../ir/budget.js';
import type { Literal, Netlist } from '../logic/netlist.js';
import type { SweepResult } from '../logic/sweep.js';

const LANE_PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
/** Words of 32 inputs that one pass over the gates takes. */
const WORDS = 16;

/** The gate evaluations that trying every input takes, at most. */
export function exhaustiveCost(netlist: Netlist, goal: Literal): number {
  const gates = netlist.cone([goal]);
  return gates.length * 2 ** Math.max(0, gates.filter((gate) => !netlist.isGate(gate)).length - LANE_PATTERNS.length);
}

/** Tries every value of the inputs under the goal, of which there are fewer than 40. */
export function tryAllInputs(netlist: Netlist, goal: Literal, budget: Budget): SweepResult {
  const gates = netlist.cone([goal]);
  const inputs = gates.filter((gate) => !netlist.isGate(gate));
  const places = new Int32Array(netlist.size);
  gates.forEach((gate, i) => (places[gate] = WORDS * (i + 1)));
  const program = Int32Array.from(gates.filter((gate) => netlist.isGate(gate)).flatMap((gate) =>
    [places[gate], Number(netlist.isXor(gate)), ...[netlist.first[gate], netlist.second[gate]].flatMap((operand) => [places[operand >> 1], -(operand & 1)])]));
  const values = new Int32Array(WORDS * (gates.length + 1));
  const count = 2 ** Math.max(0, inputs.length - LANE_PATTERNS.length);
  for (let first = 0; first < count; first += WORDS) {
    budget.spend(1 + (gates.length >> 1));
    inputs.forEach((input, i) => {
      for (let k = 0; k < WORDS; k++) values[places[input] + k] = LANE_PATTERNS[i] ?? -(Math.floor((first + k) / 2 ** (i - LANE_PATTERNS.length)) & 1);
    });
    run(program, values);
    for (let k = 0; k < WORDS; k++) {
      const hits = values[places[goal >> 1] + k] ^ -(goal & 1);
      if (hits !== 0) return { outcome: 'refuted', goal, valueOf: (input) => (values[places[input] + k] & hits & -hits) !== 0 };
    }
  }
  return { outcome: 'proved' };
}

/** An instruction is the place of its result, 1 for an xor, and for each operand its place and a mask that inverts it. */
function run(program: Int32Array, values: Int32Array): void {
  for (let at = 0; at < program.length; at += 6) {
    const y = program[at];
    const a = program[at + 2];
    const invertA = program[at + 3];
    const b = program[at + 4];
    const invertB = program[at + 5];
    if (program[at + 1] === 1) for (let k = 0; k < WORDS; k++) values[y + k] = values[a + k] ^ values[b + k];
    else for (let k = 0; k < WORDS; k++) values[y + k] = (values[a + k] ^ invertA) & (values[b + k] ^ invertB);
  }
}
