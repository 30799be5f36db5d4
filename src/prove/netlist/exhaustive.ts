import type { Budget } from '../../base/budget.js';
import type { Claim, Outcome } from '../../graph/claim.js';
import type { Graph } from '../../graph/graph.js';
import { anyBit } from './arithmetic.js';
import { Blaster } from './bit-blaster.js';
import { exhaustiveCost, tryAllInputs } from './bit-parallel.js';
import { conclude, miterOutputs } from './miter-outputs.js';
import type { Literal } from './netlist.js';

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
