import { Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import type { Outcome } from '../../graph/claim.js';
import type { Assignment } from '../../graph/evaluate.js';
import { anyBit } from '../netlist/arithmetic.js';
import { Blaster } from '../netlist/bit-blaster.js';
import { miterOutputs } from '../netlist/miter-outputs.js';
import { biasedWord } from '../netlist/signatures.js';
import { Simulator } from '../netlist/simulator.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import { refutation, type Goal } from '../tactic/goal.js';

/** For a query in which all inputs but one or two are fixed. Each further round allows this many more. */
const CONFLICTS = 300;

/** Looks for a counterexample among inputs that are like a given one. */
export class NearbySearch {
  private readonly random = new Random();
  private readonly blaster: Blaster;
  private round = 0;

  constructor(
    private readonly goal: Goal,
    private readonly seed: Assignment,
  ) {
    this.blaster = new Blaster(goal.graph, new Budget());
  }

  /** It ends only with a refutation, or when the budget runs out. */
  advance(budget: Budget): Outcome {
    const { goal, blaster, random } = this;
    const { netlist } = blaster;
    const detail = 'found near a counterexample to the abstraction';
    const direct = refutation(goal, this.seed, detail);
    if (direct !== undefined) return direct;
    blaster.budget = budget;
    const differs = anyBit(netlist, miterOutputs(blaster, goal));
    const simulator = new Simulator(netlist, [differs]);
    const ones = new Set(
      [...blaster.inputs].flatMap(([input, word]) =>
        word.filter((_, i) => ((this.seed.get(input) ?? 0n) >> BigInt(i)) & 1n),
      ),
    );
    const solver = new NetlistSolver(netlist, budget);
    for (;;) {
      // Each word of patterns flips bits at its own rate.
      simulator.run((input, word) => -Number(ones.has(2 * input)) ^ biasedWord(random, -2 - (word % 5)), budget);
      const pattern = simulator.patternFor(differs);
      const flipped =
        pattern === undefined
          ? undefined
          : refutation(
              goal,
              blaster.assignment((input) => simulator.value(2 * input, pattern)),
              detail,
            );
      if (flipped !== undefined) return flipped;

      // One input is free, and a few bits of the others are changed.
      const words = [...blaster.inputs.values()];
      const free = words[this.round++ % words.length];
      const isChanged = (): boolean => this.round > words.length && random.below(8) === 0;
      const fixed = words
        .flatMap((word) => (word === free ? [] : word))
        .map((bit) => bit ^ Number(ones.has(bit) === isChanged()));
      if (solver.solve([...fixed, differs], CONFLICTS * Math.ceil(this.round / words.length)) !== 'sat') continue;
      const solved = refutation(
        goal,
        blaster.assignment((input) => solver.value(input)),
        detail,
      );
      if (solved !== undefined) return solved;
    }
  }
}
