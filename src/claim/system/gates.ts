// A transition as gates. The bits of all its cells are numbered in one row.
import type { Budget } from '../../base/budget.js';
import type { Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import type { Blaster } from '../../prove/netlist/bit-blaster.js';
import type { Gate, Literal, Netlist } from '../../prove/netlist/netlist.js';
import { nodesOf } from '../miter/miter.js';
import { blasterOf } from './solver.js';
import { violation, type Cell, type Frame, type Transition } from './system.js';

/** For each bit, its value and whether it is `x`: as literals, or as words of 32 runs. */
export interface Rails {
  value: Int32Array;
  unknown: Int32Array;
}

export interface GateFrame {
  computed: Rails;
  held: Rails;
  assume: Literal;
}

export class Gates {
  readonly netlist: Netlist;
  readonly cells: readonly Cell[];
  /** The cell of each bit, and the first bit of each cell. */
  readonly owners: Cell[] = [];
  readonly offsets = new Map<Cell, number>();
  readonly state: Rails;
  readonly first: GateFrame;
  readonly step: GateFrame;
  /** One for each goal. */
  readonly violations: Literal[];

  constructor(
    readonly transition: Transition,
    private readonly budget: Budget,
  ) {
    const { system, first, step } = transition;
    const { graph } = system.miter;
    this.netlist = this.blaster.netlist;
    this.cells = system.cells;
    for (const cell of this.cells) {
      this.offsets.set(cell, this.owners.length);
      for (let i = 0; i < cell.width; i++) this.owners.push(cell);
    }
    const states = this.cells.map(({ state }) => state);
    const violations = system.goals.map((goal) => violation(graph, goal));
    const ofFrames = [first, step].flatMap(({ computed, held, assume }) => [
      ...nodesOf(computed),
      ...nodesOf(held),
      assume,
    ]);
    this.blaster.blast([...system.inputs, ...nodesOf(states), ...ofFrames, ...violations]);
    this.state = this.railsOf(states);
    this.first = this.frameOf(first);
    this.step = this.frameOf(step);
    this.violations = violations.map((node) => this.literal(node));
  }

  get blaster(): Blaster {
    return blasterOf(this.transition.system.miter.graph, this.budget);
  }

  get bits(): number {
    return this.owners.length;
  }

  literal(bit: Node): Literal {
    return this.blaster.word(bit)[0];
  }

  bitsOf(cell: Cell): number[] {
    const offset = this.offsets.get(cell)!;
    return Array.from({ length: cell.width }, (_, i) => offset + i);
  }

  /** One bit of a cell's state. */
  nodeOf(bit: number, rail: keyof Signal): Node {
    const cell = this.owners[bit];
    return this.blaster.graph.bit(cell.state[rail], bit - this.offsets.get(cell)!);
  }

  /** The gates and inputs under a frame, and under some more literals. */
  coneOf({ computed, held, assume }: GateFrame, more: readonly Literal[] = []): Gate[] {
    return this.netlist.cone([...computed.value, ...computed.unknown, ...held.value, ...held.unknown, assume, ...more]);
  }

  private railsOf(signals: readonly Signal[]): Rails {
    const rail = (which: keyof Signal): Int32Array =>
      Int32Array.from(signals.flatMap((signal) => this.blaster.word(signal[which])));
    return { value: rail('value'), unknown: rail('unknown') };
  }

  private frameOf({ computed, held, assume }: Frame): GateFrame {
    return { computed: this.railsOf(computed), held: this.railsOf(held), assume: this.literal(assume) };
  }
}
