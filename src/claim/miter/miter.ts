import type { Side, Sides } from '../../base/result/spec-impl.js';
import type { Design, InputPort, Register, Signal } from '../../graph/design.js';
import { Graph, type Node } from '../../graph/graph.js';
import { rebuild } from '../../graph/rebuild.js';
import type { Ports, SharedPort } from '../ports/ports.js';

/** What registers hold, as nodes of the miter. */
export type State = ReadonlyMap<Register, Signal>;

/** A node for each shared input, in the order of `Ports.inputs`. */
export type Inputs = readonly Node[];

/** Both designs in one graph, over shared inputs. The designs' own nodes stay as they are, for replay. */
export class Miter {
  readonly graph = new Graph();
  /** The input that is the clock, once a clocked check has found it. */
  clock?: SharedPort<InputPort>;
  /** The ports that stand for shared parts, and what to say of those with a proof and with a counterexample; and `--reset`. */
  parts: { ports: ReadonlySet<object>; sentences: string[]; notes: string[]; reset?: Node } = {
    ports: new Set(),
    sentences: [],
    notes: [],
  };
  /** The assumptions, over the inputs of cycle 0. */
  private assumption = this.graph.ones(1);
  private readonly cycles: Inputs[] = [];

  constructor(
    readonly designs: Sides<Design>,
    readonly ports: Ports,
  ) {}

  /** The inputs of a cycle. A combinational check has only cycle 0. */
  inputs(cycle = 0): Inputs {
    const label = (name: string): string => (cycle === 0 ? name : `${name}@${cycle}`);
    return (this.cycles[cycle] ??= this.ports.inputs.map(({ name, width }) => this.graph.input(label(name), width)));
  }

  addAssumption(condition: Node): void {
    this.assumption = this.graph.and(this.assumption, condition);
  }

  /** One bit: these inputs satisfy the assumptions. */
  assumed(inputs: Inputs = this.inputs()): Node {
    if (this.graph.isOnes(this.assumption)) return this.assumption;
    const replacements = new Map(this.inputs().map((node, i) => [node, inputs[i]]));
    return rebuild(this.graph, [this.assumption], this.graph, replacements)(this.assumption);
  }

  /** Copies the logic under some nodes of one design into the miter, and gives the image of each node copied. */
  copy(
    side: Side,
    roots: readonly Node[],
    inputs: Inputs = this.inputs(),
    state: State = new Map(),
    others: ReadonlyMap<Node, Node> = new Map(),
  ): (node: Node) => Node {
    const replacements = new Map(others);
    this.ports.inputs.forEach((shared, i) => {
      let low = 0;
      for (const { node, width } of shared[side]) {
        replacements.set(node, this.graph.slice(inputs[i], low, width));
        low += width;
      }
    });
    for (const [register, { value, unknown }] of state) {
      replacements.set(register.state.value, value).set(register.state.unknown, unknown);
    }
    return rebuild(this.designs[side].graph, roots, this.graph, replacements);
  }

  /** The images of some signals of a design as one signal, least significant first. */
  join(signals: readonly Signal[], image: (node: Node) => Node): Signal {
    return {
      value: this.graph.concat(signals.map(({ value }) => image(value))),
      unknown: this.graph.concat(signals.map(({ unknown }) => image(unknown))),
    };
  }

  all(conditions: readonly Node[]): Node {
    return conditions.reduce((a, b) => this.graph.and(a, b), this.graph.ones(1));
  }
}

export function nodesOf(signals: readonly Signal[]): Node[] {
  return signals.flatMap(({ value, unknown }) => [value, unknown]);
}
