import type { Budget } from '../../base/budget.js';
import { lastAtOrBelow } from '../../base/collections.js';
import { bitLength } from '../../base/math/bits.js';
import { Graph, type Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { checkLimit, type At, type SourceDiagnostic } from './source-error.js';
import type { Tokens } from './syntax/tokens.js';
import { Bounds } from './values/bounds.js';
import { ConstantSlicer } from './values/constant-slicer.js';
import { Logic } from './values/logic.js';

const CHECK_INTERVAL = 1024;
const STEPS_PER_NODE = 8;
const STEPS_PER_OBJECT = 16;
/** A budget counts in about one assignment. */
const STEPS_PER_WORK = 6;
/** Each limit leaves room for what the text itself needs, so only what multiplies it counts. */
const STEPS_PER_TOKEN = 64;

/** The graph that one elaboration builds, and the count of its work against the limits. */
export class Context {
  readonly logic: Logic;
  readonly bounds: Bounds;
  /** Faults that exist if a condition holds, wherever the values go. */
  readonly obligations: { condition: Node; problem: SourceDiagnostic }[] = [];
  /** A bound on the steps, below the limit, for a caller that only tries a source. */
  budget?: Budget;
  private steps = 0;
  private nextCheck = CHECK_INTERVAL;
  private objects = 0;
  /** The nodes below `originEnds[i]`, down to the end before it, were made for the expression at `origins[i]`. */
  private readonly originEnds = [0];
  private readonly origins: At[] = [0];

  constructor(
    readonly tokens: Tokens,
    readonly warn: (problem: SourceDiagnostic) => void,
    readonly graph = new Graph(),
  ) {
    this.logic = new Logic(graph, new ConstantSlicer((steps) => (this.steps += steps)));
    this.bounds = new Bounds(graph);
  }

  /** Counts time against the limits. A step is about one operator on small constants. */
  spend(steps: number, at: At): void {
    this.steps += steps;
    if (this.steps < this.nextCheck) return;
    this.budget?.spend((this.steps - this.nextCheck + CHECK_INTERVAL) / STEPS_PER_WORK);
    this.nextCheck = this.steps + CHECK_INTERVAL;
    checkLimit('steps', this.steps - STEPS_PER_TOKEN * this.tokens.length, at);
    checkLimit('nodes', this.graph.size - this.tokens.length, at);
  }

  /** Counts memory against the limits. An object is about 250 bytes that stay in use. */
  allocate(objects: number, at: At): void {
    this.objects += objects;
    checkLimit('objects', this.objects - this.tokens.length, at);
    this.spend(STEPS_PER_OBJECT * objects, at);
  }

  /** Attributes the nodes that were made since the last call, and counts them. */
  noteOrigin(at: At): void {
    const { graph } = this;
    const first = this.originEnds[this.originEnds.length - 1];
    if (first === graph.size) return;
    this.originEnds.push(graph.size);
    this.origins.push(at);
    for (let node = first; node < graph.size; node++) {
      if (graph.op(node) === Op.Concat) this.allocate(graph.operands(node).length >> 3, at);
      else if (graph.op(node) === Op.Const && graph.width(node) > 1024)
        this.allocate(bitLength(graph.value(node)!) >> 9, at);
    }
    this.spend(STEPS_PER_NODE * (graph.size - first), at);
  }

  originOf(node: Node): At | undefined {
    return this.origins[lastAtOrBelow(this.originEnds.length, (i) => this.originEnds[i], node) + 1];
  }
}
