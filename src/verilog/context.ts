import type { Budget } from '../ir/budget.js';
import { Graph, type Node } from '../ir/graph.js';
import { Packages } from './elaborate/packages.js';
import type { Flop } from './netlist/clocked.js';
import { Netlist } from './netlist/netlist.js';
import { checkLimit, type At, type Problem } from './problem.js';
import { lastAtOrBelow } from './search.js';
import type { Files } from './syntax/files.js';
import type { Library } from './syntax/library.js';
import type { Tokens } from './syntax/tokens.js';
import { Bounds } from './values/bounds.js';
import { Logic } from './values/logic.js';

/** The state of one elaboration. */
export class Context {
  readonly logic: Logic;
  readonly bounds: Bounds;
  readonly netlist = new Netlist(this);
  readonly packages = new Packages(this);
  /** Faults that exist if a condition holds, wherever the values go. */
  readonly obligations: { condition: Node; problem: Problem }[] = [];
  /** Registers, by both inputs of their state. */
  readonly flops = new Map<Node, Flop>();
  /** A bound on the steps, below the limit, for a caller that only tries a source. */
  budget?: Budget;
  private steps = 0;
  /** The nodes below `originEnds[i]`, down to the end before it, were made for the expression at `origins[i]`. */
  private readonly originEnds = [0];
  private readonly origins: At[] = [0];

  constructor(
    readonly tokens: Tokens, readonly files: Files, readonly library: Library,
    readonly warn: (problem: Problem) => void, readonly graph = new Graph(),
  ) {
    this.logic = new Logic(graph);
    this.bounds = new Bounds(graph);
  }

  /** Counts work against the limits. A step is about as much as one constant assignment. */
  spend(steps: number, at: At): void {
    const before = this.steps;
    this.steps += steps;
    this.budget?.spend(steps);
    if (before >> 8 === this.steps >> 8) return;
    checkLimit('steps', this.steps, at);
    checkLimit('nodes', this.graph.size, at);
  }

  /** Attributes the nodes that were made since the last call. */
  noteOrigin(at: At): void {
    const made = this.graph.size - this.originEnds[this.originEnds.length - 1];
    if (made === 0) return;
    this.originEnds.push(this.graph.size);
    this.origins.push(at);
    this.spend(made, at);
  }

  originOf(node: Node): At | undefined {
    return this.origins[lastAtOrBelow(this.originEnds.length, (i) => this.originEnds[i], node) + 1];
  }
}
