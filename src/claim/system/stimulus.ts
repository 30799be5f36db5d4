// Inputs for a simulation that keep to the constraints, and that come by the conditions which the designs wait for.
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/math/random.js';
import type { Node } from '../../graph/graph.js';
import { TRUE, type Gate, type Literal, type Netlist } from '../../prove/netlist/netlist.js';
import { biasedWord } from '../../prove/netlist/signatures.js';
import { NetlistSolver } from '../../prove/sat/netlist-solver.js';
import type { Gates } from './gates.js';
import { ALL_LANES, LANES, type Lanes } from './lanes.js';
import { FEW_CONFLICTS } from './solver.js';

/** Each input of a condition costs one question. */
const MOST_ASKED_INPUTS = 512;
/** Of the conditions that random inputs do not meet, so many are solved. */
const MOST_CUBES = 48;
/** A condition that is constant on this many words of random inputs is rare. */
const TRIAL_WORDS = 2;
/** These lanes get no cubes: many cubes of one word, such as a memory's address, would leave it no other value. */
const WITHOUT_CUBES = 0x11111111;
/** In powers of two: how seldom a slow input changes, and how seldom a word takes a corner value. */
const SLOWNESS = 4;
const CORNER_RARITY = 3;

/** Values of some inputs. */
type Cube = { gate: Gate; word: number }[];

/** Makes a condition over inputs true, and changes few of them. */
export class Repair {
  private readonly program: Int32Array;
  /** The inputs that have one value in every solution, and a solution in each lane. */
  private readonly forced: Cube = [];
  private readonly solutions: Cube;

  constructor(
    netlist: Netlist,
    private readonly lanes: Lanes,
    private readonly condition: Literal,
    private readonly random: Random,
    budget: Budget,
  ) {
    const cone = netlist.cone([condition]);
    this.program = lanes.compile(cone);
    this.solutions = cone.filter((gate) => !netlist.isGate(gate)).map((gate) => ({ gate, word: 0 }));
    const solver = new NetlistSolver(netlist, budget);
    const record = (where: number): void => {
      for (const input of this.solutions) input.word ^= (input.word ^ -Number(solver.value(input.gate))) & where;
    };
    if (condition === TRUE || solver.solve([condition], Infinity) !== 'sat') return;
    record(ALL_LANES);
    this.solutions.slice(0, MOST_ASKED_INPUTS).forEach((input, i) => {
      if (input.word !== 0 && input.word !== ALL_LANES) return;
      const answer = solver.solve([condition, 2 * input.gate + (input.word & 1)], FEW_CONFLICTS);
      if (answer === 'unsat') this.forced.push({ ...input });
      if (answer === 'sat') record(random.word() | (1 << (i % LANES)));
    });
  }

  apply(where: number): void {
    const { lanes } = this;
    for (const { gate, word } of this.forced) lanes.write(gate, word, where);
    lanes.run(this.program);
    const failing = where & ~lanes.read(this.condition);
    if (failing === 0) return;
    const turn = this.random.below(LANES);
    for (const { gate, word } of this.solutions) lanes.write(gate, (word << turn) | (word >>> (LANES - turn)), failing);
  }
}

export class Stimulus {
  /** The inputs of a cycle, by variable. */
  private readonly words: Gate[][];
  /** For each of them, the lanes in which it is mostly 1 or mostly 0, or for a word those in which it is slow, or 0. */
  private habits: { high: number; low: number; steady: number }[] = [];
  private readonly cubes: { cube: Cube; where: number }[];
  private readonly usual: Repair;
  private readonly rare?: Repair;
  private readonly quiet?: Repair;

