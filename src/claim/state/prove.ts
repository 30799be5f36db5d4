// The ways to prove the claim from one start, in the order in which they are tried.
import type { Budget } from '../../base/budget.js';
import type { Node } from '../../graph/graph.js';
import { nodesOf } from '../miter/miter.js';
import type { Prover } from '../miter/prover.js';
import { allUnknown, Formula, isProductOf, known, variablesOf } from '../system/formula.js';
import { Gates } from '../system/gates.js';
import { searchReachability } from '../system/reachability.js';
import { Solver } from '../system/solver.js';
import { transitionOf, type Cell } from '../system/system.js';
import { firstLook } from './first-look.js';
import { checkInvariant } from './invariant/check.js';
import { factsOf } from './invariant/facts.js';
import { attemptGuess, underGuess, type Attempt, type Guess } from './invariant/guesses.js';
import { historyOf } from './invariant/history.js';
import type { Definition, Invariant } from './invariant/invariant.js';
import { sample, type Samples } from './invariant/samples.js';
import { alikeOf, isRegisterOfSpec, type Alike } from './product/other-starts.js';
import { productOf, type Product } from './product/product.js';
import type { Question, Start } from './product/question.js';
import { isLoop, stagesThatMayNotBeX, startingAlike, withHints, withoutDontCares } from './product/starts.js';
import { hintedSignal, isFullyHinted, type Hints } from './start/hints.js';

/** Facts describe a register of up to so many bits better than a relation or its history does. */
const WIDEST_CONTROL = 4;
/** Reachability is tried on a state of up to so many bits with no wider product before it, and for so much work. */
const MOST_REACHABILITY_BITS = 1500;
const WIDEST_PRODUCT = 8;
const REACHABILITY_WORK = 2e7;

/** If every register of spec has a namesake, that they are equal is worth trying before anything is simulated. */
export async function proveByNames(
  { circuit, hints }: Question,
  product: Product,
  prover: Prover,
  budget: Budget,
): Promise<Attempt | undefined> {
  const ofSpec = product.cells.filter(({ side }) => side === 'spec');
  if (!ofSpec.every(({ register }) => register !== undefined && isFullyHinted(hints, register))) return undefined;
  const signalOf = ({ register, width }: Cell) =>
    hintedSignal(circuit, hints, register!, allUnknown(circuit.miter.graph, width));
  const invariant: Invariant = {
    definitions: new Map(ofSpec.map((cell) => [cell, { signal: signalOf(cell) }])),
    facts: [],
  };
  return { ...(await checkInvariant(transitionOf(product), invariant, prover, budget)), invariant };
}

/** The search from one start at one lag, with what a first simulation has shown. */
export class InvariantSearch {
  readonly samples: Samples;
  /** The hints that the simulation has not refuted, and the matches that it has found. */
  readonly hints: Hints;
  /** The product in which a stage of spec is x until it loads, if it is known that it can. A loop is never x. */
  private readonly system: Product;
  private readonly simulated: Product;
  /** The registers of spec that are never a don't-care. */
  private readonly isPicked: (cell: Cell) => boolean;
  /** By the variable of a cell that has no match. */
  private readonly relations: ReadonlyMap<Node, Definition>;

  constructor(
    private readonly question: Question,
    start: Start,
    lag: number,
    private readonly prover: Prover,
    budget: Budget,
  ) {
    const { circuit } = question;
    const { samples, hints, relations } = firstLook(question, start, lag, budget);
    [this.samples, this.hints, this.relations] = [samples, hints, relations];
    const product = productOf({ ...question, hints: this.hints }, start, lag);
    const idle = new Set([...this.samples.neverLoaded].map(({ register }) => register));
    const feeding = stagesThatMayNotBeX({ ...question, hints }, product, budget);
    const isSettled = (cell: Cell): boolean => isLoop(cell) || feeding.has(cell.register!);
    this.isPicked = (cell) => isSettled(cell) || idle.has(cell.register);
    this.system = withoutDontCares(circuit, product, hints, this.isPicked);
    this.simulated = withHints(circuit, product, hints, isSettled);
  }

  /** Each says what is to be done with the registers that match none: nothing, a relation, or their history. */
  *guesses(budget: Budget): Generator<Guess> {
    const { samples, system, question } = this;
    const solver = new Solver(system.miter.graph, budget);
    const ofDesigns = system.cells.filter(({ side }) => side !== undefined);
    const unmatched = ofDesigns.filter(
      (cell) => !samples.hasCounterpart(samples.gates.cells[system.cells.indexOf(cell)]),
    );
    const stages = ofDesigns.filter((cell) => !isLoop(cell));
    const relations = new Map(
      unmatched.flatMap((cell) =>
        this.relations.has(cell.state.value) ? [[cell, this.relations.get(cell.state.value)!] as const] : [],
      ),
    );
    const isWord = ({ width }: Cell): boolean => width > WIDEST_CONTROL;
    const ofLoops = new Map([...relations].filter(([cell]) => isLoop(cell) && isWord(cell)));
    const retimed = unmatched.filter((cell) => !isLoop(cell));
    const isNarrowStage = (cell: Cell): boolean => cell.side === 'spec' && !isLoop(cell) && !isWord(cell);
    const masked: Guess[] = stages.some(isNarrowStage)
      ? [{ ghosts: [], definitions: new Map(), facts: [], keepsMask: isNarrowStage }]
      : [];
    // A fault that only a code outside the usual ones can show needs the register that holds it to be x at first.
    if (question.hazards.length > 0) yield* masked.splice(0);
    const needsLaterCycles = question.afterFill || question.exempt.size > 0;

    const none: Guess['definitions'] = new Map();
    const plans = [
      ...(retimed.some(isWord) ? [] : [{ relations: ofLoops, stages: [] }]),
      { relations: ofLoops, stages: retimed },
      { relations, stages: retimed.filter((cell) => !relations.has(cell)) },
      { relations: none, stages: [] },
      { relations: ofLoops, stages: stages.filter((cell) => cell.width > 1 || retimed.includes(cell)) },
      { relations: none, stages },
    ];
    const tried = new Set<string>();
    for (const plan of plans) {
      for (const onceFilled of needsLaterCycles && plan.stages.length > 0 ? [true, false] : [false]) {
        const key =
          [[...plan.relations.keys()], plan.stages].map((cells) => cells.map(({ state }) => state.value)).join(';') +
          onceFilled;
        const history = tried.has(key) ? undefined : historyOf(system, plan.stages, onceFilled, solver);
        tried.add(key);
        if (history !== undefined) yield withRelations(system, history, plan.relations);
      }
    }
    yield* masked;
  }

