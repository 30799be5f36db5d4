// Pairs the gates of a design with the bits of the textbook recurrence that they equal on the samples.
import { append } from '../../../base/collections.js';
import type { Node } from '../../../graph/graph.js';
import { TRUE, type Gate, type Literal } from '../../netlist/netlist.js';
import type { Circuit } from '../circuit.js';
import type { Link, Plan, Step } from '../proof/plan.js';
import type { Recurrence } from '../proof/recurrence.js';
import { Matches, type Match } from './matches.js';
import { constantOf, type Samples } from './samples.js';

/** The samples may not tell a few bits apart. The proof tries so many for one gate. */
const MOST_TARGETS = 3;

export function planOf(circuit: Circuit, samples: Samples, recurrence: Recurrence, steps: Step[]): Plan {
  const matches = new Matches(circuit, samples, steps);
  const { stages, isOfDigits, isShared } = matches;
  const links = new Linker(circuit, samples, steps, matches).links();
  return { recurrence, steps, links, stages, isOfDigits, isShared };
}

class Linker {
  private readonly operands: Set<Gate>;
  /** For each step, the bits that later steps may read. */
  private readonly lasting: Set<Gate>[];
  private readonly converted: Set<Gate>[];
  private readonly steady: Literal[][];

  constructor(
    private readonly circuit: Circuit,
    private readonly samples: Samples,
    private readonly steps: readonly Step[],
    private readonly matches: Matches,
  ) {
    const gatesOf = (words: readonly Node[]): Set<Gate> => new Set(circuit.bitsOf(words).map((bit) => bit >> 1));
    this.operands = new Set(circuit.operands.map((bit) => bit >> 1));
    this.lasting = steps.map(({ words }) => gatesOf(words));
    this.converted = steps.map(({ table }) => gatesOf(table?.converted ?? []));
    this.steady = steps.map((step) => this.steadyBits(step));
  }

  links(): Link[][] {
    const { circuit, matches } = this;
    const links: Link[][] = this.steps.map(() => []);
    const isInTable = this.tableLogic();
    for (const gate of circuit.gates.filter((each) => circuit.isNamed(each))) {
      const stage = matches.stages[gate];
      if (isInTable.has(gate) && this.constantOf(2 * gate) !== undefined) continue;
      for (const step of [stage, stage + 1].filter((each) => each > 0 && each < links.length))
        for (const target of this.targetsOf(gate, step)) links[step].push({ gate, target, isNeeded: false });
    }
    const isLasting = ({ target }: Link, step: number): boolean =>
      target <= TRUE || (this.lasting[step].has(target >> 1) && !this.operands.has(target >> 1));
    this.markNeeded(links.flatMap((own, step) => own.filter((link) => isLasting(link, step))));
    return links.with(0, this.startLinks());
  }

  /** The gates from a row's summands to the next row's selects. Those of rare entries only seem to be constant. */
  private tableLogic(): Set<Gate> {
    const { circuit, steps } = this;
    const { stages, isOfDigits } = this.matches;
    const gates = steps.slice(1).flatMap(({ table }, before) => {
      const summands = [...(steps[before].table?.summands.keys() ?? [])];
      if (table === undefined || summands.length === 0) return [];
      const reads = circuit.readersOf(summands.filter((gate) => stages[gate] === before && isOfDigits[gate] === 0));
      const selects = table.selects.map((gate) => 2 * gate);
      return circuit.netlist.cone(selects, (gate) => reads[gate] === 0).filter((gate) => reads[gate] === 1);
    });
    return new Set(gates);
  }

