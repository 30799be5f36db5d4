// With a wrong or missing latency, the one that would fit.
import type { Budget } from '../../base/budget.js';
import type { Outcome } from '../miter/prover.js';
import { courtesy } from '../system/limits.js';

/** A suggestion is a courtesy: it may not hold up the answer for longer than this. */
const MOST_SECONDS = 3;

export interface Fit {
  latency: number;
  /** What must be assumed as well. */
  assume?: string;
  /** Otherwise no difference was found in the little time that it had. */
  proved?: boolean;
}

/** The first candidate with which no difference is found. `decide` gives nothing for one that it rules out by itself. */
export async function firstFit<Candidate extends Fit>(
  candidates: readonly Candidate[],
  budget: Budget,
  decide: (candidate: Candidate, share: Budget) => Promise<Outcome[] | undefined>,
): Promise<Fit | undefined> {
  const all = courtesy(budget, MOST_SECONDS);
  for (const candidate of candidates) {
    if (all.secondsLeft < 0.1) break;
    const outcomes = await decide(candidate, all.share(0.5));
    if (outcomes === undefined || outcomes.some(({ verdict }) => verdict === 'different')) continue;
    const proved = outcomes.every(({ verdict }) => verdict === 'equivalent');
    const simulated = outcomes.every(
      ({ verdict, steps }) => verdict === 'equivalent' || steps.some(({ stage }) => stage === 'simulation'),
    );
    if (simulated) return { ...candidate, proved };
  }
  return undefined;
}

export function describeFit({ latency, assume, proved }: Fit): string {
  const options = `--latency ${latency}${assume === undefined ? '' : ` --assume '${assume}'`}`;
  return proved ? `With ${options} the two are equivalent` : `With ${options} a short search finds no difference`;
}
