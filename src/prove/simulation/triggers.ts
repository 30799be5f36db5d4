// A bug that simulation misses often waits for one signal that is nearly constant. SAT sets that signal far sooner than it
// finds a difference between two multipliers, above all when one operand is fixed.
import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import type { Gate, Literal, Netlist } from '../netlist/netlist.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import type { Fuzzer } from './fuzzer.js';

/** For a first try. Each further one gets a little more. */
const FIRST_CONFLICTS = 100;
/** A signal that was set this often without a difference is an honest one, such as a long carry. */
const MOST_WITNESSES = 3;
/** A chain of ands is followed this far for the number of its operands. */
const LONGEST_CHAIN = 200;

interface Trigger {
  literal: Literal;
  /** Lower for one that looks more like a trigger. */
  cost: number;
  tries: number;
  witnesses: number;
  solver?: NetlistSolver;
  /** The inputs below it. */
  inputs?: Set<Gate>;
}

export class TriggerSearch {
  private triggers: Trigger[] = [];
  private readonly known = new Set<Literal>();
  private readonly random = new Random();

  constructor(
    private readonly netlist: Netlist,
    private readonly fuzzer: Fuzzer,
    private readonly assumed: Literal,
  ) {}

  /** Takes up the literals that were never true, though a gate that reads them has changed. */
  findTriggers(): void {
    const { netlist, fuzzer, known } = this;
    const { first, second } = netlist;
    const consider = (literal: Literal): void => {
      if (known.has(literal) || fuzzer.hasBeenTrue(literal)) return;
      known.add(literal);
      this.triggers.push({ literal, cost: this.costOf(literal), tries: 0, witnesses: 0 });
    };
    if (!fuzzer.hasBeenTrue(this.assumed)) return consider(this.assumed);
    for (const gate of fuzzer.simulator.gates) {
      if (!netlist.isGate(gate) || !fuzzer.hasBeenTrue(2 * gate) || !fuzzer.hasBeenTrue(2 * gate + 1)) continue;
      for (const operand of [first[gate], first[gate] ^ 1, second[gate], second[gate] ^ 1]) consider(operand);
    }
    this.triggers = this.triggers.filter(({ literal, witnesses }) => witnesses > 0 || !fuzzer.hasBeenTrue(literal));
  }

  /** One try at the trigger that has had least for its promise. If it is set, the fuzzer has run on the witness. */
  step(budget: Budget): boolean {
    if (this.triggers.length === 0) return false;
    const usage = ({ cost, tries }: Trigger): number => cost * (1 + tries);
    const trigger = this.triggers.reduce((least, other) => (usage(other) < usage(least) ? other : least));
    const { netlist, fuzzer, random } = this;
    const solver = (trigger.solver ??= new NetlistSolver(netlist, budget));
    const below = (trigger.inputs ??= new Set(
      netlist.cone([trigger.literal, this.assumed]).filter((gate) => !netlist.isGate(gate)),
    ));
    solver.budget = budget;
    const fixed = this.fixedInputs(trigger.tries, below);
    const answer = solver.solve(
      [this.assumed, trigger.literal, ...fixed],
      FIRST_CONFLICTS * Math.sqrt(++trigger.tries),
    );
    if (answer === 'sat') {
      const witness = Uint8Array.from(fuzzer.simulator.inputs, (input) =>
        Number(solver.value(input) ?? random.below(2)),
      );
      fuzzer.runNear([witness], budget, (input) => !below.has(input));
      trigger.witnesses++;
    }
    const isOver = (answer === 'unsat' && fixed.length === 0) || trigger.witnesses === MOST_WITNESSES;
    if (isOver) this.triggers = this.triggers.filter((other) => other !== trigger);
    if (trigger.tries <= 2) trigger.solver = undefined;
    return true;
  }

  /**
   * Every fourth try fixes nothing. The others fix some words, or halves of words, at values that make a product simple:
   * special ones, or ones with few bits set.
   */
  private fixedInputs(tries: number, below: ReadonlySet<Gate>): Literal[] {
    const { random } = this;
    if (tries % 4 === 0) return [];
    const words = this.fuzzer
      .shapedWords()
      .map((word) => word.filter((bit) => below.has(bit >> 1)))
      .filter((word) => word.length > 1);
    const halves = words.flatMap((word) => [word.slice(0, word.length / 2), word.slice(word.length / 2)]);
    const parts = words.length === 1 || random.below(2) === 0 ? halves : words;
    const sparse = (part: readonly Literal[]): Literal[] => {
      const ones = [random.pick(part), part[0], random.pick(part)].slice(random.below(3));
      return part.map((bit) => (ones.includes(bit) ? bit & ~1 : bit | 1));
    };
    const count = Math.min(parts.length, 1 + random.below(Math.max(1, parts.length - 1)));
    const chosen = Array.from({ length: count }, () => parts.splice(random.below(parts.length), 1)[0]);
    return chosen.flatMap((part) => (random.below(2) === 0 ? sparse(part) : part));
  }

  /** A conjunction of many signals that each take both values is what a trigger looks like. */
  private costOf(literal: Literal): number {
    const { netlist } = this;
    const operands = new Set([literal]);
    let count = 0;
    for (const operand of operands) {
      if (operands.size < LONGEST_CHAIN && (operand & 1) === 0 && netlist.isAnd(operand >> 1))
        operands.add(netlist.first[operand >> 1]).add(netlist.second[operand >> 1]);
      else count++;
    }
    return 1 / Math.min(count, 32) ** 2;
  }
}
