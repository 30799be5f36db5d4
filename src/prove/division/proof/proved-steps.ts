import type { Node } from '../../../graph/graph.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Circuit } from '../circuit.js';
import type { Guess, Link, Plan } from './plan.js';

/** What the steps so far have proved, and what the gates of the textbook's recurrence are. */
export class ProvedSteps {
  /** The design's gates that are proved equal to another literal. */
  readonly images = new Map<Gate, Literal>();
  /** For each step that is done, what is true of the state after it. */
  readonly facts: Node[][] = [];
  /** For a bit of a remainder, the first step that has it. */
  private readonly remainders = new Map<Gate, number>();
  /** The same for the signs and the bits of the choices, which together are the digits. */
  private readonly signs = new Map<Gate, number>();
  private readonly choices = new Map<Gate, number>();
  /** For any bit that gates are linked to, the latest step from whose remainder it can be worked out. */
  private readonly bases = new Map<Gate, number>();
  private operands = new Set<Gate>();

  constructor(
    readonly circuit: Circuit,
    readonly plan: Plan,
  ) {
    const note = (steps: Map<Gate, number>, gates: readonly Gate[], step: number): void =>
      gates.forEach((gate) => steps.has(gate) || steps.set(gate, step));
    plan.steps.forEach(({ row, table }, step) => {
      if (step === 0) return;
      for (const gate of row.inner.flatMap((word) => this.gatesOf(word))) this.bases.set(gate, step - 1);
      for (const gate of this.gatesOf(row.remainder)) this.bases.set(gate, step);
      note(this.remainders, this.gatesOf(row.remainder), step);
      note(this.signs, this.gatesOf((row.unrestored ?? row).remainder).slice(-1), step);
      if (table !== undefined) note(this.choices, this.gatesOf(table.choice), step);
    });
  }

  /** Of several links of one gate, the first counts. */
  addStep(links: readonly Link[], facts: Node[]): void {
    const { circuit, images } = this;
    for (const { gate, target } of links)
      if (!images.has(gate) && this.resolve(target) >> 1 !== gate) images.set(gate, target);
    const step = this.facts.push(facts) - 1;
    if (step === 0) this.operands = new Set(circuit.operands.map((bit) => this.resolve(bit) >> 1));
  }

  /** True where the guess is right. */
  literalOf(guess: Guess | Link): Literal {
    const { circuit } = this;
    return 'holds' in guess ? circuit.literalOf(guess.holds) : circuit.netlist.xor(2 * guess.gate, guess.target) ^ 1;
  }

  resolve(literal: Literal): Literal {
    const image = this.images.get(literal >> 1);
    return image === undefined ? literal : this.resolve(image ^ (literal & 1));
  }

  /** Whether it is the gate that stands for a bit of an operand. */
  isOperand(gate: Gate): boolean {
    return this.operands.has(gate);
  }

  isChoice(gate: Gate): boolean {
    return this.choices.has(gate);
  }

  digitStepOf(gate: Gate): number | undefined {
    return this.choices.get(gate) ?? this.signs.get(gate);
  }

  /** For a bit of a digit or of a remainder. */
  stepOf(gate: Gate): number | undefined {
    return this.digitStepOf(gate) ?? this.remainders.get(gate);
  }

  /** For a gate of the design, the latest step after which a window can begin and still work it out. */
  baseFor(gate: Gate): number {
    const stage = this.plan.stages[gate];
    if (this.images.has(gate)) {
      const target = this.resolve(2 * gate) >> 1;
      return this.isLasting(target) ? Infinity : (this.bases.get(target) ?? Infinity);
    }
    const isPlain = stage > 0 && this.stepOf(gate) === undefined && this.circuit.isNamed(gate);
    return isPlain && this.plan.isOfDigits[gate] === 0 ? stage : Infinity;
  }

  /** A constant, an operand or a digit, which every window has. */
  private isLasting(gate: Gate): boolean {
    return gate === 0 || this.isOperand(gate) || this.digitStepOf(gate) !== undefined;
  }

  private gatesOf(word: Node): Gate[] {
    return this.circuit.name(word).map((bit) => bit >> 1);
  }
}
