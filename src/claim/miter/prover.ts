import type { Budget } from '../../base/budget.js';
import { STAGES, type Progress, type Stage, type Step } from '../../base/result/steps.js';
import type { Claim } from '../../graph/claim.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';
import type { Decision, SearchSettings } from '../../prove/waterfall/decision.js';
import { decide } from '../../prove/waterfall/waterfall.js';
import type { Miter } from './miter.js';
import { claimsOf, type Obligation } from './obligation.js';

/** The decision on an obligation, or on several that stand under one name. */
export interface Outcome {
  name: string;
  verdict: Decision['verdict'];
  method?: Stage;
  steps: Step[];
  outOfTime?: boolean;
  /** What the witness is made from, so that it can be made simpler. */
  refutation?: Refutation;
}

export interface Refutation {
  obligation: Obligation;
  inputs: Assignment;
}

const PATIENCE = 5;
const CHEAP_STAGES: readonly Stage[] = ['structure', 'simulation'];
/** These cannot be left while they run. */
const SOLVER_STAGES: readonly Stage[] = ['cut', 'z3'];
const UNDECIDED: Decision = { verdict: 'unknown', steps: [] };

/** Puts questions about a miter to the waterfall. */
export class Prover {
  /** Claims decided so far, since the arguments about a clocked design share many. */
  private readonly decided = new Map<string, Decision>();

  constructor(
    readonly miter: Miter,
    private readonly search: SearchSettings,
    private readonly onProgress?: (progress: Progress) => void,
  ) {}

  /**
   * `onOutcome` hears of each change to an obligation's outcome as it happens. After a first failure the verdict is
   * known, so costly stages work on the others only for `patience` seconds more.
   */
  async settle(
    obligations: readonly Obligation[],
    budget: Budget,
    onOutcome?: (outcome: Outcome) => void,
    patience = PATIENCE,
  ): Promise<Outcome[]> {
    const goals = obligations.map((obligation) => ({ obligation, claims: claimsOf(this.miter.graph, obligation) }));
    const outcomeOf = ({ obligation, claims }: (typeof goals)[number]): Outcome =>
      combine(
        obligation.name,
        claims.map((claim) => this.outcomeOf(obligation, this.decided.get(keyOf(claim)) ?? UNDECIDED)),
      );
    const open = goals.flatMap((goal) =>
      goal.claims.filter((claim) => !this.isDecided(claim)).map((claim) => ({ goal, claim })),
    );
    let giveUp = goals.some((goal) => outcomeOf(goal).verdict === 'different')
      ? performance.now() + 1000 * patience
      : Infinity;
    const onDecision = (index: number, decision: Decision): void => {
      this.decided.set(keyOf(open[index].claim), decision);
      if (decision.verdict === 'different') giveUp = Math.min(giveUp, performance.now() + 1000 * patience);
      onOutcome?.(outcomeOf(open[index].goal));
    };
    let atWork = '';
    const onProgress = (index: number, stage: Stage, detail: string): void => {
      const starts = atWork !== `${index} ${stage}`;
      atWork = `${index} ${stage}`;
      if ((starts || !SOLVER_STAGES.includes(stage)) && !CHEAP_STAGES.includes(stage) && performance.now() >= giveUp)
        throw new Abandoned();
      this.onProgress?.({ subject: open[index].goal.obligation.name, stage, detail });
    };
    try {
      const decisions = await decide(
        this.miter.graph,
        open.map(({ claim }) => claim),
        { ...this.search, seconds: budget.secondsLeft, onProgress, onDecision },
      );
      decisions.forEach((decision, index) => this.decided.set(keyOf(open[index].claim), decision));
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
    }
    return goals.map(outcomeOf);
  }

  /** As `settle`, but once one obligation has failed, the others get only the stages that cost little. */
  settleUntilRefuted(obligations: readonly Obligation[], budget: Budget): Promise<Outcome[]> {
    return this.settle(obligations, budget, undefined, 0);
  }

  withCheapStages(): Prover {
    return new Prover(
      this.miter,
      {
        ...this.search,
        skip: STAGES.filter((stage) => this.search.skip.includes(stage) || !CHEAP_STAGES.includes(stage)),
      },
      this.onProgress,
    );
  }

  withEveryStage(): Prover {
    return new Prover(this.miter, { ...this.search, skip: [] }, this.onProgress);
  }

  /**
   * For each one-bit condition, whether it can hold together with its `assume`; undefined where that stays open.
   * No stage is skipped: these answers guard the meaning of a verdict.
   */
  async canHold(
    subject: string,
    questions: readonly { condition: Node; assume: Node }[],
    budget: Budget,
  ): Promise<(boolean | undefined)[]> {
    const { graph } = this.miter;
    const known = questions.map(({ condition, assume }) => graph.value(graph.and(condition, assume)));
    const claims = questions
      .filter((_, i) => known[i] === undefined)
      .map(({ condition, assume }) => ({ left: graph.zero(1), right: condition, assume }));
    const decisions =
      claims.length === 0
        ? []
        : await decide(graph, claims, {
            seconds: budget.secondsLeft,
            onProgress: (_, stage, detail) => this.onProgress?.({ subject, stage, detail }),
          });
    let next = 0;
    return known.map((value) => (value === undefined ? ANSWERS[decisions[next++].verdict] : value === 1n));
  }

  private isDecided(claim: Claim): boolean {
    return (this.decided.get(keyOf(claim)) ?? UNDECIDED).verdict !== 'unknown';
  }

  private outcomeOf(obligation: Obligation, decision: Decision): Outcome {
    const { name } = obligation;
    if (decision.verdict !== 'different') return { name, ...decision };
    const { verdict, method, steps, inputs } = decision;
    return { name, verdict, method, steps, refutation: { obligation, inputs } };
  }
}

class Abandoned extends Error {}

const ANSWERS = { different: true, equivalent: false, unknown: undefined };

/** The outcome of "all of these hold". The method of a proof is the last stage that any part needed. */
export function combine(name: string, parts: readonly Outcome[]): Outcome {
  const refuted = parts.find(({ verdict }) => verdict === 'different');
  if (refuted !== undefined) return { ...refuted, name };
  const open = parts.find(({ verdict }) => verdict === 'unknown');
  if (open !== undefined) return { ...open, name };
  const method = STAGES.findLast((stage) => parts.some((part) => part.method === stage)) ?? 'structure';
  return { name, verdict: 'equivalent', method, steps: parts.flatMap(({ steps }) => steps) };
}

function keyOf({ left, right, assume }: Claim): string {
  return `${left} ${right} ${assume}`;
}
