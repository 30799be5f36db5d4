// Proves a plan one step after another. Each step keeps the guesses that follow from what the steps before it kept.
import type { Node } from '../../../graph/graph.js';
import type { Gate } from '../../netlist/netlist.js';
import type { Circuit, Pattern } from '../circuit.js';
import { withPauses, type Clock, type Resumable } from '../resumable.js';
import { ProvedSteps } from './proved-steps.js';
import type { Guess, Link, Plan } from './plan.js';
import { RowLemma, type FailingState, type CutOptions, type DecidedLemma } from './row-lemma.js';
import { hasOnlyFailed, Sweeper, type Effort, type Sweep } from './sweeper.js';

/** Hears of guesses that fail, before the proof tries harder. */
export interface Listener extends Clock {
  onCounterexample(inputs: Pattern, step: number): void;
  /** Gives an input that breaks the guess, if it finds one. */
  onFailingState(state: FailingState): Resumable<Pattern | undefined>;
  onDecided?: (lemma: DecidedLemma) => void;
}

/** The bits of an operand may come from two different normalisers. A constant is plain, or of no use. */
const START_EFFORT: Effort = { needed: 50_000, other: 200, mostUndecided: Infinity, mostCounterexamples: Infinity };
/** A link that takes more is not local: the row adds in another way than the textbook, which diagrams do not mind. */
const ROW_EFFORT: Effort = { needed: 1000, other: 100, mostUndecided: 2, mostCounterexamples: 3 };
/** Rows are alike, so a method that fails on so many, one after the other, is not tried first again. */
const MOST_FAILED_SWEEPS = 2;
const MOST_OVERSIZED = 2;
/** Synthesis seldom blurs a row with more than the two before it. */
const ROWS_SWEPT = 3;
/** Steps that are added to a window in which a guess failed. */
const EXTRA_STEPS = [0, 1, 2];

/** The guesses about one step. */
class Guesses {
  readonly holding = new Set<Guess | Link>();

  constructor(public open: readonly (Guess | Link)[]) {}

  get missed(): Guess | Link | undefined {
    return this.open.findLast(({ isNeeded }) => isNeeded);
  }

  keep(found: ReadonlySet<Guess | Link>): void {
    for (const each of found) this.holding.add(each);
    const linked = new Set([...found].flatMap((each) => ('gate' in each ? [each.gate] : [])));
    this.open = this.open.filter((each) => !found.has(each) && !('gate' in each && linked.has(each.gate)));
  }
}

export class RowsProof {
  readonly proved: ProvedSteps;
  private readonly sweeper: Sweeper;
  /** For each step that is done, the guesses that were proved. */
  private readonly holding: ReadonlySet<Guess | Link>[] = [];
  /** One after the other, each followed by a window that did the work. */
  private failedSweeps = 0;
  /** Rows, one after the other, whose diagrams grew too large with the plainest cut. */
  private oversized = 0;
  /** Rows are alike, so a cut that has served more than once goes first. */
  private readonly cuts: { options: CutOptions; successes: number }[];

  constructor(
    readonly circuit: Circuit,
    readonly plan: Plan,
  ) {
    this.proved = new ProvedSteps(circuit, plan);
    this.sweeper = new Sweeper(circuit);
    const cuts = EXTRA_STEPS.flatMap((extra) =>
      [true, false].flatMap((freesOperands) =>
        [true, false].map((freesSummands) => ({ extra, freesOperands, freesSummands })),
      ),
    );
    this.cuts = cuts.map((options) => ({ options, successes: 0 }));
  }

  /** Whether the next step keeps the equation and the bound that the rule of the recurrence needs. */
  *proveStep(listener: Listener): Resumable<{ isKept: boolean; isWhole: boolean }> {
    const { proved, plan } = this;
    const step = proved.facts.length;
    const { row, bounds, table } = plan.steps[step];
    const required = [row.isExact, row.followsDigit, row.isBounded];
    const needed = [...required, ...(table === undefined ? [] : [table.sumHolds])];
    const facts = [...needed.map((holds) => ({ holds, isNeeded: true })), ...bounds];
    const links = plan.links[step].filter(({ gate }) => !proved.images.has(gate));
    const guesses = new Guesses([...links, ...facts]);
    if (step === 0) yield* this.sweep(guesses, START_EFFORT, listener);
    else yield* this.proveRow(guesses, listener);

    this.holding.push(guesses.holding);
    const shown = facts.filter((fact) => guesses.holding.has(fact)).map(({ holds }) => holds);
    // That the remainder fits is about the step before, and of no use to the next.
    proved.addStep(
      links.filter((link) => guesses.holding.has(link)),
      shown.filter((fact) => fact !== row.isExact),
    );
    const areShown = (some: readonly Node[]): boolean => some.every((fact) => shown.includes(fact));
    return { isKept: areShown(required), isWhole: areShown(needed) && guesses.missed === undefined };
  }

