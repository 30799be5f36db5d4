import type { Budget } from '../../base/budget.js';
import { proved, type Claim, type Outcome } from '../../graph/claim.js';
import type { Graph } from '../../graph/graph.js';
import { anyBit } from './arithmetic.js';
import { Blaster } from './bit-blaster.js';
import { countingPattern, exhaustiveCost, tryAllInputs } from './bit-parallel.js';
import { conclude, miterOutputs } from './miter-outputs.js';
import type { Literal } from './netlist.js';
import { Simulator, WORDS } from './simulator.js';

/** With more, no budget is large enough for even a few gates. */
export const MOST_INPUT_BITS = 36;
/** In gate evaluations, 32 inputs each. */
const COST_PER_SECOND = 8e8;

/** Decides a claim on every input, if that takes no more than `work` gate evaluations and the time that is left. */
export function exhaust(graph: Graph, claim: Claim, work: number, budget: Budget): Outcome | undefined {
  const blaster = new Blaster(graph, budget);
  return exhaustGoals(blaster, miterOutputs(blaster, claim), work, budget);
}

export function exhaustGoals(
  blaster: Blaster,
  goals: readonly Literal[],
  work: number,
  budget: Budget,
): Outcome | undefined {
  const { netlist } = blaster;
  const goal = anyBit(netlist, goals);
  if (exhaustiveCost(netlist, goal) > Math.min(work, COST_PER_SECOND * budget.secondsLeft)) return undefined;
  return conclude(blaster, tryAllInputs(netlist, goal, budget), 'every input was tried');
}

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
