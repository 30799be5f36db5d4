import type { Side } from '../../base/result/spec-impl.js';
import { support } from '../../graph/cone.js';
import { registersByState, type Register, type Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { nodesOf, type Inputs, type Miter, type State } from './miter.js';

/** Each visit to a cycle copies the logic that its registers share, so after this many all that is left of it is done. */
const MOST_PARTIAL_VISITS = 2;

export interface RunOptions {
  /** The registers that run, with what they hold in cycle 0. */
  start?: State;
  /** The miter's own unless given. */
  inputs?(cycle: number): Inputs;
  /** Those of some registers that hold something else in a cycle than the design gives them. */
  override?(cycle: number, registers: readonly Register[]): State;
}

/**
 * One design, unrolled in the miter over as many cycles as are asked of it. A register gets a value only in the cycles
 * in which something reads it, so the end of a pipeline costs one stage for each cycle.
 */
export class Run {
  private readonly start: State;
  private readonly byState: ReadonlyMap<Node, Register>;
  private readonly cycles: { known: Map<Register, Signal>; visits: number }[] = [];

  constructor(
    private readonly miter: Miter,
    readonly side: Side,
    private readonly options: RunOptions = {},
  ) {
    this.start = options.start ?? new Map();
    this.byState = registersByState(this.start.keys());
  }

  inputs(cycle: number): Inputs {
    return this.options.inputs?.(cycle) ?? this.miter.inputs(cycle);
  }

  /** What some registers, or all, hold in a cycle. */
  state(cycle: number, registers: readonly Register[] = [...this.start.keys()]): State {
    while (this.cycles.length <= cycle) this.cycles.push({ known: new Map(), visits: 0 });
    const steps: { now: number; open: Register[]; read: Register[] }[] = [];
    for (let now = cycle, wanted = registers; wanted.length > 0; now--) {
      const open = this.visit(now, wanted);
      const read = this.readBy(nextNodes(open));
      if (open.length > 0) steps.push({ now, open, read });
      wanted = read;
    }
    for (const { now, open, read } of steps.reverse()) {
      const image = this.miter.copy(this.side, nextNodes(open), this.inputs(now - 1), this.known(now - 1, read));
      for (const register of open) this.cycles[now].known.set(register, this.miter.join([register.next], image));
    }
    return this.known(cycle, registers);
  }

  /** The images of some of the design's nodes in a cycle. */
  at(cycle: number, roots: readonly Node[]): (node: Node) => Node {
    const state = this.state(cycle, this.readBy(roots));
    return this.miter.copy(this.side, roots, this.inputs(cycle), state);
  }

  /** Records the registers that need no earlier cycle, and gives those that are still to be worked out. */
  private visit(cycle: number, wanted: readonly Register[]): Register[] {
    const { known } = this.cycles[cycle];
    if (wanted.every((register) => known.has(register))) return [];
    const isPartial = this.cycles[cycle].visits++ < MOST_PARTIAL_VISITS;
    const missing = (isPartial ? wanted : [...this.start.keys()]).filter((register) => !known.has(register));
    const overridden = this.options.override?.(cycle, missing);
    for (const register of missing) {
      const signal = overridden?.get(register) ?? (cycle === 0 ? this.start.get(register) : undefined);
      if (signal !== undefined) known.set(register, signal);
    }
    return missing.filter((register) => !known.has(register));
  }

  private known(cycle: number, registers: readonly Register[]): State {
    return new Map(registers.map((register) => [register, this.cycles[cycle].known.get(register)!]));
  }

  private readBy(roots: readonly Node[]): Register[] {
    if (this.start.size === 0) return [];
    return [
      ...new Set(support(this.miter.designs[this.side].graph, roots).flatMap((input) => this.byState.get(input) ?? [])),
    ];
  }
}

function nextNodes(registers: readonly Register[]): Node[] {
  return nodesOf(registers.map(({ next }) => next));
}
