// Drops guesses until those that are left hold at first and again after any step (Flanagan and Leino's Houdini).
// It only refutes: a guess that the solver cannot decide stays, for the waterfall to prove.
import type { Budget } from '../../../base/budget.js';
import type { Node } from '../../../graph/graph.js';
import { FALSE, TRUE, type Gate, type Literal, type Netlist } from '../../../prove/netlist/netlist.js';
import { biasedWord } from '../../../prove/netlist/signatures.js';
import { NetlistSolver } from '../../../prove/sat/netlist-solver.js';
import type { GateFrame, Gates, Rails } from '../../system/gates.js';
import { ALL_LANES } from '../../system/lanes.js';
import { Simulator } from '../../system/simulator.js';
import { FEW_CONFLICTS } from '../../system/solver.js';
import type { Cell } from '../../system/system.js';
import { CONSTANT, impose, maskSource, type Classes, type Partition } from './classes.js';

/** A state that tells two bits apart is found with few conflicts or, as a rule, not at all. */
const CONFLICTS = 100;
/** A cell is left to the waterfall after so many of its bits stay open, and after so many in all the solver hardly tries. */
const OPEN_BITS_A_CELL = 2;
const OPEN_BITS = 64;
const FEWEST_CONFLICTS = 4;
const FACTS_A_QUESTION = 256;
/** Runs from random states end after so many have changed nothing. A run from a solution goes on for as many cycles. */
const PATIENCE = 6;
const CYCLES_FROM_START = 24;

interface Fact {
  node: Node;
  literal: Literal;
}

export class Houdini {
  private facts: Fact[];
  private factProgram: Int32Array;
  private readonly gates: Gates;
  private readonly netlist: Netlist;
  private readonly simulator: Simulator;
  private readonly stepCone: Gate[];
  /** Literals that the solver could not make true, with no fact assumed. */
  private readonly settled = new Set<Literal>([FALSE]);
  private readonly openBits = new Map<Cell, number>();
  private allOpenBits = 0;

  constructor(
    readonly classes: Classes,
    facts: readonly Node[],
    private readonly budget: Budget,
  ) {
    const gates = (this.gates = classes.gates);
    this.netlist = gates.netlist;
    gates.blaster.blast(facts);
    this.facts = facts.map((node) => ({ node, literal: gates.literal(node) }));
    this.simulator = new Simulator(gates, budget);
    this.stepCone = gates.coneOf(gates.step);
    this.factProgram = this.compileFacts();
  }

  get survivingFacts(): Node[] {
    return this.facts.map(({ node }) => node);
  }

  dropFacts(isFalse: (fact: Node) => boolean): void {
    this.facts = this.facts.filter(({ node }) => !isFalse(node));
  }

  /** The steps come first: they sort registers with no start value by what they do, before the start parts all of impl's. */
  run(): void {
    this.runFromStart(ALL_LANES);
    this.refineBySteps();
    this.forbidConstants();
    if ([this.runFromStart(0), this.ask(this.gates.first)].includes(true)) this.refineBySteps();
  }

  private refineBySteps(): void {
    do {
      for (let idle = 0; idle < PATIENCE; idle++) if (this.runFromAnywhere(idle)) idle = 0;
    } while (this.ask(this.gates.step));
  }

  private runFromStart(blank: number): boolean {
    this.simulator.drawStart(blank);
    return [this.enter(this.gates.first), this.goOn(CYCLES_FROM_START)].includes(true);
  }

  /** Long runs of ones and of zeros are what moves the high bits of a counter. */
  private runFromAnywhere(round: number): boolean {
    const { simulator } = this;
    const state = simulator.newRails();
    const bias = [0, 4, -4, 1, 6, -1][round % PATIENCE];
    for (const rail of [state.value, state.unknown])
      rail.forEach((_, bit) => (rail[bit] = biasedWord(simulator.random, rail === state.value ? bias : -3)));
    simulator.drawStart();
    simulator.alive = ALL_LANES;
    this.assume(state);
    return this.goOn(2);
  }

  /** Makes a state that satisfies the classes the simulator's, and keeps the lanes in which the facts hold. */
  private assume(state: Rails): void {
    const { simulator } = this;
    this.load(state);
    for (const { literal } of this.facts) simulator.alive &= simulator.lanes.read(literal);
  }

  private load(state: Rails): void {
    impose(this.classes, state);
    this.simulator.load(state);
    this.simulator.lanes.run(this.factProgram);
  }

