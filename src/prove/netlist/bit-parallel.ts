import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/math/random.js';
import type { Refutation, SweepResult } from '../sat/sweep.js';
import type { Literal, Netlist } from './netlist.js';
import { biasedWord } from './signatures.js';

const LANE_PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
/** Words of 32 inputs that one pass over the gates takes. */
const WORDS = 16;
const MOST_RANDOM_WORDS = 4096;
const BIASES = [0, 0, 0, 1, 0, 2, 0, -1];

/** The gate evaluations that trying every input takes, at most. */
export function exhaustiveCost(netlist: Netlist, goal: Literal): number {
  const gates = netlist.cone([goal]);
  return gates.length * 2 ** Math.max(0, gates.filter((gate) => !netlist.isGate(gate)).length - LANE_PATTERNS.length);
}

/** Tries every value of the inputs under the goal, of which there are fewer than 40. */
export function tryAllInputs(netlist: Netlist, goal: Literal, budget: Budget): SweepResult {
  const words = (inputs: number): number => 2 ** Math.max(0, inputs - LANE_PATTERNS.length);
  const pattern = (input: number, word: number): number =>
    LANE_PATTERNS[input] ?? -(Math.floor(word / 2 ** (input - LANE_PATTERNS.length)) & 1);
  return search(netlist, goal, words, pattern, budget) ?? { outcome: 'proved' };
}

/** Tries as many random inputs as `cost` gate evaluations allow, up to a limit. */
export function tryRandomInputs(
  netlist: Netlist,
  goal: Literal,
  cost: number,
  random: Random,
  budget: Budget,
): Refutation | undefined {
  const words = (): number => Math.min(MOST_RANDOM_WORDS, cost / netlist.size);
  return search(netlist, goal, words, (_, word) => biasedWord(random, BIASES[word % BIASES.length]), budget);
}

/** `pattern` gives one of the words of the i-th input. */
function search(
  netlist: Netlist,
  goal: Literal,
  words: (inputs: number) => number,
  pattern: (input: number, word: number) => number,
  budget: Budget,
): Refutation | undefined {
  const gates = netlist.cone([goal]);
  const inputs = gates.filter((gate) => !netlist.isGate(gate));
  const places = new Int32Array(netlist.size);
  const program = new Int32Array(6 * (gates.length - inputs.length));
  let end = 0;
  gates.forEach((gate, i) => {
    places[gate] = WORDS * (i + 1);
    if (!netlist.isGate(gate)) return;
    const [a, b] = [netlist.first[gate], netlist.second[gate]];
    for (const field of [places[gate], Number(netlist.isXor(gate)), places[a >> 1], -(a & 1), places[b >> 1], -(b & 1)])
      program[end++] = field;
  });
  const values = new Int32Array(WORDS * (gates.length + 1));
  for (let first = 0; first < words(inputs.length); first += WORDS) {
    budget.spend(1 + (gates.length >> 1));
    inputs.forEach((input, i) => {
      for (let k = 0; k < WORDS; k++) values[places[input] + k] = pattern(i, first + k);
    });
    run(program, values);
    for (let k = 0; k < WORDS; k++) {
      const hits = values[places[goal >> 1] + k] ^ -(goal & 1);
      if (hits !== 0)
        return { outcome: 'refuted', goal, valueOf: (input) => (values[places[input] + k] & hits & -hits) !== 0 };
    }
  }
  return undefined;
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
