// Input patterns for the signatures of a netlist. Each is a word for every input gate, and so 32 patterns.
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/math/random.js';
import type { Node } from '../../graph/graph.js';
import type { Blaster } from '../netlist/bit-blaster.js';
import type { Gate, Netlist } from '../netlist/netlist.js';
import { biasedWord } from '../netlist/signatures.js';
import { LANES, transpose } from '../simulation/batch.js';
import { Stimulus } from '../simulation/stimulus.js';

export type PatternWord = Map<Gate, number>;

/** Dense operands set the carries that even ones seldom do. */
const BIASES = [0, 0, 0, 0, 0, 0, 1, 1, 2, 3, -1, -2];
/** For the corners and the long carries that the word-level stimulus gives. */
const SHAPED_WORDS = 4;
export const COMMON_WORDS = BIASES.length + SHAPED_WORDS;
/** A 32-bit multiplier has 200 to 300 such patterns. */
export const RARE_WORDS = 12;
/** In gate evaluations: a tenth of a second, and 80,000 patterns for a 32-bit multiplier. */
const SEARCH_COST = 2e7;
/** A gate is rare until this many words have set it, and this many have cleared it. */
const ENOUGH = 3;

/** Random ones, and then the corner cases of the words that `nodes` compute. */
export function commonPatterns(blaster: Blaster, nodes: readonly Node[], random: Random): PatternWord[] {
  const inputs = [...blaster.inputs];
  const stimulus = new Stimulus(blaster.graph, [...nodes, ...blaster.inputs.keys()]);
  const shaped = Array.from({ length: SHAPED_WORDS }, () => {
    const assignments = Array.from({ length: LANES }, () => stimulus.next());
    const pattern: PatternWord = new Map();
    for (const [input, bits] of inputs) {
      const values = assignments.map((assignment) => assignment.get(input)!);
      transpose(values, bits.length).forEach((word, i) => pattern.set(bits[i] >> 1, word));
    }
    return pattern;
  });
  const bits = inputs.flatMap(([, word]) => word);
  return [...BIASES.map((bias) => new Map(bits.map((bit) => [bit >> 1, biasedWord(random, bias)]))), ...shaped];
}

/**
 * Random ones that set the gates which few others do. A carry that is true once in thousands is still a bit of its
 * column. The rarest come last in a random search, so the last that are found are kept.
 */
export function rarePatterns(netlist: Netlist, gates: readonly Gate[], random: Random, budget: Budget): PatternWord[] {
  const { first, second } = netlist;
  const inputs = gates.filter((gate) => !netlist.isGate(gate));
  const inner = gates.filter((gate) => netlist.isGate(gate));
  const patterns = Array.from({ length: RARE_WORDS }, () => new Map(inputs.map((input) => [input, random.word()])));
  const values = new Int32Array(netlist.size);
  let kept = 0;
  const keep = (lane: number): void => {
    const pattern = patterns[(kept >> 5) % RARE_WORDS];
    const place = 1 << kept++;
    for (const [input, word] of pattern) pattern.set(input, values[input] & lane ? word | place : word & ~place);
  };

  const counts = new Uint8Array(2 * netlist.size);
  let rare = inner.flatMap((gate) => [2 * gate, 2 * gate + 1]);
  for (let round = 0; round * inner.length < SEARCH_COST && rare.length > 0; round++) {
    budget.spend(1 + (inner.length >> 4));
    for (const input of inputs) values[input] = biasedWord(random, BIASES[round % BIASES.length]);
    for (const gate of inner) {
      const a = values[first[gate] >> 1] ^ -(first[gate] & 1);
      const b = values[second[gate] >> 1] ^ -(second[gate] & 1);
      values[gate] = first[gate] > second[gate] ? a ^ b : a & b;
    }
    let lanes = 0;
    rare = rare.filter((literal) => {
      const hits = values[literal >> 1] ^ -(literal & 1);
      if ((hits & lanes) === 0) lanes |= hits & -hits;
      return hits === 0 || ++counts[literal] < ENOUGH;
    });
    for (; lanes !== 0; lanes &= lanes - 1) keep(lanes & -lanes);
  }
  return patterns;
}
