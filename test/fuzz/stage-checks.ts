import { STAGES, type Stage } from '../../src/base/result/steps.js';
import { evaluate } from '../../src/graph/evaluate.js';
import { decide } from '../../src/prove/waterfall/waterfall.js';
import { insist, someOf, type Check } from './check.js';
import { rootsOf, subterms } from './term.js';

/** Every node that the graph's builders return has the value of its term. */
export const builders: Check = (subject, random) => {
  const { graph, truth, claim } = subject;
  const terms = subterms(rootsOf(subject.pair));
  const rows = [random.below(truth.column(terms[0]).length), ...truth.differences.slice(0, 1)];
  for (const row of someOf(rows, 2, random)) {
    const valueOf = evaluate(graph, terms.map(subject.nodeOf), subject.assignment(row));
    for (const term of terms)
      insist(valueOf(subject.nodeOf(term)) === BigInt(truth.column(term)[row]), 'a builder changed a value');
  }
  insist(claim.left !== claim.right || subject.isEquivalent, 'a false "equivalent" by structure');
  return claim.left === claim.right ? 'equivalent' : 'unknown';
};

/** The waterfall with only these stages. */
export function stages(...used: Stage[]): Check {
  const skip = STAGES.filter((stage) => !used.includes(stage));
  return async (subject, _, seconds) => {
    if (subject.claim.left === subject.claim.right) return 'the same graph';
    const [decision] = await decide(subject.graph, [subject.claim], { skip, seconds });
    if (decision.verdict === 'equivalent') insist(subject.isEquivalent, 'a false "equivalent"');
    if (decision.verdict === 'different')
      insist(subject.truth.differences.includes(subject.rowOf(decision.inputs)), 'a false counterexample');
    return decision.verdict;
  };
}
