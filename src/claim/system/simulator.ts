// Runs a transition from its start, 32 runs at a time.
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import type { Gate } from '../../prove/netlist/netlist.js';
import type { Gates, Rails } from './gates.js';
import { ALL_LANES, Lanes } from './lanes.js';
import { Repair, Stimulus } from './stimulus.js';

/** A budget counts in about this many gates of one pass. */
const GATES_PER_WORK = 64;
/** What drawing an input or moving a state bit costs, in gates. */
const OVERHEAD_PER_BIT = 8;

export class Simulator {
  readonly lanes: Lanes;
  readonly random = new Random();
  /** The free variables of the first frame, and those of a step that are no state. */
  readonly startInputs: Gate[];
  readonly stepInputs: Gate[];
  /** The work of one cycle, in gates. */
  readonly cost: number;
  /** The lanes that have kept to the constraints so far. */
  alive = 0;
  private readonly programs: { first: Int32Array; step: Int32Array; constraint: Int32Array };
  private readonly stimulus: Stimulus;
  private readonly opening: Repair;
  /** Inputs of a step that the stimulus does not know, such as the fallbacks of cells. */
  private readonly unnamed: Gate[];
  private readonly scratch: Rails;

  constructor(
    readonly gates: Gates,
    private readonly budget: Budget,
  ) {
    const { netlist, first, step, state, violations, blaster, transition } = gates;
    const lanes = (this.lanes = new Lanes(netlist));
    const [firstCone, stepCone] = [gates.coneOf(first), gates.coneOf(step, violations)];
    const ofState = new Set([...state.value, ...state.unknown].map((literal) => literal >> 1));
    const named = new Set(
      transition.system.inputs.flatMap((input) => blaster.word(input).map((literal) => literal >> 1)),
    );
    this.startInputs = firstCone.filter((gate) => !netlist.isGate(gate));
    this.unnamed = stepCone.filter((gate) => !netlist.isGate(gate) && !ofState.has(gate) && !named.has(gate));
    this.stepInputs = [...named, ...this.unnamed];
    this.programs = {
      first: lanes.compile(firstCone),
      step: lanes.compile(stepCone),
      constraint: lanes.compile(netlist.cone([step.assume])),
    };
    this.cost = stepCone.length + OVERHEAD_PER_BIT * (this.stepInputs.length + gates.bits);
    this.stimulus = new Stimulus(gates, lanes, this.random, budget);
    this.opening = new Repair(netlist, lanes, first.assume, this.random, budget);
    this.scratch = this.newRails();
  }

  newRails(): Rails {
    return { value: new Int32Array(this.gates.bits), unknown: new Int32Array(this.gates.bits) };
  }

  /** Draws a start and works out the first frame. In the lanes `blank`, all that is free about it is 0. */
  drawStart(blank = 0): void {
    for (const gate of this.startInputs) this.lanes.write(gate, this.random.word() & ~blank);
    for (const gate of this.unnamed) this.lanes.write(gate, this.random.word() & ~blank);
    this.opening.apply(ALL_LANES);
    this.evaluateStart();
    this.stimulus.beginRun();
  }

  evaluateStart(): void {
    this.lanes.run(this.programs.first);
    this.alive = this.lanes.read(this.gates.first.assume);
  }

  /** Draws the inputs of a cycle and works out the step. The lanes `restless` may get rare inputs, such as a reset. */
  drawStep(restless: number): void {
    const { lanes, stimulus } = this;
    stimulus.draw(restless);
    lanes.run(this.programs.constraint);
    const breaking = this.alive & ~lanes.read(this.gates.step.assume);
    if (breaking !== 0) stimulus.quieten(breaking);
    this.evaluateStep();
  }

  evaluateStep(): void {
    this.budget.spend(this.cost / GATES_PER_WORK);
    this.lanes.run(this.programs.step);
    this.alive &= this.lanes.read(this.gates.step.assume);
  }

  /** The words of some literals. They last until the next call, unless `into` is given. */
  read(literals: Rails, into = this.scratch): Rails {
    for (let bit = 0; bit < into.value.length; bit++) {
      into.value[bit] = this.lanes.read(literals.value[bit]);
      into.unknown[bit] = this.lanes.read(literals.unknown[bit]);
    }
    return into;
  }

  /** Makes these words the state. */
  load(words: Rails): void {
    const { value, unknown } = this.gates.state;
    for (let bit = 0; bit < value.length; bit++) {
      this.lanes.write(value[bit] >> 1, words.value[bit]);
      if (unknown[bit] > 1) this.lanes.write(unknown[bit] >> 1, words.unknown[bit]);
    }
  }

  /** Yields the number of each cycle of a new run, while its state and all that follows from it can be read. */
  *run(cycles: number, { blank = 0, restless = ALL_LANES, calmFrom = Infinity } = {}): Generator<number> {
    this.drawStart(blank);
    this.load(this.read(this.gates.first.held));
    for (let cycle = 0; cycle < cycles && this.alive !== 0; cycle++) {
      this.drawStep(cycle < calmFrom ? restless : 0);
      yield cycle;
      this.load(this.read(this.gates.step.held));
    }
  }

  /** The lanes in which some goal fails now. */
  failing(): number {
    return this.gates.violations.reduce((lanes, literal) => lanes | this.lanes.read(literal), 0) & this.alive;
  }
}
