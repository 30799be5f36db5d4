import type { Diagnostic } from '../base/diagnostic.js';
import type { Comparison, Counterexample, Hint, PortSummary } from '../base/result/check.js';
import { bothSides, SIDES } from '../base/result/spec-impl.js';
import type { Miter } from '../claim/miter/miter.js';
import { witnessOf } from '../claim/miter/obligation.js';
import type { Outcome, Refutation } from '../claim/miter/prover.js';
import type { Witness } from '../claim/miter/witness.js';
import { extraInputWarnings } from '../claim/ports/ports.js';
import type { Untimed } from './context.js';
import { counterexampleOf } from './counterexample.js';

/** What is known of a comparison so far. */
export class PartialResult {
  /** The first difference that was found. */
  witness?: Witness;
  refutation?: Refutation;
  /** Of `witness`, as a formula. */
  difference?: string;
  hints?: Hint[];
  private counterexample?: Counterexample;
  private readonly outcomes: Map<string, Outcome>;
  private readonly heading: Pick<Comparison, 'tops' | 'ports' | 'warnings'>;

  constructor(private readonly miter: Miter) {
    const { designs, ports } = miter;
    this.outcomes = new Map(ports.outputs.map(({ name }) => [name, { name, verdict: 'unknown', steps: [] }]));
    // Two versions of one file often give the same warning twice.
    const warnings = new Map(
      SIDES.flatMap((side) => designs[side].warnings).map((warning) => [JSON.stringify(warning), warning]),
    );

    this.heading = {
      tops: bothSides((side) => designs[side].top),
      ports: { inputs: ports.inputs.map(summaryOf), outputs: ports.outputs.map(summaryOf) },
      warnings: [...warnings.values()],
    };
    this.explainInputs([]);
  }

  /** Warns of each other input that only one side has. */
  explainInputs(explained: readonly object[]): void {
    const { designs, ports, parts } = this.miter;
    const inputs = ports.inputs.filter((port) => !parts.ports.has(port) && !explained.includes(port));
    const others = this.heading.warnings.filter(({ code }) => code !== 'extra-input');
    this.heading.warnings = [...others, ...extraInputWarnings(designs, { ...ports, inputs })];
  }

  record(outcome: Outcome): void {
    this.outcomes.set(outcome.name, outcome);
    if (outcome.refutation === undefined || this.witness !== undefined) return;
    this.refutation = outcome.refutation;
    this.show(witnessOf(this.miter, outcome.refutation.obligation.scenario, outcome.refutation.inputs));
  }

  /** Throws, and changes nothing, unless the witness replays. */
  show(witness: Witness): void {
    this.counterexample = counterexampleOf(this.miter, witness);
    this.witness = witness;
  }

  warn(warning: Diagnostic): void {
    this.heading.warnings.push(warning);
  }

  addNotes(notes: readonly string[]): void {
    if (this.witness === undefined || notes.length === 0) return;
    this.show({ ...this.witness, notes: [...this.witness.notes, ...notes] });
  }

  open(): Outcome[] {
    return [...this.outcomes.values()].filter(({ verdict }) => verdict === 'unknown');
  }

  /** Its verdict is "different" or "unknown": only the caller knows when a proof is complete. */
  result(): Untimed<Comparison> {
    const { difference, hints } = this;
    const counterexample = this.counterexample && {
      ...this.counterexample,
      ...(difference !== undefined && { difference }),
    };
    const outputs = [...this.outcomes.values()].map(({ name, verdict, method, steps }) => ({
      name,
      verdict,
      ...(method && { method }),
      steps,
    }));
    return {
      verdict: counterexample ? 'different' : 'unknown',
      outputs,
      ...(counterexample && { counterexample }),
      ...(hints && { hints }),
      ...this.heading,
    };
  }
}

export function summaryOf({ name, width, signed }: PortSummary): PortSummary {
  return { name, width, signed };
}
