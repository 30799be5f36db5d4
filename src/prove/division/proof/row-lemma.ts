// One attempt at the guesses about one step, with the circuit cut in one way.
import type { Budget } from '../../../base/budget.js';
import type { Node } from '../../../graph/graph.js';
import type { Word } from '../../netlist/arithmetic.js';
import { TRUE, type Gate, type Literal } from '../../netlist/netlist.js';
import { Cut } from './cut.js';
import { decideClaims, type Answer, type Question } from './decide.js';
import type { ProvedSteps } from './proved-steps.js';
import { sidesOf, type Guess, type Link } from './plan.js';
import { Window } from './window.js';

/** How to cut. The window begins `extra` steps before it has to. */
export interface CutOptions {
  freesOperands: boolean;
  freesSummands: boolean;
  extra: number;
}

/** The state after the step `base`, from which a guess about `step` fails. No input need reach it. */
export interface FailingState {
  /** The guess. */
  claim: Literal;
  step: number;
  base: number;
  remainder: bigint;
  result: bigint;
  divisor: bigint;
}

/** What a certificate needs of a lemma. `given` and `claims` are in the window, and `holding` is in the whole circuit. */
export interface DecidedLemma {
  window: Window;
  given: readonly Literal[];
  claims: readonly Literal[];
  answer: Answer;
  /** The pairs that are now proved equal. */
  holding: readonly [Literal, Literal][];
}

/** A row that is too narrow for a select of this fan-out is easy without cases. */
const LEAST_FAN_OUT = 12;

export class RowLemma {
  readonly cut: Cut;
  window!: Window;
  readonly given: Node[];
  private claims!: Literal[];
  private failures = new Map<number, Set<Gate>>();

  /**
   * The window begins at the step before, or earlier if the design's row reads what is older. Without options it is
   * only the one step, and the guesses that would need more are left out.
   */
  constructor(
    private readonly proved: ProvedSteps,
    step: number,
    options: CutOptions | undefined,
    private asked: readonly (Guess | Link)[],
  ) {
    const { freesOperands, freesSummands, extra } = options ?? { freesOperands: true, freesSummands: true, extra: 0 };
    for (let base = step - 1, left = extra; ; base--) {
      this.cut = new Cut(proved, step, base, freesOperands);
      if (freesSummands) this.cut.freeSummands();
      this.given = this.factsSince(base);
      // A gate that only seems to be constant may read anything, so it has no say in the cut.
      const relevant = asked.filter((each) => 'holds' in each || each.target > TRUE || each.isNeeded);
      do this.open(relevant);
      while (this.cut.dropBypassed(this.window.free));
      if (base === 0 || options === undefined || (!this.cut.needsEarlierBase(this.window.free) && left-- === 0)) break;
    }
    this.open(asked);
    if (options !== undefined || !this.cut.needsEarlierBase(this.window.free)) return;
    const isNear = this.window.madeOf((source) => !this.cut.isOld(source));
    this.open(asked.filter((_, i) => this.claims[i] <= TRUE || isNear[this.claims[i] >> 1] === 1));
  }

  /** Those of the guesses that hold. */
  decide(budget: Budget, onDecided?: (lemma: DecidedLemma) => void): Set<Guess | Link> {
    const { window, claims } = this;
    const given = this.given.map((fact) => this.imageOf(fact));
    const guides = this.cut.guides().map((bit) => window.imageOf(bit));
    const answer = decideClaims({ netlist: window.netlist, given, claims, guides, isSelect: this.selects() }, budget);
    this.failures = answer.failures;
    const holding = this.asked.filter((_, i) => !this.failures.has(i));
    onDecided?.({ window, given, claims, answer, holding: holding.map((each) => sidesOf(this.proved.circuit, each)) });
    return new Set(holding);
  }

  /** For a guess that does not hold. */
  failingStateOf(guess: Guess | Link): FailingState {
    const { proved, window } = this;
    const { circuit, plan } = proved;
    const { step, base } = this.cut;
    const ones = this.failures.get(this.asked.indexOf(guess))!;
    const isSet = (bit: Literal): boolean => window.netlist.evaluate(window.imageOf(bit), (input) => ones.has(input));
    const valueOf = (word: Word): bigint => word.reduceRight((high, bit) => 2n * high + BigInt(isSet(bit)), 0n);
    const { row } = plan.steps[base];
    const whole = circuit.name(plan.recurrence.wholeRemainder(row).value);
    return {
      claim: proved.literalOf(guess),
      step,
      base,
      remainder: BigInt.asIntN(whole.length, valueOf(whole)),
      result: valueOf(circuit.name(row.result)),
      divisor: valueOf(circuit.divisor),
    };
  }

  /** What is given comes first, so that it prunes the cases. */
  private open(asked: readonly (Guess | Link)[]): void {
    this.window = new Window(this.proved.circuit.netlist, this.cut.treatment);
    for (const fact of this.given) this.imageOf(fact);
    this.asked = asked;
    this.claims = asked.map((each) => this.claimOf(each));
  }

  private imageOf(bit: Node): Literal {
    return this.window.imageOf(this.proved.circuit.literalOf(bit));
  }

  private claimOf(guess: Guess | Link): Literal {
    const { window } = this;
    if ('holds' in guess) return this.imageOf(guess.holds);
    return window.netlist.xor(window.imageOf(2 * guess.gate), window.imageOf(guess.target)) ^ 1;
  }

  /** Where the bits of the result are read, they need the facts about all earlier digits too. */
  private factsSince(base: number): Node[] {
    const { circuit, plan, facts, images } = this.proved;
    const earlier = facts.slice(0, this.cut.readsResult ? base : 0);
    const digits = earlier.flatMap((known, step) => known.filter((fact) => fact === plan.steps[step].row.followsDigit));
    const links = [...this.cut.kept].map((gate) =>
      circuit.graph.eq(circuit.nodeOf(2 * gate), circuit.nodeOf(images.get(gate)!)),
    );
    return [...new Set([...digits, ...facts.slice(base).flat(), ...links])];
  }

  /** A select reaches most columns. So may the bits that a table reads, and old digits, which have too many values. */
  private selects(): Question['isSelect'] {
    const { proved, window } = this;
    const { step, base } = this.cut;
    const { row } = proved.plan.steps[step];
    const least = Math.max(LEAST_FAN_OUT, proved.circuit.graph.width(row.remainder) / 2);
    const isOld = window.madeOf((source) => (proved.digitStepOf(source) ?? Infinity) < base || this.cut.isOld(source));
    const tables = proved.plan.steps.slice(base + 1, step + 1).flatMap((each) => each.table?.selects ?? []);
    const selects = new Set(tables.map((gate) => window.imageOf(2 * gate) >> 1));
    const isOfChoices = window.madeOf((source) => proved.isChoice(source));
    const isColumn = (source: Gate | undefined): boolean =>
      source !== undefined &&
      proved.digitStepOf(source) === undefined &&
      (proved.isOperand(source) || proved.stepOf(source) !== undefined);
    const maySteer = (gate: Gate): boolean =>
      selects.size > 0 ? isOfChoices[gate] === 1 : !isColumn(window.sources.get(gate));
    return (gate, fanOut) => selects.has(gate) || (fanOut >= least && isOld[gate] === 0 && maySteer(gate));
  }
}
