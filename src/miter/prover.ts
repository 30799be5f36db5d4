import type { Budget } from '../ir/budget.js';
import type { Node } from '../ir/graph.js';
import { STAGES, type Claim, type Decision, type Stage, type Step } from '../waterfall/decision.js';
import { decide } from '../waterfall/waterfall.js';
import type { Miter } from './miter.js';
import { claimsOf, witnessOf, type Obligation } from './obligation.js';
import type { Witness } from './witness.js';

/** The decision on an obligation, or on several that stand under one name. */
export interface Outcome {
  name: string;
  verdict: Decision['verdict'];
  method?: Stage;
  steps: Step[];
  /** Computed on demand: only one is shown. */
  witness?(): Witness;
}

export interface Progress {
  /** What is being proved, such as an output's name. */
  subject: string;
  stage: Stage;
  detail: string;
}

const UNDECIDED: Decision = { verdict: 'unknown', steps: [] };

/** Puts questions about a miter to the waterfall. */
export class Prover {
  /** Claims decided so far, since the arguments about a clocked design share many. */
  private readonly decided = new Map<string, Decision>();

  constructor(readonly miter: Miter, private readonly skip: readonly Stage[], private readonly onProgress?: (progress: Progress) => void) {}

  /** `onOutcome` hears of each change to an obligation's outcome as it happens. */
  async settle(obligations: readonly Obligation[], budget: Budget, onOutcome?: (outcome: Outcome) => void): Promise<Outcome[]> {
    const goals = obligations.map((obligation) => ({ obligation, claims: claimsOf(this.miter.graph, obligation) }));
    const outcomeOf = ({ obligation, claims }: (typeof goals)[number]): Outcome =>
      combine(obligation.name, claims.map((claim) => this.outcomeOf(obligation, this.decided.get(keyOf(claim)) ?? UNDECIDED)));
    const open = goals.flatMap((goal) => goal.claims.filter((claim) => !this.isDecided(claim)).map((claim) => ({ goal, claim })));
    const decisions = await decide(this.miter.graph, open.map(({ claim }) => claim), {
      skip: this.skip,
      seconds: budget.secondsLeft,
      onProgress: (index, stage, detail) => this.onProgress?.({ subject: open[index].goal.obligation.name, stage, detail }),
      onDecision: (index, decision) => {
        this.decided.set(keyOf(open[index].claim), decision);
        onOutcome?.(outcomeOf(open[index].goal));
      },
    });
    decisions.forEach((decision, index) => this.decided.set(keyOf(open[index].claim), decision));
    return goals.map(outcomeOf);
  }

  /**
   * For each one-bit condition, whether it can hold together with its `assume`; undefined where that stays open.
   * No stage is skipped: these answers guard the meaning of a verdict.
   */
  async canHold(subject: string, questions: readonly { condition: Node; assume: Node }[], budget: Budget): Promise<(boolean | undefined)[]> {
    const { graph } = this.miter;
    const known = questions.map(({ condition, assume }) => graph.value(graph.and(condition, assume)));
    const claims = questions.filter((_, i) => known[i] === undefined).map(({ condition, assume }) => ({ left: graph.zero(1), right: condition, assume }));
    const decisions = claims.length === 0 ? [] : await decide(graph, claims, {
      seconds: budget.secondsLeft,
      onProgress: (_, stage, detail) => this.onProgress?.({ subject, stage, detail }),
    });
    let next = 0;
    return known.map((value) => (value === undefined ? ANSWERS[decisions[next++].verdict] : value === 1n));
  }

  private isDecided(claim: Claim): boolean {
    return (this.decided.get(keyOf(claim)) ?? UNDECIDED).verdict !== 'unknown';
  }

  private outcomeOf({ name, scenario }: Obligation, decision: Decision): Outcome {
    if (decision.verdict !== 'different') return { name, ...decision };
    const { verdict, method, steps, inputs } = decision;
    return { name, verdict, method, steps, witness: () => witnessOf(this.miter, scenario, inputs) };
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
