import { append } from '../../../base/collections.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Circuit } from '../circuit.js';
import type { Step } from '../proof/plan.js';
import { constantOf, isDistinctive, type Samples } from './samples.js';

/** A bit of the textbook recurrence that a gate equals on the samples. At step 0 it is a bit of an operand. */
export interface Match {
  step: number;
  target: Literal;
  isDistinctive: boolean;
}

/** Which bits each gate of a design looks like, and what that says about its place. `Plan` describes the fields. */
export class Matches {
  readonly stages: Int32Array;
  readonly isOfDigits: Uint8Array;
  readonly isShared: Set<Gate>;
  private readonly matches = new Map<Gate, Match[]>();

  constructor(
    private readonly circuit: Circuit,
    private readonly samples: Samples,
    steps: readonly Step[],
  ) {
    const choices = new Set(circuit.bitsOf(steps.flatMap(({ table }) => table?.choice ?? [])).map((bit) => bit >> 1));
    const targets = steps.map(({ words, row }, step) =>
      step === 0 ? circuit.operands : circuit.bitsOf([...words, ...row.inner]),
    );
    for (let step = steps.length - 1; step >= 0; step--) for (const bit of new Set(targets[step])) this.add(step, bit);
    this.isShared = new Set(circuit.netlist.cone(targets.flat(), (gate) => choices.has(gate)));
    this.stages = this.findStages();
    this.isOfDigits = this.markOfDigits(choices);
  }

  /** The latest step first, and within a step in the order of its words. */
  of(gate: Gate): readonly Match[] {
    return this.matches.get(gate) ?? [];
  }

  private add(step: number, bit: Literal): void {
    const signature = this.samples.signatures.of(bit);
    if (constantOf(signature) !== undefined) return;
    const match = { step, isDistinctive: isDistinctive(signature) };
    for (const twin of this.samples.find(signature))
      append(this.matches, twin >> 1, { ...match, target: bit ^ (twin & 1) });
  }

  /** A gate belongs to the first step that it matches, unless it reads a later one. */
  private findStages(): Int32Array {
    const { circuit, samples } = this;
    // The logic that negates an operand can look like a first row, which subtracts from next to nothing.
    const operands = circuit.operands.map((bit) => samples.signatures.of(bit)).filter(isDistinctive);
    const isBeforeRows = new Set(circuit.netlist.cone(operands.flatMap((bit) => samples.find(bit).slice(0, 1))));
    const stages = new Int32Array(circuit.netlist.size);
    for (const gate of circuit.gates.filter((each) => !isBeforeRows.has(each))) {
      const first = this.of(gate).at(-1);
      const read = circuit.operandsOf(gate).map((input) => stages[input]);
      stages[gate] = Math.max(first?.isDistinctive ? first.step : 0, ...read);
    }
    return stages;
  }

  private markOfDigits(choices: ReadonlySet<Gate>): Uint8Array {
    const { netlist, gates } = this.circuit;
    const marks = new Uint8Array(netlist.size);
    if (choices.size === 0) return marks;
    const spread = (marked: Iterable<Gate>): void => {
      for (const gate of marked) marks[gate] = 1;
      for (let gate = 1; gate < netlist.size; gate++)
        if (netlist.isGate(gate)) marks[gate] |= marks[netlist.first[gate] >> 1] & marks[netlist.second[gate] >> 1];
    };
    spread(choices);
    const isFixed = (gate: Gate): boolean =>
      this.stages[gate] === 0 && constantOf(this.samples.signatures.of(2 * gate)) !== undefined;
    spread(gates.filter((gate) => isFixed(gate) || this.of(gate).some(({ target }) => marks[target >> 1] === 1)));
    return marks;
  }
}
