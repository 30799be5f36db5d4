import type { Budget } from '../../../base/budget.js';
import { bothSides, SIDES, type Side, type Sides } from '../../../base/result/spec-impl.js';
import type { Register, Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf, type Miter, type State } from '../../miter/miter.js';
import { hazardsOf, type PlacedHazard } from '../../miter/side-conditions.js';
import { Run } from '../../miter/unrolling.js';
import type { Probe } from '../../miter/witness.js';
import { findClock, type Clock } from './clock.js';
import { Machine } from './machine.js';

/** A miter with registers. The nodes that it hands out are the same on every call, so that arguments share their claims. */
export class Circuit {
  readonly clock: Clock;
  /** The enabled cycles that it takes to fill the pipelines under some nodes of one design. */
  readonly depths: Sides<(roots: readonly Node[]) => number>;
  private readonly initialised: Partial<Sides<boolean>> = {};
  private readonly masks = new Map<Register, Node>();
  private readonly arbitrary = new Map<Register, Signal[]>();

  constructor(
    readonly miter: Miter,
    readonly machines: Sides<Machine>,
  ) {
    this.clock = findClock(miter, machines);
    if (this.clock.port.width === 1) miter.clock = this.clock.port;
    this.depths = bothSides((side) => machines[side].depths());
  }

  /** The enabled cycles that it takes to fill the pipelines under some probes. */
  depth(probes: readonly Probe[]): number {
    return Math.max(...SIDES.map((side) => this.depths[side](nodesOf(probes.flatMap((probe) => probe[side])))));
  }

  /** Anything that a register can hold. Each `copy` is independent of the others. */
  anyValue(side: Side, register: Register, copy = 0): Signal {
    const { graph } = this.miter;
    const copies = this.arbitrary.get(register) ?? [];
    this.arbitrary.set(register, copies);
    const name = `${side}.${register.name}${copy === 0 ? '' : `@${copy}`}`;
    return (copies[copy] ??= {
      value: graph.input(name, register.width),
      unknown: this.machines[side].mayHoldX.has(register)
        ? graph.input(`${name} is x`, register.width)
        : graph.zero(register.width),
    });
  }

  /** The same, with a mask even if the design's own logic never fills it with `x`. */
  anySignal(side: Side, register: Register): Signal {
    const { graph } = this.miter;
    const { value, unknown } = this.anyValue(side, register);
    if (!this.masks.has(register))
      this.masks.set(
        register,
        graph.isZero(unknown) ? graph.input(`${side}.${register.name} is x`, register.width) : unknown,
      );
    return { value, unknown: this.masks.get(register)! };
  }

  /** Every bit of every register has an initial value. */
  isInitialised(side: Side): boolean {
    const { design, registers } = this.machines[side];
    const isWhole = ({ initial }: Register): boolean => initial !== undefined && design.graph.isZero(initial.unknown);
    return (this.initialised[side] ??= registers.every(isWhole));
  }

  stateOf(side: Side, valueOf: (register: Register) => Signal = (register) => this.anyValue(side, register)): State {
    return new Map(this.machines[side].registers.map((register) => [register, valueOf(register)]));
  }

  /** The assumptions in each cycle from `first` to `last`. */
  assumed(last: number, first = 0): Node {
    const { miter } = this;
    return miter.all(range(first, last).map((cycle) => miter.assumed(miter.inputs(cycle))));
  }

  /** Each hazard in the first cycle in which the pipelines before it are full. */
  hazards(assumed = (last: number): Node => this.assumed(last)): PlacedHazard[] {
    return SIDES.flatMap((side) => {
      const run = new Run(this.miter, side, { start: this.stateOf(side) });
      return hazardsOf(this.miter, side).map((hazard) => {
        const cycle = this.depths[side]([hazard.condition]);
        return { hazard, condition: run.at(cycle, [hazard.condition])(hazard.condition), assume: assumed(cycle) };
      });
    });
  }
}

/** Each side's registers that a compared output, or a hazard on the way to one, can see. */
export function machinesOf(miter: Miter, budget: Budget): Sides<Machine> {
  return bothSides((side) => {
    const outputs = nodesOf(miter.ports.outputs.flatMap((output) => output[side]));
    const faults = hazardsOf(miter, side).map(({ condition }) => condition);
    return new Machine(miter.designs[side], [...outputs, ...faults], budget);
  });
}

/** From `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}

export function cycles(count: number, kind = ''): string {
  return `${count} ${kind}cycle${count === 1 ? '' : 's'}`;
}
