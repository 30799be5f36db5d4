// Bit-parallel simulation that keeps the inputs on which some gate first changed, and goes on from those.
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import type { Node } from '../../graph/graph.js';
import type { Blaster } from '../netlist/bit-blaster.js';
import type { Gate, Literal } from '../netlist/netlist.js';
import { biasedWord } from '../netlist/signatures.js';
import { PATTERNS, Simulator, WORDS } from '../netlist/simulator.js';
import { LANES, transpose } from './batch.js';
import { Stimulus } from './stimulus.js';

/** Each kept input is a byte for each input bit. */
const MOST_KEPT = 2000;
/** Every so many passes take their patterns from the word-level stimulus, which costs more than the gates do. */
const SHAPED_EVERY = 4;
const BIASES = [0, 0, 1, -1, 2, -2, 3, -3];

/** The values of the inputs, in the simulator's order. */
export type Pattern = Uint8Array;

export class Fuzzer {
  readonly simulator: Simulator;
  patterns = 0;
  /** For each gate: bit 0 if it has been false, bit 1 if it has been true. */
  private readonly seen: Uint8Array;
  private constants: Gate[];
  private readonly kept: Pattern[] = [];
  private readonly random = new Random();
  private readonly stimulus: Stimulus;
  private passes = 0;

  /** Only patterns that make `counts` true say anything about a gate. */
  constructor(
    private readonly blaster: Blaster,
    words: readonly Node[],
    roots: readonly Literal[],
    private readonly counts: Literal,
  ) {
    this.simulator = new Simulator(blaster.netlist, [...roots, counts]);
    this.stimulus = new Stimulus(blaster.graph, words);
    this.seen = new Uint8Array(blaster.netlist.size).fill(1, 0, 1);
    this.constants = this.simulator.gates;
  }

  hasBeenTrue(literal: Literal): boolean {
    return (this.seen[literal >> 1] & (2 >> (literal & 1))) !== 0;
  }

  /** One pass of whichever kind is due. */
  explore(budget: Budget): void {
    const { random, kept } = this;
    const pass = this.passes++;
    if (pass % SHAPED_EVERY === 1) return this.runShaped(budget);
    if (pass % SHAPED_EVERY === 0 || kept.length === 0)
      return this.run((_, word) => biasedWord(random, BIASES[word % BIASES.length]), budget);
    // The latest inputs have got furthest.
    const pick = (): Pattern => kept[kept.length - 1 - random.below(1 + random.below(kept.length))];
    this.runNear(Array.from({ length: WORDS }, pick), budget);
  }

  /** Each word of patterns holds one of the given, and then its neighbours at some distance. */
  runNear(given: readonly Pattern[], budget: Budget, isFree: (input: Gate) => boolean = () => false): void {
    const { random } = this;
    const nearest = Math.ceil(Math.log2(given[0].length + 1));
    this.run((input, word, i) => {
      const flips = isFree(input) ? random.word() : biasedWord(random, -Math.max(2, nearest - 1 - (word & 3)));
      return -given[word % given.length][i] ^ (flips & ~1);
    }, budget);
  }

  /** The word-level stimulus's next input, as the literals that it makes true, word by word. */
  shapedWords(): Literal[][] {
    const values = this.stimulus.next();
    return [...this.blaster.inputs].map(([input, word]) =>
      word.map((bit, i) => bit ^ Number((((values.get(input) ?? 0n) >> BigInt(i)) & 1n) === 0n)),
    );
  }

  private runShaped(budget: Budget): void {
    const planes = Array.from({ length: WORDS }, () => {
      const assignments = Array.from({ length: LANES }, () => this.stimulus.next());
      const ofGate = new Map<Gate, number>();
      for (const [input, word] of this.blaster.inputs) {
        const values = assignments.map((inputs) => inputs.get(input) ?? 0n);
        transpose(values, word.length).forEach((plane, i) => ofGate.set(word[i] >> 1, plane));
      }
      return ofGate;
    });
    this.run((input, word) => planes[word].get(input)!, budget);
  }

  private run(wordOf: (input: Gate, word: number, position: number) => number, budget: Budget): void {
    const { simulator, seen, kept } = this;
    simulator.run(wordOf, budget);
    this.patterns += PATTERNS;
    const counted = Int32Array.from({ length: WORDS }, (_, word) => simulator.word(this.counts, word));
    const novel = new Set<number>();
    this.constants = this.constants.filter((gate) => {
      const isFirst = seen[gate] === 0;
      for (let word = 0; word < WORDS && seen[gate] !== 3; word++) {
        const [ones, zeros] = [
          simulator.word(2 * gate, word) & counted[word],
          simulator.word(2 * gate + 1, word) & counted[word],
        ];
        const fresh = (seen[gate] & 1 ? 0 : zeros) | (seen[gate] & 2 ? 0 : ones);
        if (fresh !== 0 && !isFirst) novel.add(32 * word + 31 - Math.clz32(fresh));
        seen[gate] |= (zeros !== 0 ? 1 : 0) | (ones !== 0 ? 2 : 0);
      }
      return seen[gate] !== 3;
    });
    for (const pattern of novel)
      kept.push(Uint8Array.from(simulator.inputs, (input) => Number(simulator.value(2 * input, pattern))));
    if (kept.length > MOST_KEPT) kept.splice(0, kept.length - MOST_KEPT / 2);
  }
}
