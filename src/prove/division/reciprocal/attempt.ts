// The tactic for division by a reciprocal: bound the error of the estimate, and take one case for each of its values.
import type { Budget } from '../../../base/budget.js';
import { leftOpen } from '../../../graph/claim.js';
import { cone } from '../../../graph/cone.js';
import { anyBit } from '../../../graph/derived.js';
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { rebuild } from '../../../graph/rebuild.js';
import { Conjunction, type Subgoal } from '../../tactic/conjunction.js';
import { fixAssumedInputs } from '../../tactic/fixed-inputs.js';
import { refutation, type Goal } from '../../tactic/goal.js';
import { isolated, withClaim } from '../../tactic/subgoal.js';
import { sharedAmongPeers, type TacticContext, type TurnResult } from '../../tactic/tactic.js';
import { divisionsIn, type Division } from '../divisions.js';
import { ErrorBound, type ErrorRange } from './error-bound.js';
import { estimatesOf, type Estimate } from './estimates.js';

/** The quotient and the remainder of one unit share its estimate. */
const boundsOf = sharedAmongPeers<Map<string, ErrorBound>>();

export class ReciprocalAttempt {
  private readonly candidates: { division: Division; estimate: Estimate }[];
  private cases?: Conjunction;

  constructor(
    private readonly goal: Goal,
    private readonly context: TacticContext,
  ) {
    const { graph, left, right } = goal;
    this.candidates = divisionsIn(graph, cone(graph, [left, right])).flatMap((division) =>
      estimatesOf(graph, [left, right], division).map((estimate) => ({ division, estimate })),
    );
  }

  async turn(budget: Budget): Promise<TurnResult> {
    const { goal, context, candidates } = this;
    const bounds = boundsOf(context, () => new Map());
    for (; this.cases === undefined; candidates.shift()) {
      if (candidates.length === 0) return leftOpen('method', 'no word is a close estimate of a quotient');
      const [{ division, estimate }] = candidates;
      const key = [division.dividend, division.divisor, estimate.node, goal.assume].join();
      if (!bounds.has(key)) bounds.set(key, new ErrorBound(goal.graph, division, estimate, goal.assume));
      const bound = bounds.get(key)!;
      const range = bound.advance(budget);
      for (const [error, inputs] of goal.graph.op(division.dividend) === Op.Input ? bound.examples : []) {
        const refuted = refutation(goal, inputs, `found where an estimate of the quotient is off by ${error}`);
        if (refuted !== undefined) return refuted;
      }
      if (range === undefined) continue;
      const subgoals = this.subgoalsFor(division, estimate.node, range);
      const what = `the ${subgoals.length} cases of the error of a quotient by a reciprocal`;
      this.cases = new Conjunction(subgoals, context, what, ['reciprocal']);
    }
    return this.cases.advance(budget);
  }

  private subgoalsFor({ dividend, divisor }: Division, estimate: Node, { least, most }: ErrorRange): Subgoal[] {
    const { goal } = this;
    const { graph } = goal;
    const width = Math.max(...[dividend, divisor, estimate].map((word) => graph.width(word))) + 2;
    const quotient = graph.div(graph.resize(dividend, width), graph.resize(divisor, width));
    const where = (name: string, condition: Node, image: (side: Node) => Node): Subgoal => {
      const claim = { left: image(goal.left), right: image(goal.right), assume: graph.and(goal.assume, condition) };
      return { name, goal: () => isolated(fixAssumedInputs(withClaim(goal, claim))) };
    };
    const isDefined = anyBit(graph, divisor);
    const subgoals = [where('a divisor of 0', graph.not(isDefined), (side) => side)];
    for (let error = least; error <= most; error++) {
      const value = graph.resize(graph.add(quotient, graph.constant(error, width)), graph.width(estimate));
      const isNegative = graph.less(quotient, graph.constant(error < 0n ? -error : 0n, width));
      const image = rebuild(graph, [goal.left, goal.right], graph, new Map([[estimate, value]]));
      subgoals.push(where(`an error of ${error}`, graph.and(isDefined, graph.not(isNegative)), image));
    }
    return subgoals;
  }
}
