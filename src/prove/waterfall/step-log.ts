import { STAGES, type Step } from '../../base/result/steps.js';
import { leftOpen } from '../../graph/claim.js';
import type { TurnResult } from '../tactic/tactic.js';
import type { Decision } from './decision.js';

/** What the tactics have said about one goal. */
export class StepLog {
  private decisive?: TurnResult;
  /** The last word of each tactic, and all its time. */
  private readonly words = new Map<string, { result: TurnResult; seconds: number }>();

  get isOpen(): boolean {
    return this.decisive === undefined;
  }

  record(tactic: string, result: TurnResult, seconds: number): void {
    this.words.set(tactic, { result, seconds: seconds + (this.words.get(tactic)?.seconds ?? 0) });
    if (result.outcome !== 'open') this.decisive = result;
  }

  /** The decisive result, or that of the tactic that worked longest. */
  result(canGoOn: boolean): TurnResult {
    if (this.decisive !== undefined) return this.decisive;
    const longest = this.byTime().at(-1)?.result;
    const cases = this.byTime().findLast(({ result }) => result.cases !== undefined)?.result.cases;
    return {
      ...leftOpen(canGoOn ? 'time' : 'method', longest?.detail ?? 'no stage applies'),
      stage: longest?.stage,
      cases,
    };
  }

  decision(canGoOn: boolean): Decision {
    const { decisive } = this;
    const steps = this.steps();
    if (decisive === undefined) return { verdict: 'unknown', steps, ...(canGoOn && { outOfTime: true }) };
    const method = decisive.stage ?? 'structure';
    if (decisive.outcome === 'refuted') return { verdict: 'different', method, steps, inputs: decisive.inputs };
    return { verdict: 'equivalent', method, steps };
  }

  /** One step for each stage, in the order of the waterfall, but with the decisive one last. */
  private steps(): Step[] {
    const words = this.byTime();
    const steps = STAGES.flatMap((stage) => {
      const own = words.filter(({ result }) => result.stage === stage);
      if (own.length === 0) return [];
      const said = own.find(({ result }) => result === this.decisive) ?? own.findLast(({ result }) => result.cases);
      const { outcome, detail, cases } = (said ?? own.at(-1)!).result;
      const seconds = own.reduce((sum, word) => sum + word.seconds, 0);
      return [{ stage, outcome, detail, seconds, ...(cases && { cases }) }];
    });
    return steps.sort((a, b) => Number(a.outcome !== 'open') - Number(b.outcome !== 'open'));
  }

  private byTime(): { result: TurnResult; seconds: number }[] {
    return [...this.words.values()].sort((a, b) => a.seconds - b.seconds);
  }
}