  private goOn(cycles: number): boolean {
    let hasChanged = false;
    for (let cycle = 0; cycle < cycles && this.simulator.alive !== 0; cycle++) {
      this.simulator.drawStep(ALL_LANES);
      if (this.enter(this.gates.step)) hasChanged = true;
    }
    return hasChanged;
  }

  /** Drops what does not hold in the frame that has just been worked out, and makes it the state. */
  private enter(frame: GateFrame): boolean {
    const { simulator, classes, facts } = this;
    const hasSplit = classes.refine(simulator.read(frame.computed), simulator.alive);
    this.load(simulator.read(frame.held));
    this.facts = facts.filter(({ literal }) => (simulator.alive & ~simulator.lanes.read(literal)) === 0);
    if (2 * this.facts.length < this.factProgram.length / 12) this.factProgram = this.compileFacts();
    return hasSplit || this.facts.length < facts.length;
  }

  private compileFacts(): Int32Array {
    return this.simulator.lanes.compile(this.netlist.cone(this.facts.map(({ literal }) => literal)));
  }

  /** One round of questions about a frame. True if any guess fell. A solver of an earlier round would only be slower. */
  private ask(frame: GateFrame): boolean {
    const { gates, classes, netlist } = this;
    const isStep = frame === gates.step;
    const now = isStep ? this.imageIn(this.imposed(gates.state), this.stepCone) : (literal: Literal) => literal;
    const inState = ({ value, unknown }: Rails): Rails => ({ value: value.map(now), unknown: unknown.map(now) });
    const [computed, held] = [inState(frame.computed), inState(frame.held)];
    const hypothesis = classes.copy();
    const plain = new NetlistSolver(netlist, this.budget);
    const withFacts = isStep && this.facts.length > 0 ? new NetlistSolver(netlist, this.budget) : plain;
    if (isStep) for (const literal of this.factsIn(gates.state).values()) withFacts.assert(literal);
    const claimed = this.factsIn(held);

    let hasChanged = false;
    for (let bit = 0; bit < gates.bits; bit++) {
      const cell = gates.owners[bit];
      if (classes.leaders[bit] !== hypothesis.leaders[bit] || this.openBits.get(cell) === OPEN_BITS_A_CELL) continue;
      const question = netlist.and(this.breaks(computed, bit), now(frame.assume));
      if (this.settled.has(question)) continue;
      // Most questions are settled without the facts, and then need not be asked again when those change.
      if (!this.canHold(plain, question, cell)) this.settled.add(question);
      else if (withFacts === plain || this.canHold(withFacts, question, cell))
        hasChanged = this.follow(frame, withFacts, hypothesis) || hasChanged;
    }
    for (let first = 0; first < this.facts.length; first += FACTS_A_QUESTION) {
      for (let hasFallen = true; hasFallen; hasChanged ||= hasFallen) {
        const all = this.facts
          .slice(first, first + FACTS_A_QUESTION)
          .reduce((a, fact) => netlist.and(a, claimed.get(fact)!), TRUE);
        const answer = withFacts.solve([now(frame.assume), all ^ 1], FEW_CONFLICTS);
        hasFallen = answer === 'sat' && this.follow(frame, withFacts, hypothesis);
      }
    }
    return hasChanged;
  }

  private canHold(solver: NetlistSolver, question: Literal, cell: Cell): boolean {
    const answer = solver.solve([question], this.allOpenBits < OPEN_BITS ? CONFLICTS : FEWEST_CONFLICTS);
    if (answer !== 'unknown') return answer === 'sat';
    this.openBits.set(cell, (this.openBits.get(cell) ?? 0) + 1);
    this.allOpenBits++;
    return false;
  }

  /** Simulates the solver's solution in the first lane, and in the others with a few bits changed. */
  private follow(frame: GateFrame, solver: NetlistSolver, hypothesis: Partition): boolean {
    const { simulator, gates } = this;
    const { lanes, random } = simulator;
    const near = (gate: Gate): number => {
      const value = solver.value(gate);
      return value === undefined ? random.word() : -Number(value) ^ (biasedWord(random, -4) & ~1);
    };
    if (frame === gates.first) {
      for (const gate of simulator.startInputs) lanes.write(gate, near(gate));
      simulator.evaluateStart();
    } else {
      const wordsOf = (rail: Int32Array): Int32Array =>
        rail.map((literal) => (literal === FALSE ? 0 : near(literal >> 1)));
      const state = { value: wordsOf(gates.state.value), unknown: wordsOf(gates.state.unknown) };
      for (const gate of simulator.stepInputs) lanes.write(gate, near(gate));
      impose(hypothesis, state);
      simulator.load(state);
      lanes.run(this.factProgram);
      simulator.alive = this.facts.reduce((alive, { literal }) => alive & lanes.read(literal), ALL_LANES) | 1;
      simulator.evaluateStep();
    }
    return [this.enter(frame), this.goOn(PATIENCE)].includes(true);
  }

