import type { Budget } from '../../base/budget.js';
import type { Stage, Step } from '../../base/result/steps.js';
import type { Outcome } from '../../graph/claim.js';
import type { Decision, WaterfallOptions } from './decision.js';
import type { Goal } from '../tactic/goal.js';

/** Keeps each goal's steps and decision, and shares out the time among the goals that are open. */
export class DecisionLog {
  readonly decisions: Decision[];
  /** What is being worked on, for progress. */
  private current?: { index: number; stage: Stage };

  constructor(
    private readonly goals: readonly Goal[],
    private readonly options: WaterfallOptions,
  ) {
    this.decisions = goals.map(() => ({ verdict: 'unknown', steps: [] }));
  }

  open(): Goal[] {
    return this.goals.filter((_, index) => this.decisions[index].verdict === 'unknown');
  }

  uses(stage: Stage): boolean {
    return !this.options.skip?.includes(stage);
  }

  progress(detail: string): void {
    if (this.current !== undefined) this.options.onProgress?.(this.current.index, this.current.stage, detail);
  }

  /** Gives each open goal but the last half of the time that is left, so that a hard one hides nothing about the others. */
  async each(
    stage: Stage,
    budget: Budget,
    attempt: (goal: Goal, budget: Budget) => Outcome | undefined | Promise<Outcome | undefined>,
  ): Promise<void> {
    const open = new Set(this.uses(stage) ? this.open() : []);
    let waiting = open.size;
    for (const [index, goal] of this.goals.entries()) {
      if (!open.has(goal)) continue;
      const start = performance.now();
      this.current = { index, stage };
      this.progress('');
      const outcome = await attempt(goal, budget.share(--waiting > 0 ? 0.5 : 1));
      if (outcome !== undefined) this.record(index, stage, outcome, (performance.now() - start) / 1000);
    }
  }

  /** A stage that runs again has one step, with its last word and all its time. */
  private record(index: number, stage: Stage, outcome: Outcome, seconds: number): void {
    const decision = this.decisions[index];
    const before = decision.steps;
    const earlier = before.findIndex((step) => step.stage === stage);
    const step: Step = {
      stage,
      outcome: outcome.outcome,
      detail: outcome.detail,
      seconds: seconds + (before[earlier]?.seconds ?? 0),
    };
    const steps =
      earlier >= 0 && outcome.outcome === 'open'
        ? before.with(earlier, step)
        : [...before.filter((other) => other.stage !== stage), step];
    if (outcome.outcome === 'refuted')
      this.decisions[index] = { verdict: 'different', method: stage, steps, inputs: outcome.inputs };
    else if (outcome.outcome === 'proved') this.decisions[index] = { verdict: 'equivalent', method: stage, steps };
    else this.decisions[index] = { ...decision, steps, ...(outcome.reason === 'time' && { outOfTime: true }) };
    this.options.onDecision?.(index, this.decisions[index]);
  }
}
