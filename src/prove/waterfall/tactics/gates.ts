import type { Budget } from '../../../base/budget.js';
import { leftOpen, orOpen, proved, type Claim, type Outcome } from '../../../graph/claim.js';
import type { Graph, Node } from '../../../graph/graph.js';
import type { Effort } from '../../multiplier/effort.js';
import { BitLevelMiter } from '../../multiplier/equivalence.js';
import { exhaust, MOST_INPUT_BITS } from '../../netlist/exhaustive.js';
import { substituteInputs } from '../../tactic/fixed-inputs.js';
import { refutation, type Goal } from '../../tactic/goal.js';
import { statisticsOf, type Statistics } from '../../tactic/statistics.js';

/** Inputs this narrow, beside a multiplier, are taken to select its modes. */
const WIDEST_MODE = 3;
const MOST_MODE_BITS = 5;
const WIDE_OPERAND = 6;
/** In bits of logic and arithmetic. */
const SMALL_LOGIC = 3000;
const MANY_GATES = 100;

/** The bit-level stage. Goals that are given to one instance share their gates. */
export class GateStage {
  private shared?: BitLevelMiter;

  constructor(
    private readonly goals: readonly Goal[],
    private readonly effort: Effort,
    private readonly budget: Budget,
  ) {}

  prove(goal: Goal, budget: Budget): Outcome {
    for (const residue of goal.residues.filter(({ hasProducts }) => !hasProducts)) {
      const onResidue = this.alone(goal, residue, budget.share(0.5, 10));
      if (onResidue.outcome !== 'open') return { ...onResidue, detail: `${onResidue.detail}, ${residue.description}` };
    }
    const modes = modeInputs(goal);
    const byModes = modes.length > 0 ? this.byModes(goal, modes, budget.share(0.7)) : undefined;
    if (byModes !== undefined && byModes.outcome !== 'open') return byModes;
    return this.decide(
      goal,
      goal,
      budget,
      () => (this.shared ??= new BitLevelMiter(goal.graph, this.goals, this.effort, this.budget)),
    );
  }

  private byModes(goal: Goal, modes: readonly Node[], budget: Budget): Outcome {
    const { graph } = goal;
    const count = 2 ** bitsOf(graph, modes);
    for (let index = 0; index < count; index++) {
      const valueOf = (mode: Node, i: number): Node =>
        graph.constant(BigInt(index >> bitsOf(graph, modes.slice(0, i))), graph.width(mode));
      const part = substituteInputs(goal, new Map(modes.map((mode, i) => [mode, valueOf(mode, i)])));
      if (graph.isZero(part.assume)) continue;
      const outcome = this.alone(part, part, budget);
      if (outcome.outcome !== 'proved') return outcome;
    }
    return proved(`proved in each of the ${count} modes of ${modes.map((mode) => graph.name(mode)).join(', ')}`);
  }

  private alone(goal: Goal, claim: Claim, budget: Budget): Outcome {
    return this.decide(goal, claim, budget, () => new BitLevelMiter(goal.graph, [claim], this.effort, budget));
  }

  /** Small logic without multipliers is decided sooner than its sums are matched. */
  private decide(goal: Goal, claim: Claim, budget: Budget, miter: () => BitLevelMiter): Outcome {
    const attempt = (made: () => BitLevelMiter, share: Budget): Outcome =>
      orOpen(() => replayed(goal, made().decide(claim, share)));
    if (isSmallLogic(statisticsOf(goal.graph, claim))) {
      const outcome = attempt(
        () => new BitLevelMiter(goal.graph, [claim], { ...this.effort, plain: true }, budget),
        budget.share(0.5),
      );
      if (outcome.outcome !== 'open' || outcome.reason === 'spurious') return outcome;
    }
    return attempt(miter, budget);
  }
}

/** Small logic that is mostly single gates, or that divides, seldom has a short polynomial. */
export function suitsGates(goal: Goal): boolean {
  const found = statisticsOf(goal.graph, goal);
  return isSmallLogic(found) && (found.hasDivider || found.gates > MANY_GATES + found.words);
}

function isSmallLogic({ nodes, bits, hasProduct }: Statistics): boolean {
  return !hasProduct && Math.max(nodes, bits) <= SMALL_LOGIC;
}

/** The one method that is sure to end. It is not begun unless it fits both `work`, in gate evaluations, and the time. */
export function proveByEveryInput(goal: Goal, work: number, budget: Budget): Outcome | undefined {
  if (bitsOf(goal.graph, statisticsOf(goal.graph, goal).inputs) > MOST_INPUT_BITS) return undefined;
  const outcome = orOpen(() => exhaust(goal.graph, goal, work, budget));
  return outcome && replayed(goal, outcome);
}

function replayed(goal: Goal, outcome: Outcome): Outcome {
  if (outcome.outcome !== 'refuted') return outcome;
  return (
    refutation(goal, outcome.inputs, outcome.detail) ??
    leftOpen('spurious', 'a counterexample to the abstraction did not replay')
  );
}

function modeInputs(goal: Goal): Node[] {
  const { graph } = goal;
  const { inputs, hasProduct } = statisticsOf(graph, goal);
  if (!hasProduct || inputs.every((input) => graph.width(input) < WIDE_OPERAND)) return [];
  const narrow = inputs.filter((input) => graph.width(input) <= WIDEST_MODE);
  return bitsOf(graph, narrow) <= MOST_MODE_BITS ? narrow : [];
}

function bitsOf(graph: Graph, words: readonly Node[]): number {
  return words.reduce((bits, word) => bits + graph.width(word), 0);
}
