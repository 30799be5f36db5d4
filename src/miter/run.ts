import type { Register, Signal } from '../ir/design.js';
import type { Node } from '../ir/graph.js';
import { nodesOf, type Inputs, type Miter, type State } from './miter.js';
import type { Side } from './sides.js';

export interface RunOptions {
  /** The registers that run, with what they hold in cycle 0. */
  start?: State;
  /** The miter's own unless given. */
  inputs?(cycle: number): Inputs;
  /** Registers that hold something else in a cycle than the design gives them. */
  override?(cycle: number): State;
}

/** One design, unrolled in the miter over as many cycles as are asked of it. */
export class Run {
  private readonly states: State[] = [];

  constructor(private readonly miter: Miter, readonly side: Side, private readonly options: RunOptions = {}) {}

  inputs(cycle: number): Inputs {
    return this.options.inputs?.(cycle) ?? this.miter.inputs(cycle);
  }

  state(cycle: number): State {
    while (this.states.length <= cycle) {
      const now = this.states.length;
      const own = now === 0 ? (this.options.start ?? []) : this.next(now - 1);
      this.states.push(new Map([...own, ...(this.options.override?.(now) ?? [])]));
    }
    return this.states[cycle];
  }

  /** The images of some of the design's nodes in a cycle. */
  at(cycle: number, roots: readonly Node[]): (node: Node) => Node {
    return this.miter.copy(this.side, roots, this.inputs(cycle), this.state(cycle));
  }

  /** What the design's logic gives its registers at the end of a cycle. */
  next(cycle: number): State {
    const registers = [...this.state(cycle).keys()];
    const image = this.at(cycle, nodesOf(registers.map(({ next }) => next)));
    return new Map<Register, Signal>(registers.map((register) => [register, this.miter.join([register.next], image)]));
  }
}
