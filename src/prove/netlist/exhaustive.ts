import type { Budget } from '../../base/budget.js';
import { proved, type Claim, type Outcome } from '../../graph/claim.js';
import type { Graph } from '../../graph/graph.js';
import { anyBit } from './arithmetic.js';
import { Blaster } from './bit-blaster.js';
import { miterOutputs } from './miter-outputs.js';
import type { Literal } from './netlist.js';
import { Simulator, WORDS } from './simulator.js';

const LANE_PATTERNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** Tries every input of a claim, and can be paused. */
export class Enumeration {
  private readonly blaster: Blaster;
  private readonly simulator: Simulator;
  private readonly differs: Literal;
  private word = 0;

  constructor(graph: Graph, claim: Claim, budget: Budget) {
    this.blaster = new Blaster(graph, budget);
    this.differs = anyBit(this.blaster.netlist, miterOutputs(this.blaster, claim));
    this.simulator = new Simulator(this.blaster.netlist, [this.differs]);
  }

  advance(budget: Budget): Outcome {
    const { simulator } = this;
    const detail = 'every input was tried';
    for (; 32 * this.word < 2 ** simulator.inputs.length; this.word += WORDS) {
      simulator.run((_, word, position) => countingPattern(position, this.word + word), budget);
      const found = simulator.patternFor(this.differs);
      if (found === undefined) continue;
      return {
        outcome: 'refuted',
        detail,
        inputs: this.blaster.assignment((input) => simulator.value(2 * input, found)),
      };
    }
    return proved(detail);
  }
}

/** The nth word of the ith input, when the patterns count upward. */
function countingPattern(input: number, word: number): number {
  return LANE_PATTERNS[input] ?? -(Math.floor(word / 2 ** (input - LANE_PATTERNS.length)) & 1);
}
