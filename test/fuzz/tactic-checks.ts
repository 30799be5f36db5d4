// One tactic at a time, with its subgoals decided by trying every input. So each is held to the truth on its own.
import { Budget } from '../../src/base/budget.js';
import { leftOpen } from '../../src/graph/claim.js';
import { promisingSelectors } from '../../src/prove/cases/promising.js';
import { selectorsOf } from '../../src/prove/cases/selectors.js';
import { casesOf } from '../../src/prove/cases/split.js';
import { anyBit } from '../../src/prove/netlist/arithmetic.js';
import { Blaster } from '../../src/prove/netlist/bit-blaster.js';
import { Enumeration } from '../../src/prove/netlist/exhaustive.js';
import { miterOutputs } from '../../src/prove/netlist/miter-outputs.js';
import { HardQuery } from '../../src/prove/sat/hard-query.js';
import { goalOf, replayed } from '../../src/prove/tactic/goal.js';
import { statisticsOf } from '../../src/prove/tactic/statistics.js';
import { insist, type Check } from './check.js';

const MOST_BITS = 26;

function byEveryInput(goal) {
  if (statisticsOf(goal.graph, goal).inputBits > MOST_BITS) return leftOpen('method', 'too many inputs');
  return { ...replayed(goal, new Enumeration(goal.graph, goal, new Budget()).advance(new Budget())), stage: 'gates' };
}

function judged(subject, result): string {
  if (result.outcome === 'proved') insist(subject.isEquivalent, 'a false "equivalent"');
  if (result.outcome === 'refuted')
    insist(subject.truth.differences.includes(subject.rowOf(result.inputs)), 'a false counterexample');
  return { proved: 'equivalent', refuted: 'different', open: 'unknown' }[result.outcome];
}

export function alone(tactic): Check {
  return async (subject) => {
    const goal = goalOf(subject.graph, subject.claim);
    const search = (subgoal) => ({ advance: async () => byEveryInput(subgoal) });
    const context = {
      peers: () => [goal],
      wholeBudget: new Budget(),
      uses: () => true,
      isFirstAt: () => true,
      progress() {},
      search,
    };
    const attempt = subject.claim.left === subject.claim.right ? undefined : tactic.start(goal, context);
    if (attempt === undefined) return 'does not apply';
    // A search for a counterexample near a spurious one has no end of its own.
    const result = await attempt.turn(tactic.name === 'products' ? Budget.seconds(0.4) : new Budget());
    return judged(subject, result);
  };
}

/** Every way to split: the pair is equivalent exactly when all its cases are. */
export const everySplit: Check = (subject) => {
  const goal = goalOf(subject.graph, subject.claim);
  const selectors = [...promisingSelectors(goal), ...selectorsOf(goal.graph, goal)].slice(0, 4);
  const splits = selectors.map((selector) => casesOf(goal, selector, new Budget())).filter(Boolean);
  for (const cases of splits) {
    const results = cases.map((each) => byEveryInput(each.goal()));
    const result = results.find(({ outcome }) => outcome !== 'proved') ?? results[0];
    insist(judged(subject, result) !== 'unknown', 'a case gave a counterexample that is none');
  }
  return splits.length === 0 ? 'does not apply' : subject.isEquivalent ? 'equivalent' : 'different';
};

/** Variable elimination and the search after it, which small pairs never reach in the tactic. */
export const hardQuery: Check = (subject) => {
  const blaster = new Blaster(subject.graph, new Budget());
  const differs = anyBit(blaster.netlist, miterOutputs(blaster, subject.claim));
  if (differs <= 1) return 'does not apply';
  const query = new HardQuery(blaster.netlist, differs);
  if (!query.isSatisfiable(new Budget())) return judged(subject, { outcome: 'proved' });
  return judged(subject, { outcome: 'refuted', inputs: blaster.assignment((gate) => query.value(gate)) });
};
