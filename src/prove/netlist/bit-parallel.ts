import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/math/random.js';
import type { Refutation, SweepResult } from '../sat/sweep.js';
import type { Literal, Netlist } from './netlist.js';
import { biasedWord } from './signatures.js';
import { Simulator, WORDS } from './simulator.js';

const LANE_PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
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

  return search(netlist, goal, words, countingPattern, budget) ?? { outcome: 'proved' };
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
  const simulator = new Simulator(netlist, [goal]);
  for (let first = 0; first < words(simulator.inputs.length); first += WORDS) {
    simulator.run((_, word, position) => pattern(position, first + word), budget);
    const found = simulator.patternFor(goal);
    if (found !== undefined) return { outcome: 'refuted', goal, valueOf: (input) => simulator.value(2 * input, found) };
  }
  return undefined;
}

/** The nth word of the ith input, when the patterns count upward. */
export function countingPattern(input: number, word: number): number {
  return LANE_PATTERNS[input] ?? -(Math.floor(word / 2 ** (input - LANE_PATTERNS.length)) & 1);
}
