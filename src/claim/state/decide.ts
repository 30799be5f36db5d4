// Decides a claim about two clocked designs from each of its starts.
import type { Budget } from '../../base/budget.js';
import { combine, type Prover } from '../miter/prover.js';
import { startsOf, type Question } from './product/question.js';
import { StartDecider, type Ambition, type Decision } from './start-decider.js';

export async function decideQuestion(
  question: Question,
  prover: Prover,
  budget: Budget,
  ambition: Ambition = 'all',
): Promise<Decision> {
  const [decider, afterReset] = startsOf(question).map((start) => new StartDecider(question, start, prover));
  const difference = (await decider.glance(budget.share(0.25))) ?? (await afterReset?.glance(budget.share(0.25)));
  if (difference !== undefined) return { verdict: 'different', difference };
  const first = await decider.decide(afterReset === undefined ? budget : budget.share(0.8), ambition);
  if (afterReset === undefined || (first.verdict === 'different' && first.difference.start !== 'common state'))
    return first;

  const second = await afterReset.decide(budget, ambition === 'proofs' ? ambition : 'runs');
  if (second.verdict === 'different') return second;
  if (first.verdict !== 'equivalent') return first;
  if (second.verdict === 'equivalent')
    return {
      ...first,
      outcomes: first.outcomes.map((outcome, i) => combine(outcome.name, [outcome, second.outcomes[i]])),
    };
  // The runs from power-up have resets in them, so only states that no run reaches are left out.
  const hasResets = question.latency === 0 || !question.resets.main!.isRuledOut;
  return hasResets && second.outcomes === undefined ? { ...first, unproved: 'reset' } : second;
}