  async attempt(guess: Guess, budget: Budget): Promise<Attempt> {
    const samples =
      guess.definitions.size === 0 ? this.samples : sample(underGuess(this.simulated, guess), this.hints, budget);
    const defined = new Set([...guess.definitions.keys()].map(({ state }) => state.value));
    const facts = [
      ...this.system.facts,
      ...guess.facts,
      ...factsOf(samples, ({ state }) => defined.has(state.value), guess.keepsMask ?? (() => false)),
    ];
    return attemptGuess(this.system, { ...guess, facts }, samples, this.prover, budget);
  }

  /** The product for a counterexample that needs start values which spec does not have. */
  alike(product: Product): Alike<Product> {
    const { question, hints, samples, isPicked } = this;
    const { graph } = product.miter;
    const { computed } = transitionOf(product).first;
    const isNamesake = ({ register }: Cell): boolean =>
      hints.get(register!)!.every((bit, i) => {
        const named = question.hints.get(register!)![i]?.value;
        return bit === undefined || named === bit.value || named === graph.not(bit.value);
      });
    const isByName = product.cells.every((cell, i) => {
      const isBlank = isRegisterOfSpec(cell) && isPicked(cell) && !graph.isZero(computed[i].unknown);
      return !isBlank || (isNamesake(cell) && samples.hasCounterpart(samples.gates.cells[i]));
    });
    // With a latency, a namesake may hold the same only cycles later.
    return alikeOf(
      product,
      startingAlike(question.circuit, product, hints, isPicked),
      isByName && question.latency === 0,
    );
  }

  /** The same with 0 in each bit that has no match, in the loops and in all that feeds them. */
  alikeOrZero(product: Product): Alike<Product> {
    const { circuit } = this.question;
    const { spec } = circuit.machines;
    const zero = known(product.miter.graph, product.miter.graph.zero(1));
    const hints = new Map([...this.hints].map(([register, bits]) => [register, bits.map((bit) => bit ?? zero)]));
    const feeding = spec.feeding(nodesOf([...spec.loops].map(({ next }) => next)));
    const isPicked = (cell: Cell): boolean => isLoop(cell) || feeding.has(cell.register!);
    return alikeOf(product, startingAlike(circuit, product, hints, isPicked), false);
  }

  /** Whether each loop of spec has a partner, and each of impl is a partner, a copy or a constant. */
  pairsAllLoops(): boolean {
    const { gates, matches } = this.samples;
    const hinted = [...this.hints.values()].flat().flatMap((bit) => bit?.value ?? []);
    const read = new Set(variablesOf(gates.blaster.graph, hinted));
    const loops = gates.cells.filter((cell) => cell.side === 'impl' && isLoop(cell));
    const isPaired = [...this.question.circuit.machines.spec.loops].every((register) =>
      isFullyHinted(this.hints, register),
    );
    return (
      isPaired &&
      loops.every(
        (cell) => read.has(cell.state.value) || gates.bitsOf(cell).every((bit) => matches[bit].leader !== bit),
      )
    );
  }

  /** Without any guess. A number is that of the cycles within which the product fails. */
  async byReachability(budget: Budget): Promise<Attempt | number | undefined> {
    const transition = transitionOf(this.system);
    const { graph } = this.system.miter;
    const isProduct = (node: Node): boolean => isProductOf(graph, node) && graph.width(node) > WIDEST_PRODUCT;
    const hasProduct = new Formula(graph, nodesOf(transition.step.held)).nodes.some(isProduct);
    if (hasProduct || this.samples.gates.bits > MOST_REACHABILITY_BITS) return undefined;
    const found = searchReachability(new Gates(transition, budget), budget.withWork(REACHABILITY_WORK));
    if ('failsWithin' in found) return found.failsWithin;
    const invariant = { definitions: new Map(), facts: found.facts };
    return { ...(await checkInvariant(transition, invariant, this.prover, budget)), invariant };
  }
}

/** A relation may read stages that have a history, and a history loops that have a relation; the ghosts keep those apart. */
function withRelations(system: Product, history: Guess, relations: Guess['definitions']): Guess {
  const inner = underGuess(
    {
      ...system,
      cells: system.cells.map((cell) => ({
        ...cell,
        next: relations.get(cell)?.signal ?? cell.state,
        opening: undefined,
      })),
      goals: [],
    },
    history,
  );
  const related = [...relations.keys()].map(
    (cell) => [cell, { signal: inner.cells[system.cells.indexOf(cell)].next }] as const,
  );
  return { ...history, definitions: new Map([...history.definitions, ...related]) };
}
