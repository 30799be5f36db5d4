import type { Budget } from '../../base/budget.js';
import type { SweepResult } from '../sat/sweep.js';
import type { Literal, Netlist } from './netlist.js';
import { Simulator, WORDS } from './simulator.js';

const LANE_PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** The gate evaluations that trying every input takes, at most. */
export function exhaustiveCost(netlist: Netlist, goal: Literal): number {
  const gates = netlist.cone([goal]);
  return gates.length * 2 ** Math.max(0, gates.filter((gate) => !netlist.isGate(gate)).length - LANE_PATTERNS.length);
}

/** Tries every value of the inputs under the goal, of which there are fewer than 40. */
export function tryAllInputs(netlist: Netlist, goal: Literal, budget: Budget): SweepResult {
  const simulator = new Simulator(netlist, [goal]);
  const words = 2 ** Math.max(0, simulator.inputs.length - LANE_PATTERNS.length);
  for (let first = 0; first < words; first += WORDS) {
    simulator.run((_, word, position) => countingPattern(position, first + word), budget);
    const found = simulator.patternFor(goal);
    if (found !== undefined) return { outcome: 'refuted', goal, valueOf: (input) => simulator.value(2 * input, found) };
  }
  return { outcome: 'proved' };
}

/** The nth word of the ith input, when the patterns count upward. */
export function countingPattern(input: number, word: number): number {
  return LANE_PATTERNS[input] ?? -(Math.floor(word / 2 ** (input - LANE_PATTERNS.length)) & 1);
}
