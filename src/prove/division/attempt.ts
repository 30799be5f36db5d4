// The tactic for digit recurrences: prove that one computes an operation, put the result in its place, and go on.
import type { Budget } from '../../base/budget.js';
import { leftOpen } from '../../graph/claim.js';
import { cone, support } from '../../graph/cone.js';
import { anyBit } from '../../graph/derived.js';
import type { Graph, Node } from '../../graph/graph.js';
import { fixAssumedInputs } from '../tactic/fixed-inputs.js';
import { refutation, type Goal } from '../tactic/goal.js';
import { isolated, withClaim } from '../tactic/subgoal.js';
import { sharedAmongPeers, wantsMore, type Subsearch, type TacticContext, type TurnResult } from '../tactic/tactic.js';
import { canHold, RecurrenceFinder, type RecurrenceCases } from './cases.js';
import { middleOfRows } from './depth.js';
import { rowCount, type Progress } from './recognition.js';
import { abstracted, Refinement } from './refinement.js';
import { withResults } from './replaced-claim.js';
import type { Resumable } from './resumable.js';

/** The outputs of one unit share its rows. */
interface SharedWork extends Progress {
  goals: readonly Goal[];
  work: Resumable<RecurrenceCases>;
  cases?: RecurrenceCases;
}

/** What is left of a goal in one case. */
interface Part {
  name: string;
  search: Subsearch;
  result?: TurnResult;
}

const sharedWorkOf = sharedAmongPeers<SharedWork[]>();

export class RowsAttempt {
  /** The last turn proved no row. */
  isStuck = false;
  private candidatesTried = 0;
  private parts?: Part[];

  constructor(
    private readonly goal: Goal,
    private readonly context: TacticContext,
  ) {}

  async turn(budget: Budget): Promise<TurnResult> {
    const shared = this.sharedWork(budget);
    const before = shared.stepsProved;
    for (shared.budget = budget; ;) {
      while (this.candidatesTried < shared.candidates.length) {
        const { inputs, origin } = shared.candidates[this.candidatesTried++];
        const refuted = refutation(this.goal, inputs, `found from ${origin}`);
        if (refuted !== undefined) return refuted;
      }
      if (shared.cases !== undefined) break;
      this.isStuck = shared.stepsProved === before;
      if (budget.isOutOfTime()) return { ...leftOpen('time', shared.status), hasAdvanced: shared.stepsProved > before };
      shared.cases = shared.work.next().value ?? undefined;
      this.context.progress(shared.status);
    }
    const [first] = shared.cases.all;
    if (first === undefined) return leftOpen('method', shared.status);
    this.isStuck = false;
    const hasAdvanced = this.parts === undefined;
    this.parts ??= this.partsOf(shared.cases, budget);
    const { name, result } = await advanceAll(this.parts, budget);
    const what = `${rowCount(first.proofs[0].plan, Infinity)} rows ${first.operation.divisor === undefined ? 'take a square root' : 'divide'}`;
    return { ...result!, stage: 'gates', hasAdvanced, detail: `${what}; ${name}${result!.detail}` };
  }

  private sharedWork(budget: Budget): SharedWork {
    const { goal, context } = this;
    const all = sharedWorkOf(context, () => []);
    const known = all.find(({ goals }) => goals.includes(goal));
    if (known !== undefined) return known;
    const { graph } = goal;
    const middle = middleOfRows(graph, [goal.left, goal.right]);
    const sharesRows = ({ left, right, assume }: Goal): boolean =>
      assume === goal.assume && cone(graph, [left, right], (node) => node <= middle).includes(middle);
    const goals = [goal, ...context.peers().filter((peer) => peer !== goal && sharesRows(peer))];
    const progress: Progress = { budget, candidates: [], stepsProved: 0, status: 'no digit recurrence was found' };
    all.push(Object.assign(progress, { goals, work: new RecurrenceFinder(graph, goals, progress).cases() }));
    return all.at(-1)!;
  }

  /** One part for each case, and up to two for the inputs that no case covers. */
  private partsOf({ all, hasOthers }: RecurrenceCases, budget: Budget): Part[] {
    const { goal, context } = this;
    const { graph, left, right } = goal;
    const without = hasOthers ? [] : ['rows'];
    const searchWhere = (claim: Parameters<typeof withClaim>[1]): Subsearch =>
      context.search(isolated(fixAssumedInputs(withClaim(goal, claim))), { without });
    const parts = all.map((recurrenceCase): Part => {
      const { claim, root } = withResults(graph, goal, recurrenceCase);
      return {
        name: '',
        search: root ? new Refinement(goal, abstracted(graph, claim, [root]), context) : searchWhere(claim),
      };
    });
    const rest = all.reduce((where, { condition }) => graph.and(where, graph.not(condition)), goal.assume);
    const { divisor } = all[0].operation;
    const isZero = divisor === undefined ? graph.zero(1) : graph.not(anyBit(graph, inputBehind(graph, divisor)));
    for (const [name, where] of [
      ['for a divisor of 0, ', isZero],
      ['where no quotient is used, ', graph.not(isZero)],
    ] as const) {
      const assume = graph.and(rest, where);
      if (canHold(graph, assume, budget)) parts.push({ name, search: searchWhere({ left, right, assume }) });
    }
    return parts;
  }
}

/** Gives the part that says most about the whole: a refuted one, an open one, or the first. */
async function advanceAll(parts: readonly Part[], budget: Budget): Promise<Part> {
  const due = parts.filter(({ result }) => result === undefined || wantsMore(result));
  for (const [i, part] of due.entries()) {
    part.result = await part.search.advance(budget.share(1 / (due.length - i)));
    if (part.result.outcome === 'refuted') return part;
  }
  return (
    parts.find(({ result }) => wantsMore(result!)) ?? parts.find(({ result }) => result!.outcome === 'open') ?? parts[0]
  );
}

/** A divisor such as |b| is 0 where b is, and a case in terms of b makes the whole design simple. Any word would be sound. */
export function inputBehind(graph: Graph, divisor: Node): Node {
  return support(graph, [divisor]).find((input) => graph.width(input) === graph.width(divisor)) ?? divisor;
}
