// Some bugs need two uncommon events at once, such as one shift and an exact tie. Random inputs bring about each, but
// not both. So one comparison is held true, and all the input bits that it does not depend on are drawn anew.
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import { cone } from '../../graph/cone.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import type { Blaster } from '../netlist/bit-blaster.js';
import type { Literal } from '../netlist/netlist.js';
import { biasedWord } from '../netlist/signatures.js';
import { PATTERNS, type Simulator } from '../netlist/simulator.js';

/** An event that shows in more patterns than this of one pass meets the others by chance. */
const MOST_PATTERNS = PATTERNS / 64;
/** Corners such as ties need nearly all bits of a word to be equal. */
const BIASES = [-4, -3, -4, 4, -5, 3, -4, 0];
/** For each event that is held. There are many events, and each gets its turn again later. */
const PASSES = 3;
/** By then, an event has met any other that shows once in ten thousand patterns. */
const MOST_TRIES = 32;

interface Event {
  literal: Literal;
  /** The number of patterns in which it was true. */
  count: number;
  /** The latest of those, as the values of the simulator's inputs. */
  witness?: boolean[];
  tries: number;
}

export class CoincidenceSearch {
  private readonly events: Event[];
  private readonly random = new Random();
  private passes = 0;

  constructor(
    blaster: Blaster,
    roots: readonly Node[],
    private readonly simulator: Simulator,
  ) {
    const { graph } = blaster;
    const comparisons = cone(graph, roots).filter((node) => graph.op(node) === Op.Eq && blaster.has(node));
    const literals = new Set(comparisons.map((node) => blaster.word(node)[0]));
    const simulated = [...literals].filter((literal) => simulator.placeOf(literal >> 1) > 0);
    this.events = simulated.map((literal) => ({ literal, count: 0, tries: 0 }));
  }

  /** Counts the events in the simulator's last pass. */
  observe(): void {
    const { simulator } = this;
    this.passes++;
    for (const event of this.events) {
      const count = simulator.count(event.literal);
      event.count += count;
      if (count === 0 || !this.isUncommon(event)) continue;
      const pattern = simulator.patternFor(event.literal)!;
      event.witness = simulator.inputs.map((input) => simulator.value(2 * input, pattern));
    }
  }

  /** Holds the event that has had the fewest tries, and calls back after each pass. False if there is none. */
  step(budget: Budget, afterPass: () => void): boolean {
    const { simulator, random } = this;
    const uncommon = this.events.filter((event) => event.witness && event.tries < MOST_TRIES && this.isUncommon(event));
    if (uncommon.length === 0) return false;
    const event = uncommon.reduce((least, other) => (other.tries < least.tries ? other : least));
    const witness = event.witness!;
    event.tries++;

    // Pattern i is the witness with input i flipped.
    const flips = (word: number, i: number): number => (word === (i % PATTERNS) >> 5 ? 1 << i : 0);
    simulator.run((_, word, i) => -Number(witness[i]) ^ flips(word, i), budget);
    afterPass();
    const isHeld = witness.map((_, i) => !simulator.value(event.literal, i % PATTERNS));

    for (let pass = 0; pass < PASSES; pass++) {
      const drawn = (word: number): number => biasedWord(random, BIASES[word % BIASES.length]);
      simulator.run((_, word, i) => (isHeld[i] ? -Number(witness[i]) : drawn(word)), budget);
      afterPass();
    }
    return true;
  }

  private isUncommon({ count }: Event): boolean {
    return count <= MOST_PATTERNS * this.passes;
  }
}
