// Decides a claim about two clocked designs from each of its starts, with a longer reset or the exemption if it needs them.
import type { Budget } from '../../base/budget.js';
import { combine, type Prover } from '../miter/prover.js';
import { unlessOutOfTime } from '../system/limits.js';
import { replayTrace, runTrace } from '../system/refutation.js';
import { exemptionsOf } from './product/exemption.js';
import { productOf } from './product/product.js';
import { startsOf, type Question } from './product/question.js';
import { needsLaterResets } from './product/starts.js';
import { range } from './registers/circuit.js';
import { StartDecider, type Ambition, type Decision, type Difference } from './start-decider.js';
import { LONGEST_RESET } from './start/reset.js';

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

interface Answer {
  question: Question;
  decision: Decision;
}

/** A longer reset ends with a shorter one, so what differs after the longest differs after all. */
export async function withShortestReset(question: Question, prover: Prover, budget: Budget): Promise<Answer> {
  const first = await withExemption(question, prover, budget);
  if (!question.isResetGiven || first.decision.verdict === 'equivalent') return first;
  if (first.decision.verdict === 'different' && outlastsLongResets(first.question, first.decision.difference))
    return first;
  const lasting = (resetCycles: number): Question => {
    const longer = { ...question, resetCycles };
    return { ...longer, needsLaterResets: needsLaterResets(longer, budget) };
  };
  const longest = await withExemption(lasting(LONGEST_RESET), prover, budget.share(0.5));
  const { decision } = longest;
  // A run that differs only after a later reset of one cycle is no reason to call that reset too short.
  if (decision.verdict !== 'equivalent')
    return decision.verdict === 'different' && first.decision.verdict === 'different' ? first : longest;
  for (const resetCycles of range(2, LONGEST_RESET - 1)) {
    const answer = await withExemption(lasting(resetCycles), prover, budget.share(0.5));
    if (answer.decision.verdict === 'equivalent') return answer;
  }
  return longest;
}

/** A proof for a longer reset may leave out later ones. Whether a run with such a reset fails however long each lasts. */
function outlastsLongResets(question: Question, { product, trace, start, picked }: Difference): boolean {
  const { watched } = replayTrace(product, trace, [product.restarts]);
  const isReset = watched.map(([restarts], cycle) => cycle === 0 || restarts === 1n);
  if (start === 'common state' || !isReset.includes(true, isReset.indexOf(false))) return false;
  const last = trace.cycles.length - 1;
  const cycles = trace.cycles.flatMap((inputs, cycle) =>
    Array.from({ length: isReset[cycle] && cycle < last ? LONGEST_RESET : 1 }, () => inputs),
  );
  const strict = picked ? product : productOf({ ...question, isStrictInResets: true }, start);
  return runTrace(strict, { ...trace, cycles }).failing.length > 0;
}

/** The exemption is used only where it is needed. */
export async function withExemption(
  question: Question,
  prover: Prover,
  budget: Budget,
  ambition: Ambition = 'all',
): Promise<Answer> {
  const decision = await decideQuestion(question, prover, budget, ambition);
  if (decision.verdict === 'equivalent' || question.afterFill) return { question, decision };
  const exempt = await unlessOutOfTime(() => exemptionsOf(question, budget));
  if (exempt === undefined) return { question, decision: { verdict: 'unknown', outcomes: [] } };
  const isPlain =
    decision.verdict === 'different'
      ? !isWhileFilling(question, decision.difference, exempt)
      : decision.outcomes !== undefined;
  if (exempt.size === 0 || isPlain) return { question, decision };
  return {
    question: { ...question, exempt },
    decision: await decideQuestion({ ...question, exempt }, prover, budget, ambition),
  };
}

/** False only if the run would show a difference with the exemption too. */
function isWhileFilling({ latency }: Question, { product, trace }: Difference, exempt: Question['exempt']): boolean {
  const { goals, failing, watched } = replayTrace(product, trace, [product.restarts]);
  const begun = Math.max(product.opening.cycles, watched.findLastIndex(([restarts]) => restarts === 1n) + 1);
  const age = trace.cycles.length - 1 - begun;
  return failing.some((i) => {
    const cycles = exempt.get(goals[i].name);
    return cycles !== undefined && age < Math.max(latency + cycles.spec, cycles.impl);
  });
}
