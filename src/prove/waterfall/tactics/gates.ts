// The bit-level stage.
import type { Budget } from '../../../base/budget.js';
import { leftOpen, orOpen, type Outcome } from '../../../graph/claim.js';
import { EFFORTS, type Effort } from '../../multiplier/effort.js';
import { BitLevelMiter } from '../../multiplier/equivalence.js';
import { exhaust, MOST_INPUT_BITS } from '../../netlist/exhaustive.js';
import { replayed, type Goal } from '../../tactic/goal.js';
import { isSmallLogic, statisticsOf } from '../../tactic/statistics.js';
import { withClaim } from '../../tactic/subgoal.js';
import { escalating, sharedAmongPeers, wantsMore, type Tactic, type TacticContext } from '../../tactic/tactic.js';

/** A multiplier that is made of gates has no other prover. */
const MULTIPLIER_WEIGHT = 12;
/** In gate evaluations; about a minute. */
const MOST_EXHAUSTIVE_WORK = 1e11;

const mitersOf = sharedAmongPeers<Map<Effort, { goals: Set<Goal>; miter: BitLevelMiter }>>();

export const GATES: Tactic = {
  name: 'gates',
  stage: 'gates',
  firstRound: 0,
  start(goal, context) {
    const { gates, rows } = statisticsOf(goal.graph, goal);
    const isWordLevel = goal.remainders.length > 0 || gates + rows === 0;
    const turn = escalating(EFFORTS, (effort, budget) =>
      decideByGates(goal, effort, budget, () => sharedMiter(goal, effort, context, budget)),
    );
    return { weight: isWordLevel ? 1 : MULTIPLIER_WEIGHT, turn };
  },
};

/** The smaller claims that the algebra left. */
export const GATES_ON_RESIDUES: Tactic = {
  name: 'gates on residues',
  stage: 'gates',
  firstRound: 0,
  start(goal) {
    const residues = goal.residues.filter(({ hasProducts }) => !hasProducts);
    if (residues.length === 0) return undefined;
    const turn = escalating(EFFORTS, (effort, budget) => {
      const outcomes: Outcome[] = [];
      for (const [i, residue] of residues.entries()) {
        const share = budget.share(1 / (residues.length - i));
        const miter = (): BitLevelMiter => new BitLevelMiter(goal.graph, [residue], effort, share);
        const outcome = decideByGates(withClaim(goal, residue), effort, share, miter);
        if (outcome.outcome !== 'open') return { ...outcome, detail: `${outcome.detail}, ${residue.description}` };
        outcomes.push(outcome);
      }
      return outcomes.find(wantsMore) ?? outcomes[0];
    });
    return { weight: 2, turn };
  },
};

/** The one method that is sure to end. It is not begun unless it fits in its turn. */
export const EVERY_INPUT: Tactic = {
  name: 'every input',
  stage: 'gates',
  firstRound: 1,
  start(goal) {
    const { graph } = goal;
    const bits = statisticsOf(graph, goal).inputs.reduce((sum, input) => sum + graph.width(input), 0);
    if (bits > MOST_INPUT_BITS) return undefined;
    const turn = (budget: Budget): Outcome => {
      const outcome = exhaust(graph, goal, MOST_EXHAUSTIVE_WORK, budget);
      return outcome === undefined ? leftOpen('time', 'there are too many inputs to try') : replayed(goal, outcome);
    };
    return { weight: 4, turn };
  },
};

/** Outputs share their gates, and the sums that were matched in them. */
function sharedMiter(goal: Goal, effort: Effort, context: TacticContext, budget: Budget): BitLevelMiter {
  const miters = mitersOf(context, () => new Map());
  if (!miters.get(effort)?.goals.has(goal)) {
    const goals = context.peers();
    const miter = new BitLevelMiter(goal.graph, goals, { ...effort, onProgress: context.progress }, budget);
    miters.set(effort, { goals: new Set(goals), miter });
  }
  return miters.get(effort)!.miter;
}

/** Small logic without multipliers is decided sooner than its sums are matched. */
function decideByGates(goal: Goal, effort: Effort, budget: Budget, miter: () => BitLevelMiter): Outcome {
  const attempt = (made: () => BitLevelMiter, share: Budget): Outcome =>
    orOpen(() => replayed(goal, made().decide(goal, share)));
  if (isSmallLogic(statisticsOf(goal.graph, goal))) {
    const plain = (): BitLevelMiter => new BitLevelMiter(goal.graph, [goal], { ...effort, plain: true }, budget);
    const outcome = attempt(plain, budget.share(0.5));
    if (outcome.outcome !== 'open' || outcome.reason === 'spurious') return outcome;
  }
  return attempt(miter, budget);
}
