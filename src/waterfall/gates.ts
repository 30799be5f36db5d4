import type { Effort } from '../gates/effort.js';
import { BitLevelMiter } from '../gates/equivalence.js';
import type { Budget } from '../ir/budget.js';
import { cone, support } from '../ir/cone.js';
import type { Graph, Node } from '../ir/graph.js';
import { isBinary, Op } from '../ir/operator.js';
import type { Claim } from './decision.js';
import { substituteInputs } from './fixed-inputs.js';
import { orOpen, refutation, rootsOf, type Goal, type Outcome } from './goal.js';

/** Inputs this narrow, beside a multiplier, are taken to select its modes. */
const WIDEST_MODE = 3;
const MOST_MODE_BITS = 5;
const WIDE_OPERAND = 6;
/** In bits of logic and arithmetic. */
const SMALL_LOGIC = 3000;
const FEW_INPUT_BITS = 26;
const SPURIOUS = 'a counterexample to the abstraction did not replay';

/** The bit-level stage. Goals that are given to one instance share their gates. */
export class GateStage {
  private shared?: BitLevelMiter;

  constructor(private readonly goals: readonly Goal[], private readonly effort: Effort, private readonly budget: Budget) {}

  prove(goal: Goal, budget: Budget): Outcome {
    for (const residue of goal.residues.filter(({ hasProducts }) => !hasProducts)) {
      const outcome = this.alone(goal, residue, budget.share(0.5, 10));
      if (outcome.outcome !== 'open') return { ...outcome, detail: `${outcome.detail}, ${residue.description}` };
    }
    const modes = modeInputs(goal);
    const byModes = modes.length > 0 ? this.byModes(goal, modes, budget.share(0.7)) : undefined;
    if (byModes !== undefined && byModes.outcome !== 'open') return byModes;
    return this.decide(goal, goal, budget, () => (this.shared ??= new BitLevelMiter(goal.graph, this.goals, this.effort, this.budget)));
  }

  private byModes(goal: Goal, modes: readonly Node[], budget: Budget): Outcome {
    const { graph } = goal;
    const count = 2 ** modes.reduce((bits, mode) => bits + graph.width(mode), 0);
    for (let index = 0; index < count; index++) {
      let low = 0;
      const values = modes.map((mode) => [mode, graph.constant(BigInt(index >> ((low += graph.width(mode)) - graph.width(mode))), graph.width(mode))] as const);
      const part = substituteInputs(goal, new Map(values));
      if (graph.isZero(part.assume)) continue;
      const outcome = this.alone(part, part, budget);
      if (outcome.outcome !== 'proved') return outcome;
    }
    return { outcome: 'proved', detail: `proved in each of the ${count} modes of ${modes.map((mode) => graph.name(mode)).join(', ')}` };
  }

  private alone(goal: Goal, claim: Claim, budget: Budget): Outcome {
    return this.decide(goal, claim, budget, () => new BitLevelMiter(goal.graph, [claim], this.effort, budget));
  }

  /** Small logic without multipliers is decided sooner than its sums are matched. */
  private decide(goal: Goal, claim: Claim, budget: Budget, miter: () => BitLevelMiter): Outcome {
    const attempt = (made: () => BitLevelMiter, share: Budget): Outcome => orOpen(() => {
      const result = made().decide(claim, share);
      if (result.outcome !== 'refuted') return result;
      return refutation(goal, result.inputs, result.detail) ?? { outcome: 'open', detail: SPURIOUS };
    });
    if (isSmallLogic(goal.graph, claim)) {
      const outcome = attempt(() => new BitLevelMiter(goal.graph, [claim], { ...this.effort, plain: true }, budget), budget.share(0.5));
      if (outcome.outcome !== 'open' || outcome.detail === SPURIOUS) return outcome;
    }
    return attempt(miter, budget);
  }
}

/** Then trying them all takes seconds, and is the one method that is sure to end. */
export function hasFewInputs(goal: Goal): boolean {
  return support(goal.graph, rootsOf(goal)).reduce((bits, input) => bits + goal.graph.width(input), 0) <= FEW_INPUT_BITS;
}

function isSmallLogic(graph: Graph, claim: Claim): boolean {
  const nodes = cone(graph, rootsOf(claim));
  if (nodes.length > SMALL_LOGIC || nodes.some((node) => graph.op(node) === Op.Mul)) return false;
  return nodes.reduce((bits, node) => bits + (isBinary(graph.op(node)) ? graph.width(graph.operand(node, 0)) : 0), 0) <= SMALL_LOGIC;
}

function modeInputs(goal: Goal): Node[] {
  const { graph } = goal;
  const nodes = cone(graph, rootsOf(goal));
  const inputs = nodes.filter((node) => graph.op(node) === Op.Input);
  const narrow = inputs.filter((input) => graph.width(input) <= WIDEST_MODE);
  if (!inputs.some((input) => graph.width(input) >= WIDE_OPERAND) || !nodes.some((node) => graph.op(node) === Op.Mul)) return [];
  return narrow.reduce((bits, input) => bits + graph.width(input), 0) <= MOST_MODE_BITS ? narrow : [];
}