  /** First the row alone, then SAT, then one cut after another, for as long as something that is needed is left. */
  private *proveRow(guesses: Guesses, listener: Listener): Resumable<void> {
    const step = this.proved.facts.length;
    const tried = new Set<string>();
    const { steps } = this.plan;
    if (steps[step].table === undefined && this.oversized < MOST_OVERSIZED) {
      const isDecided = yield* this.decide(new RowLemma(this.proved, step, undefined, guesses.open), guesses, listener);
      this.oversized = isDecided ? 0 : this.oversized + 1;
    }
    const isPlain = steps[step].table === undefined && steps[step - 1].table === undefined;
    if (isPlain && guesses.missed !== undefined && this.failedSweeps < MOST_FAILED_SWEEPS) {
      const unlikely = yield* this.sweepLastRows(guesses, listener);
      const sweep = guesses.missed && (yield* this.sweep(guesses, ROW_EFFORT, listener));
      // The samples miss long carries, and so suggest whole runs of false links. Each is dear to refute.
      if (sweep !== undefined && hasOnlyFailed(sweep, ROW_EFFORT))
        guesses.open = guesses.open.filter((each) => 'holds' in each || !unlikely.has(each));
      this.failedSweeps = guesses.missed === undefined ? 0 : this.failedSweeps + 1;
    }
    for (const entry of guesses.missed === undefined ? [] : this.cuts) {
      const lemma = new RowLemma(this.proved, step, entry.options, guesses.open);
      const key = lemma.window.free.toSorted().join();
      if (tried.size === tried.add(key).size || !(yield* this.decide(lemma, guesses, listener))) continue;
      yield* this.dropFalse(guesses, lemma, listener);
      if (guesses.missed !== undefined) continue;
      entry.successes++;
      this.cuts.sort((a, b) => Math.max(1, b.successes) - Math.max(1, a.successes));
      break;
    }
    if (guesses.missed !== undefined) this.failedSweeps = 0;
  }

  /** False if the diagrams grow too large. */
  private *decide(lemma: RowLemma, guesses: Guesses, listener: Listener): Resumable<boolean> {
    const found = yield* withPauses(listener, (budget) => lemma.decide(budget, listener.onDecided));
    if (found === undefined) return false;
    this.sweeper.learn(found);
    guesses.keep(found);
    return true;
  }

  /** The cost of a question to the whole circuit grows with the rows before it. Gives the guesses that failed. */
  private *sweepLastRows(guesses: Guesses, clock: Clock): Resumable<Set<Guess | Link>> {
    const { proved, holding } = this;
    const { stages } = this.plan;
    const base = holding.length - ROWS_SWEPT;
    if (base <= 0) return new Set();
    const isOld = (gate: Gate): boolean => (proved.stepOf(gate) ?? (stages[gate] || Infinity)) <= base;
    const sweeper = new Sweeper(this.circuit, isOld);
    for (const known of [holding[0], ...holding.slice(base), guesses.holding]) sweeper.learn(known);
    const sweep = this.sweepOf(guesses);
    yield* withPauses(clock, (budget) => sweeper.advance(sweep, ROW_EFFORT, budget));
    this.sweeper.learn(sweep.holding);
    guesses.keep(sweep.holding);
    return sweep.broken;
  }

  private sweepOf({ open }: Guesses): Sweep {
    // A gate of a row that seems to be a bit of an operand is mostly not, which SAT is slow to show.
    const isPromising = (each: Guess | Link): boolean =>
      'holds' in each || !this.proved.isOperand(this.proved.resolve(each.target) >> 1);
    return { open: open.filter(isPromising).reverse(), holding: new Set(), broken: new Set(), counterexamples: [] };
  }

  private *sweep(guesses: Guesses, effort: Effort, listener: Listener): Resumable<Sweep> {
    const sweep = this.sweepOf(guesses);
    yield* withPauses(listener, (budget) => this.sweeper.advance(sweep, effort, budget));
    guesses.keep(sweep.holding);
    guesses.open = guesses.open.filter((each) => !sweep.broken.has(each));
    for (const inputs of sweep.counterexamples) listener.onCounterexample(inputs, this.proved.facts.length);
    yield;
    return sweep;
  }

  /** No cut proves a guess that some input breaks. */
  private *dropFalse(guesses: Guesses, lemma: RowLemma, listener: Listener): Resumable<void> {
    for (let { missed } = guesses; missed !== undefined; { missed } = guesses) {
      const pattern = yield* listener.onFailingState(lemma.failingStateOf(missed));
      if (pattern === undefined) return;
      const holds = this.circuit.evaluate(
        guesses.open.map((each) => this.proved.literalOf(each)),
        pattern,
      );
      guesses.open = guesses.open.filter((each, i) => holds[i] && each !== missed);
    }
  }
}
