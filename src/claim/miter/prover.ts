import type { Budget } from '../../base/budget.js';
import type { Diagnostic } from '../../base/diagnostic.js';
import { STAGES, type Progress, type Stage, type Step } from '../../base/result/steps.js';
import type { Claim } from '../../graph/claim.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';
import { solverWarnings } from '../../prove/smt/solver.js';
import type { Decision, WaterfallOptions } from '../../prove/waterfall/decision.js';
import { decide } from '../../prove/waterfall/waterfall.js';
import { signalNames, splitWord } from './case-names.js';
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

/** How a user wants proofs to be searched for. */
export interface ProverSettings {
  skip: readonly Stage[];
  threads?: number;
  /** Verilog expressions. */
  split?: readonly string[];
}

const PATIENCE = 5;

const UNDECIDED: Decision = { verdict: 'unknown', steps: [] };

/** Puts questions about a miter to the waterfall. */
export class Prover {
  /** Claims decided so far, since the arguments about a clocked design share many. */
  private readonly decided = new Map<string, Decision>();

  private splits?: Node[];
  private names?: Map<Node, string>;

  constructor(
    readonly miter: Miter,
    private readonly search: ProverSettings,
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
    const remember = (index: number, decision: Decision): void =>
      void this.decided.set(keyOf(open[index].claim), decision);
    const decisions = await decide(
      this.miter.graph,
      open.map(({ claim }) => claim),
      {
        ...this.settings(),
        seconds: budget.secondsLeft,
        patience,
        hasFailed: goals.some((goal) => outcomeOf(goal).verdict === 'different'),
        onProgress: (index, stage, detail) =>
          this.onProgress?.({ subject: open[index].goal.obligation.name, stage, detail }),
        onDecision(index, decision) {
          remember(index, decision);
          onOutcome?.(outcomeOf(open[index].goal));
        },
      },
    );
    decisions.forEach((decision, index) => remember(index, decision));
    return goals.map(outcomeOf);
  }

  /** As `settle`, but once one obligation has failed, the others get only the stages that cost little. */
  settleUntilRefuted(obligations: readonly Obligation[], budget: Budget): Promise<Outcome[]> {
    return this.settle(obligations, budget, undefined, 0);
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
    const decisions = await decide(graph, claims, {
      threads: this.search.threads,
      seconds: budget.secondsLeft,
      onProgress: (_, stage, detail) => this.onProgress?.({ subject, stage, detail }),
    });
    let next = 0;
    return known.map((value) => (value === undefined ? ANSWERS[decisions[next++].verdict] : value === 1n));
  }

  /** Of stages that could not run. */
  warnings(): Diagnostic[] {
    return solverWarnings();
  }

  private settings(): Partial<WaterfallOptions> {
    const { miter, search } = this;
    this.splits ??= (search.split ?? []).map((text) => splitWord(miter, text));
    const given = new Map(this.splits.map((word, i) => [word, search.split![i]]));
    const nameOf = (node: Node): string | undefined => given.get(node) ?? (this.names ??= signalNames(miter)).get(node);
    return { skip: search.skip, threads: search.threads, splits: this.splits, nameOf };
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