  /** A literal: in this state, a bit is not what its class says. */
  private breaks({ value, unknown }: Rails, bit: number): Literal {
    const { classes, netlist } = this;
    const leader = classes.leaders[bit];
    const isUnknown = classes.isTakenAsDefined(bit) ? unknown[bit] : FALSE;
    if (leader === bit) return isUnknown;
    const [led, ledUnknown] =
      leader === CONSTANT ? [FALSE, FALSE] : [value[leader] ^ classes.phases[leader], unknown[leader]];
    const differs = netlist.xor(value[bit] ^ classes.phases[bit], led);
    if (classes.mayFollow(bit, leader))
      return netlist.or(isUnknown, netlist.and(netlist.or(differs, ledUnknown), unknown[bit] ^ 1));
    const unlike = classes.isOfSpec(bit) ? netlist.or(unknown[bit], ledUnknown) : netlist.xor(unknown[bit], ledUnknown);
    return netlist.or(netlist.and(differs, ledUnknown ^ 1), unlike);
  }

  /** As `impose`, for literals. */
  private imposed({ value, unknown }: Rails): Rails {
    const { leaders, phases } = this.classes;
    return {
      value: leaders.map((leader, bit) => (leader === CONSTANT ? FALSE : value[leader] ^ phases[leader]) ^ phases[bit]),
      unknown: leaders.map((_, bit) => unknown[maskSource(this.classes, bit)] ?? FALSE),
    };
  }

  /** Each fact, in what the classes make of a state. */
  private factsIn(state: Rails): Map<Fact, Literal> {
    const image = this.imageIn(this.imposed(state), this.netlist.cone(this.facts.map(({ literal }) => literal)));
    return new Map(this.facts.map((fact) => [fact, image(fact.literal)]));
  }

  /** Copies some gates with other literals in the place of the state. */
  private imageIn(state: Rails, cone: readonly Gate[]): (literal: Literal) => Literal {
    const { netlist, gates } = this;
    const images = new Int32Array(netlist.size);
    for (const gate of cone) images[gate] = 2 * gate;
    for (const rail of ['value', 'unknown'] as const)
      gates.state[rail].forEach((literal, bit) => literal === FALSE || (images[literal >> 1] = state[rail][bit]));
    this.budget.spend(cone.length >> 3);
    for (const gate of cone) if (netlist.isGate(gate)) images[gate] = netlist.copy(netlist, gate, images);
    return (literal) => images[literal >> 1] ^ (literal & 1);
  }

  /**
   * A loop of spec may start as a constant only if synthesis could make one of it: if each bit keeps that value by itself,
   * once those before it do. A shift register that would stay at 0 for ever, if it began there, is none.
   */
  private forbidConstants(): void {
    const { classes, gates } = this;
    const solver = new NetlistSolver(this.netlist, this.budget);
    const { state, first, step } = gates;
    const isOpen = (bit: number): boolean =>
      classes.leaders[bit] === CONSTANT &&
      gates.owners[bit].side === 'spec' &&
      gates.owners[bit].depth === undefined &&
      first.computed.unknown[bit] !== FALSE;
    const open = classes
      .followers()
      .filter(isOpen)
      .filter((bit) => solver.solve([first.assume, first.computed.unknown[bit]], CONFLICTS) !== 'unsat');
    const holds = (bit: number): Literal =>
      this.netlist.and(state.value[bit] ^ classes.phases[bit] ^ 1, state.unknown[bit] ^ 1);
    let constants = classes
      .followers()
      .filter((bit) => classes.leaders[bit] === CONSTANT && !open.includes(bit))
      .reduce((all, bit) => this.netlist.and(all, holds(bit)), TRUE);
    let left = open;
    for (let count = Infinity; left.length < count;) {
      count = left.length;
      left = left.filter((bit) => {
        const moves = [step.computed.value[bit] ^ classes.phases[bit], step.computed.unknown[bit] ^ 1];
        if (solver.solve([constants, holds(bit), ...moves], CONFLICTS) !== 'unsat') return true;
        constants = this.netlist.and(constants, holds(bit));
        return false;
      });
    }
    for (const bit of left) classes.neverConstant.add(bit);
  }
}
