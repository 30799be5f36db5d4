// Proves guesses by SAT, on the last few rows or the whole circuit, knowing all that is proved so far. That suits the logic before the first
// row, and rows that synthesis has blurred: each link then follows from a few before it, wherever those lie.
import type { Budget } from '../../../base/budget.js';
import { FALSE, type Gate } from '../../netlist/netlist.js';
import { PROOF_LOGS } from '../../netlist/proof-log.js';
import { NetlistSolver } from '../../sat/netlist-solver.js';
import type { Circuit, Pattern } from '../circuit.js';
import { sidesOf, type Guess, type Link } from './plan.js';

export interface Effort {
  /** In conflicts, for a needed guess and for another. */
  needed: number;
  other: number;
  /** After so many needed guesses in a row that stay open, the rest are not asked. */
  mostUndecided: number;
  /** Likewise after so many counterexamples, if no guess has held. */
  mostCounterexamples: number;
}

export interface Sweep {
  /** Last first. */
  open: (Guess | Link)[];
  holding: Set<Guess | Link>;
  /** The guesses that some input breaks, and such inputs for the needed ones. */
  broken: Set<Guess | Link>;
  counterexamples: Pattern[];
}

export function hasOnlyFailed({ holding, counterexamples }: Sweep, effort: Effort): boolean {
  return holding.size === 0 && counterexamples.length >= effort.mostCounterexamples;
}

export class Sweeper {
  private solver?: NetlistSolver;
  /** Proved in another way, and not yet known to the solver. */
  private readonly pending: (Guess | Link)[] = [];

  /** With leaves, a guess that fails may still be true, and the values that break it are no inputs. */
  constructor(
    private readonly circuit: Circuit,
    private readonly isLeaf?: (gate: Gate) => boolean,
  ) {}

  learn(proved: Iterable<Guess | Link>): void {
    this.pending.push(...proved);
  }

  /** Goes on from where the last budget ran out. */
  advance(sweep: Sweep, effort: Effort, budget: Budget): void {
    const solver = this.informed(budget);
    for (
      let undecided = 0;
      sweep.open.length > 0 && undecided < effort.mostUndecided && !hasOnlyFailed(sweep, effort);
    ) {
      const guess = sweep.open.at(-1)!;
      const answer = solver.canDiffer(...sidesOf(this.circuit, guess), guess.isNeeded ? effort.needed : effort.other);
      sweep.open.pop();
      if (guess.isNeeded) undecided = answer === 'unknown' ? undecided + 1 : 0;
      if (answer === 'unsat') sweep.holding.add(guess);
      if (answer === 'unsat' && 'gate' in guess)
        while (sweep.open.length > 0 && (sweep.open.at(-1) as Link).gate === guess.gate) sweep.open.pop();
      if (answer !== 'sat') continue;
      if (guess.isNeeded && this.isLeaf === undefined) sweep.counterexamples.push(this.circuit.patternOf(solver));
      for (const each of [guess, ...sweep.open]) if (this.isBroken(each, solver)) sweep.broken.add(each);
      sweep.open = sweep.open.filter((each) => !sweep.broken.has(each));
    }
  }

  private informed(budget: Budget): NetlistSolver {
    const { circuit, pending } = this;
    const solver = (this.solver ??= new NetlistSolver(circuit.netlist, budget, this.isLeaf));
    solver.budget = budget;
    solver.assert(circuit.assumed);
    for (; pending.length > 0; pending.pop()) {
      const differ = circuit.netlist.xor(...sidesOf(circuit, pending.at(-1)!));
      PROOF_LOGS.get(circuit.netlist)?.equal(differ, FALSE);
      solver.assert(differ ^ 1);
    }
    return solver;
  }

  private isBroken(guess: Guess | Link, solver: NetlistSolver): boolean {
    const [a, b] = sidesOf(this.circuit, guess);
    const [first, second] = [solver.value(a >> 1), solver.value(b >> 1)];
    return first !== undefined && second !== undefined && Number(first !== second) !== ((a ^ b) & 1);
  }
}
