import { Budget } from '../../base/budget.js';
import { leftOpen, proved, type Claim, type Outcome } from '../../graph/claim.js';
import type { Graph } from '../../graph/graph.js';
import type { Effort } from '../multiplier/effort.js';
import { loadSolver } from '../smt/solver.js';
import { proveByAlgebra } from './tactics/algebra.js';
import { canCut, proveByCut } from './tactics/cut.js';
import { DecisionLog } from './scheduler.js';
import type { Decision, WaterfallOptions } from './decision.js';
import { fixAssumedInputs } from '../tactic/fixed-inputs.js';
import { GateStage, proveByEveryInput, suitsGates } from './tactics/gates.js';
import { goalOf, type Goal } from '../tactic/goal.js';
import { mergeInnerWords } from './tactics/merging.js';
import { Simulation } from './tactics/simulation.js';
import { proveByZ3 } from './tactics/z3.js';

// Every stage first gets a small budget, since nearly all goals need only that of the stage that suits them.
const QUICK = {
  simulation: { vectors: 128, work: 25_000 },
  algebra: 100_000,
  gates: {
    sweep: { inner: 200, work: 2e6 },
    lemma: 600,
    diagram: 600_000,
    growth: 5,
    merge: 20_000,
    restarts: 6,
    exhaustive: 3e7,
  },
};
const ALGEBRA_BEFORE_GATES = 5000;
const SECOND_SIMULATION = { vectors: 4096, work: 500_000 };
const THOROUGH = {
  simulation: { vectors: 65_536, work: 20_000_000 },
  algebra: 4_000_000,
  gates: {
    sweep: { inner: 2000, work: 5e7 },
    lemma: 2000,
    diagram: 4_000_000,
    growth: 20,
    merge: 0,
    restarts: 30,
    exhaustive: 1e10,
  },
};
const LAST_GATES: Effort = {
  sweep: { inner: 20_000, work: Infinity },
  lemma: 20_000,
  diagram: 0,
  growth: 500,
  merge: 1e6,
  restarts: 100,
  exhaustive: 1e11,
};

/** A goal that the algebra could read is more likely to need Z3 than gates, and is not kept from it for longer. */
const WORD_LEVEL_SECONDS = 0.7;
const ABSTRACTION_SECONDS = 4;
/** A larger graph is a netlist, whose gates are proved in less time than a second simulation takes. */
const LARGEST_RTL = 5000;
/** No other stage can prove a netlist of this size, and each later round of the gates starts from nothing. */
const HUGE_NETLIST = 100_000;

/** Decides each claim. New nodes are added to the graph; the old ones stay as they are. */
export async function decide(graph: Graph, claims: readonly Claim[], options: WaterfallOptions): Promise<Decision[]> {
  const log = new DecisionLog(
    claims.map((claim) => fixAssumedInputs(goalOf(graph, claim))),
    options,
  );
  const budget = Budget.seconds(options.seconds);
  const usesZ3 = log.uses('z3');
  const gates = (effort: Effort, share: Budget, wordLevelSeconds = Infinity): Promise<void> => {
    const stage = new GateStage(log.open(), { ...effort, onProgress: (detail) => log.progress(detail) }, share);
    return log.each('gates', share, (goal, part) =>
      stage.prove(goal, isWordLevel(goal) ? part.share(1, wordLevelSeconds) : part),
    );
  };
  const isWordLevel = (goal: Goal): boolean =>
    goal.remainders.length > 0 || (!log.uses('algebra') && usesZ3 && log.uses('cut') && canCut(goal));
  const simulate = simulator(log);

  await log.each('structure', budget, compareStructure);
  await simulate(QUICK.simulation, budget.share(0.1));
  await log.each('algebra', budget.share(0.3), (goal, part) =>
    proveByAlgebra(goal, log.uses('gates') && suitsGates(goal) ? ALGEBRA_BEFORE_GATES : QUICK.algebra, part),
  );
  if (graph.size < LARGEST_RTL) await simulate(SECOND_SIMULATION, budget.share(0.05));
  await gates(QUICK.gates, budget.share(graph.size < HUGE_NETLIST ? 0.6 : 0.9), WORD_LEVEL_SECONDS);

  await log.each('algebra', budget.share(0.3), (goal, part) => proveAfterMerging(goal, log.uses('gates'), part));
  await log.each('gates', budget.share(0.8), (goal, part) => proveByEveryInput(goal, THOROUGH.gates.exhaustive, part));
  await simulate(THOROUGH.simulation, budget.share(0.05, 1));
  if (usesZ3 && log.open().some(({ remainders }) => remainders.length > 0)) {
    await loadSolver();
    await log.each('z3', budget.share(0.25), (goal, part) =>
      goal.remainders.length > 0 ? proveByZ3(goal, part.share(1, ABSTRACTION_SECONDS), true) : undefined,
    );
  }
  if (usesZ3) await log.each('cut', budget.share(log.uses('gates') ? 0.5 : 0.8), proveByCut);
  await gates(THOROUGH.gates, budget.share(0.5));

  await log.each('z3', budget.share(log.uses('gates') ? 0.6 : 0.95), proveByZ3);
  await gates(LAST_GATES, budget.share(0.9));
  return log.decisions;
}

/** Simulates all open goals together when the first of them has its turn. */
function simulator(log: DecisionLog): (size: { vectors: number; work: number }, budget: Budget) => Promise<void> {
  return ({ vectors, work }, budget) => {
    const goals = log.open();
    let outcomes: Map<Goal, Outcome> | undefined;
    return log.each('simulation', budget, (goal) => {
      outcomes ??= new Map(
        new Simulation(goals, vectors).run(work, vectors, budget).map((outcome, i) => [goals[i], outcome]),
      );
      return outcomes.get(goal);
    });
  };
}

function proveAfterMerging(goal: Goal, usesGates: boolean, budget: Budget): Outcome {
  const proveInner = (claim: Claim, part: Budget): boolean => {
    const inner = goalOf(goal.graph, claim);
    const { outcome } = proveByAlgebra(inner, QUICK.algebra, part);
    return (
      (outcome === 'open' && usesGates
        ? new GateStage([inner], QUICK.gates, part).prove(inner, part).outcome
        : outcome) === 'proved'
    );
  };
  const merged = mergeInnerWords(goal, proveInner, budget.share(0.5));
  const outcome = proveByAlgebra(goal, THOROUGH.algebra, budget);
  return merged === 0
    ? outcome
    : { ...outcome, detail: `${merged} inner words were proved equal and merged; ${outcome.detail}` };
}

/** Both sides are in one hash-consed graph, so the same logic is the same node. */
function compareStructure({ graph, left, right, assume }: Goal): Outcome {
  if (left === right) return proved('both sides are the same graph');
  if (graph.isZero(assume)) return proved('no input meets the condition');
  return leftOpen('method', 'the graphs differ');
}