  constructor(
    gates: Gates,
    private readonly lanes: Lanes,
    private readonly random: Random,
    budget: Budget,
  ) {
    const { inputs, stimulus } = gates.transition.system;
    const repairOf = (condition: Node): Repair =>
      new Repair(gates.netlist, lanes, gates.literal(condition), random, budget);
    this.words = inputs.map((input) => gates.blaster.word(input).map((literal) => literal >> 1));
    this.usual = repairOf(stimulus.usual);
    if (stimulus.rare !== undefined) this.rare = repairOf(stimulus.rare);
    if (stimulus.quiet !== undefined) this.quiet = repairOf(stimulus.quiet);
    this.cubes = this.rareCubes(gates, budget).map((cube) => ({ cube, where: 0 }));
  }

  beginRun(): void {
    const { random } = this;
    this.habits = this.words.map(() => ({
      high: random.word() & (random.word() | random.word()),
      low: random.word(),
      steady: random.word(),
    }));
    for (const each of this.cubes) each.where = biasedWord(random, -random.below(3));
    for (const word of this.words) this.drawWord(word, ALL_LANES);
  }

  /** The inputs of the next cycle. Only the lanes `restless` get the rare ones. */
  draw(restless: number): void {
    const { random, lanes } = this;
    const seldom = (): number => biasedWord(random, 1 - SLOWNESS);
    this.words.forEach((word, i) => {
      const { high, low, steady } = this.habits[i];
      if (word.length > 1) {
        this.drawWord(word, ~high | seldom());
        for (const gate of word) lanes.write(gate, 0, high & low & steady);
        return;
      }
      lanes.write(word[0], (random.word() & ~(high | low)) | ((high ^ (seldom() & ~steady)) & (high | low)));
    });
    for (const each of this.cubes) {
      each.where ^= (each.where ^ biasedWord(random, -random.below(3))) & seldom() & seldom();
      for (const { gate, word } of each.cube) lanes.write(gate, word, each.where & ~WITHOUT_CUBES);
    }
    const odd = this.rare === undefined ? 0 : restless & seldom();
    this.usual.apply(~odd);
    if (odd !== 0) this.rare?.apply(odd);
  }

  /** Other inputs for lanes that break the constraint. False if there are none to try. */
  quieten(where: number): boolean {
    this.quiet?.apply(where);
    return this.quiet !== undefined;
  }

  /** Random bits; sparse, dense or short values; and 0, 1, the ends of the signed range and their neighbours. */
  private drawWord(word: readonly Gate[], where: number): void {
    const { random } = this;
    const [corner, sparse, dense, short] = [0, 1, 2, 3].map(() => biasedWord(random, 1 - CORNER_RARITY));
    const length = random.below(word.length + 1);
    const fill = random.word();
    word.forEach((gate, i) => {
      const isEnd = i === 0 || i === word.length - 1;
      const filled = (isEnd ? corner & random.word() : corner) | (i >= length ? short : 0);
      const free =
        (random.word() & ~(sparse & (random.word() | random.word()))) | (dense & (random.word() | random.word()));
      this.lanes.write(gate, (free & ~filled) | (fill & filled), where);
    });
  }

  private rareCubes({ blaster, netlist, transition }: Gates, budget: Budget): Cube[] {
    const { lanes, random } = this;
    const { tested } = transition.system.stimulus;
    blaster.blast(tested);
    const literals = [...new Set(tested.map((node) => blaster.word(node)[0] & ~1))];
    const program = lanes.compile(netlist.cone(literals));
    let unseen = literals.flatMap((literal) => [literal, literal ^ 1]);
    for (let trial = 0; trial < TRIAL_WORDS; trial++) {
      for (const gate of this.words.flat()) lanes.write(gate, random.word());
      lanes.run(program);
      unseen = unseen.filter((literal) => lanes.read(literal) === 0);
    }
    const solver = new NetlistSolver(netlist, budget);
    return unseen.slice(0, MOST_CUBES).flatMap((literal) => {
      if (solver.solve([literal], FEW_CONFLICTS) !== 'sat') return [];
      const inputs = netlist.cone([literal]).filter((gate) => !netlist.isGate(gate));
      return [inputs.map((gate) => ({ gate, word: -Number(solver.value(gate)) }))];
    });
  }
}
