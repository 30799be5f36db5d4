// For two clocked designs that differ: other options with which they agree.
import type { Budget } from '../../base/budget.js';
import { bothSides } from '../../base/result/spec-impl.js';
import type { Conclusion } from '../miter/proof-plan.js';
import type { Prover } from '../miter/prover.js';
import type { NameMap } from '../ports/name-map.js';
import { courtesy } from '../system/limits.js';
import { runTrace } from '../system/refutation.js';
import { decideQuestion, withExemption } from './decide.js';
import { describeFit, firstFit } from './latency.js';
import { productOf } from './product/product.js';
import type { Question } from './product/question.js';
import { range } from './registers/circuit.js';
import type { Difference } from './start-decider.js';
import { hintsOf } from './start/hints.js';
import { isEverCompared } from './vacuity.js';

/** A note is a courtesy: it may not hold up the answer for longer than this. */
const NOTE_SECONDS = 3;
/** So many latencies are tried, those nearest to the difference in depth. */
const MOST_LATENCIES = 8;

const AFTER_FILL =
  "With --after-fill the two are equivalent. That leaves out the cycles until an output's stages have all loaded, and so any start value of a stage.";

export async function adviceOn(
  question: Question,
  difference: Difference,
  map: NameMap,
  prover: Prover,
  budget: Budget,
): Promise<Partial<Conclusion>> {
  const { circuit, latency } = question;
  const { machines, miter } = circuit;
  const depths = bothSides((side) => circuit.depths[side](machines[side].registers.map(({ state }) => state.value)));
  const depth = Math.max(depths.spec, depths.impl);
  if (depth === 0) return {};
  if (!question.afterFill && (await holdsAfterFill(question, difference, prover, courtesy(budget, NOTE_SECONDS))))
    return { notes: [AFTER_FILL] };

  const distanceOf = (other: number): number => Math.abs(other - (depths.impl - depths.spec));
  const others = miter.parts.ports.size > 0 ? [] : range(0, depth).filter((other) => other !== latency);
  const nearest = others.sort((a, b) => distanceOf(a) - distanceOf(b)).slice(0, MOST_LATENCIES);
  const fit = await firstFit(
    nearest.map((other) => ({ latency: other })),
    budget,
    async (other, share) => {
      const shifted = { ...question, ...other, hints: hintsOf(circuit, map, other.latency) };
      const { decision } = await withExemption(shifted, prover, share, 'proofs');
      return decision.outcomes?.length === 0 ? undefined : decision.outcomes;
    },
  );
  return fit ? { notes: [`${describeFit(fit)}.`], suggestedLatency: fit.latency } : {};
}

async function holdsAfterFill(
  question: Question,
  { start, picked, trace, product }: Difference,
  prover: Prover,
  budget: Budget,
): Promise<boolean> {
  const filled = { ...question, afterFill: true };
  if (start !== 'common state' && picked === undefined && product.opening.cycles <= 1) {
    const { failing } = runTrace(productOf(filled, start), trace);
    if (failing.length > 0) return false;
  }
  const { verdict } = await decideQuestion(filled, prover, budget, 'proofs');
  const outputs = [...question.circuit.miter.ports.outputs.keys()];
  return verdict === 'equivalent' && (await isEverCompared(filled, outputs, budget)) === true;
}
