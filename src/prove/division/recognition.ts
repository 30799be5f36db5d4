// Guesses the rows of one side and proves them. Where a guess fails, it looks for inputs that show why.
import { Budget } from '../../base/budget.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import type { Blaster } from '../netlist/bit-blaster.js';
import { Circuit, type Pattern } from './circuit.js';
import { planOf } from './guess/links.js';
import { Samples } from './guess/samples.js';
import { guessSteps } from './guess/steps.js';
import type { Plan } from './proof/plan.js';
import { Recurrence, type Operation } from './proof/recurrence.js';
import { RowsProof, type Listener } from './proof/rows-proof.js';
import { StateSearch } from './state-search.js';
import { withPauses, type Clock, type Resumable } from './resumable.js';

/** Of 32 samples each. The top row of 64 acts on about one in 300. */
const WORDS = 64;
/** How often the guesses are made, each time with the inputs that broke the last ones among the samples. */
const GUESSES = 6;
/**
 * Rounds of the search for an input that reaches a failing state, of about a millisecond each. At first it takes no longer than
 * the next attempt at the row would. Once the proof has failed, nothing else is left to do.
 */
const SEARCHES = { plain: 16, table: 256, last: 30_000 };

/** What the work shares with the goals that wait for it. */
export interface Progress extends Clock {
  /** Inputs that may refute a goal. */
  candidates: { inputs: Assignment; origin: string }[];
  stepsProved: number;
  status: string;
}

/** Whether a side has rows that compute the operation, wherever `assume` holds. */
export interface RowsQuestion {
  graph: Graph;
  side: readonly Node[];
  operation: Operation;
  assume: Node;
}

export interface Recognition {
  hasRows: boolean;
  proof?: RowsProof;
}

/** For a certificate: what makes the gates, and what hears of each lemma. */
export interface RowsLog {
  blaster: Blaster;
  onDecided: Listener['onDecided'];
}

export function* recognise(question: RowsQuestion, progress: Progress, log?: RowsLog): Resumable<Recognition> {
  const { graph, side, operation, assume } = question;
  const circuit = yield* withPauses(
    progress,
    (budget) => new Circuit(graph, side, operation, assume, budget, log?.blaster),
  );
  if (circuit === undefined) return { hasRows: false };
  // From here on it blasts only rows of the textbook, which takes no time to speak of.
  circuit.blaster.budget = new Budget();
  const recurrence = new Recurrence(graph, operation);
  const learnt: Pattern[] = [];
  const note = (pattern: Pattern, origin: string): void => {
    learnt.push(pattern);
    progress.candidates.push({ inputs: circuit.blaster.assignment(pattern), origin });
  };
  for (let guess = 0, known = -1; guess < GUESSES && known < learnt.length; guess++) {
    known = learnt.length;
    const plan = yield* guessPlan(circuit, recurrence, learnt, graph.op(operation.dividend) === Op.Shl, progress);
    if (plan === undefined) return { hasRows: guess > 0 };
    const proof = new RowsProof(circuit, plan);
    const unreached: StateSearch[] = [];
    const listener: Listener = {
      get budget() {
        return progress.budget;
      },
      onDecided: log?.onDecided,
      onCounterexample: (inputs, step) => note(inputs, `an input for which ${rowName(plan, step)} fails`),
      *onFailingState(state) {
        const stateSearch = new StateSearch(circuit, plan, state);
        const origin = `a remainder for which ${rowName(plan, state.step)} fails`;
        const isTable = plan.steps[state.step].table !== undefined;
        const pattern = yield* search([stateSearch], isTable ? SEARCHES.table : SEARCHES.plain, progress);
        if (pattern === undefined) unreached.push(stateSearch);
        else note(pattern, origin);
        yield;
        return pattern;
      },
    };
    let step = 0;
    for (; step < plan.steps.length; step++) {
      const { isKept, isWhole } = yield* proof.proveStep(listener);
      if (!isKept || (!isWhole && known < learnt.length && guess + 1 < GUESSES)) break;
      progress.status = `${rowName(plan, step)} of ${rowCount(plan, plan.steps.length)}`;
      progress.stepsProved++;
      yield;
    }
    if (step === plan.steps.length) return { hasRows: true, proof };
    progress.status = `no bound holds for ${rowName(plan, step)}`;
    const pattern = known < learnt.length ? undefined : yield* search(unreached, SEARCHES.last, progress);
    if (pattern !== undefined) note(pattern, `a remainder for which ${rowName(plan, step)} fails`);
    yield;
  }
  return { hasRows: true };
}

function* search(unreached: readonly StateSearch[], rounds: number, clock: Clock): Resumable<Pattern | undefined> {
  for (let round = 0; round < Math.min(rounds, unreached[0]?.mostRounds ?? 0); round++) {
    const pattern = yield* withPauses(clock, (budget) => unreached[round % unreached.length].search(budget));
    if (pattern !== undefined) return pattern;
  }
  return undefined;
}

function* guessPlan(
  circuit: Circuit,
  recurrence: Recurrence,
  learnt: Pattern[],
  isShifted: boolean,
  clock: Clock,
): Resumable<Plan | undefined> {
  const drawn = yield* withPauses(clock, (budget) => Samples.of(circuit, WORDS, learnt, budget));
  if (drawn === undefined) return undefined;
  const samples = isShifted ? drawn.withUnrelatedOperands() : drawn;
  const steps = yield* guessSteps(circuit, samples, recurrence);
  return steps && planOf(circuit, samples, recurrence, steps);
}

/** A correction is part of its row. */
export function rowCount({ steps }: Plan, lastStep: number): number {
  return new Set(steps.slice(1, lastStep + 1).map(({ row }) => row.position)).size;
}

function rowName(plan: Plan, step: number): string {
  return `row ${rowCount(plan, step)}`;
}