  /** The likeliest first. The samples may hide that a gate belongs to the step after its stage, so it is tried there too. */
  private targetsOf(gate: Gate, step: number): Set<Literal> {
    const { circuit, matches, lasting } = this;
    const isOwn = step === matches.stages[gate];
    // An older target would need an older window.
    const isAtHand = (match: Match): boolean =>
      match.step === step ||
      (isOwn && (match.step === 0 || (match.step === step - 1 && lasting[step - 1].has(match.target >> 1))));
    const equal = matches.of(gate).filter(isAtHand).slice(0, MOST_TARGETS);
    const constant = isOwn ? this.constantOf(2 * gate) : undefined;
    const targets =
      constant === undefined
        ? equal.map(({ target }) => target)
        : [constant, ...this.steady[step].map((bit) => bit ^ constant)];
    if (targets.length === 0) return new Set();
    // The textbook has this gate too. It may stand for a bit of the state, unless it is one.
    if (matches.isShared.has(gate))
      return new Set(
        lasting.some((bits) => bits.has(gate)) || this.operands.has(gate)
          ? []
          : targets.filter((bit) => bit > TRUE && lasting[step].has(bit >> 1)),
      );
    // Such a gate is worked out from the digits. A link might hold only for those that the tables choose together.
    const readsDigits = circuit.operandsOf(gate).every((input) => matches.isOfDigits[input] === 1);
    const isFixed = readsDigits && this.steps[step].table !== undefined;
    return new Set(isFixed ? targets.filter((bit) => this.converted[step].has(bit >> 1)) : targets);
  }

  /**
   * Before the first row, gates may be constant under the assumption, and both sides may work out an operand. The oldest
   * gate for each of its bits stands for the others.
   */
  private startLinks(): Link[] {
    const { circuit, samples, matches, operands } = this;
    const links = new Map<Gate, Link>();
    for (const gate of circuit.gates.filter((each) => matches.stages[each] === 0 && circuit.isNamed(each))) {
      const target = this.constantOf(2 * gate);
      if (target !== undefined) links.set(gate, { gate, target, isNeeded: false });
    }
    for (const bit of circuit.operands) {
      const twins = [
        bit,
        ...(this.constantOf(bit) === undefined ? samples.find(samples.signatures.of(bit)) : [this.constantOf(bit)!]),
      ];
      const oldest = Math.min(...twins);
      for (const twin of twins.filter((each) => each !== oldest && !(matches.stages[each >> 1] > 0)))
        links.set(twin >> 1, { gate: twin >> 1, target: oldest ^ (twin & 1), isNeeded: true });
    }
    // To make a constant of a gate such as D ≠ 0 would hide what it says about the operands.
    const [{ row, bounds }] = this.steps;
    const facts = circuit.bitsOf([row.isBounded, ...bounds.map(({ holds }) => holds)]);
    for (const gate of circuit.netlist.cone(facts, (each) => operands.has(each)))
      if (!operands.has(gate)) links.delete(gate);
    return [...links.values()].sort((a, b) => a.gate - b.gate);
  }

  /** The new bit of the result and the lowest bits of the remainder that never change, as literals that stay 0. */
  private steadyBits({ row }: Step): Literal[] {
    const bits = [this.circuit.name(row.result)[0], ...this.circuit.name(row.remainder)];
    const steady = bits.filter((bit) => bit > TRUE && this.constantOf(bit) !== undefined);
    return steady.slice(0, MOST_TARGETS - 1).map((bit) => bit ^ this.constantOf(bit)!);
  }

  /** Such a link is needed if a later step or an output reads the gate, other than through a gate that has one too. */
  private markNeeded(links: readonly Link[]): void {
    const { circuit } = this;
    const { stages } = this.matches;
    const byGate = new Map<Gate, Link[]>();
    for (const link of links) append(byGate, link.gate, link);
    const isRead = new Set(circuit.bitsOf(circuit.roots).map((bit) => bit >> 1));
    for (const gate of circuit.gates.toReversed()) {
      for (const link of byGate.get(gate) ?? []) link.isNeeded = isRead.has(gate);
      for (const input of circuit.operandsOf(gate))
        if (stages[input] < stages[gate] || (isRead.has(gate) && !byGate.has(gate))) isRead.add(input);
    }
  }

  private constantOf(literal: Literal): 0 | 1 | undefined {
    return constantOf(this.samples.signatures.of(literal));
  }
}
