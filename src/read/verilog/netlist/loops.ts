// Replaces placeholders by what they stand for. A word that seems to feed itself is cut into equal segments, as coarse as
// the cycle allows: into single bits for a carry chain. A cycle that no finer cut can break is a true loop.
import { lastAtOrBelow } from '../../../base/collections.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { isBitwise, Op } from '../../../graph/operator.js';
import { copyNode } from '../../../graph/rebuild.js';
import { nameOf } from '../code/variable.js';
import type { Context } from '../context.js';
import { fail } from '../source-error.js';
import { overlap, type Span } from '../values/pieces.js';
import type { Netlist } from './netlist.js';

interface Request extends Span {
  node: Node;
}

interface Frame extends Request {
  /** That of the node when the frame was made. An inner cycle may have cut it finer since. */
  grain: number;
  operands: Request[];
  results: Node[];
  combine(results: Node[]): Node;
}

export class LoopResolver {
  private readonly context: Context;
  private readonly graph: Graph;
  private readonly done = new Map<number | string, Node>();
  /** The width of the segments of each node that has been cut. */
  private readonly grains = new Map<Node, number>();

  constructor(private readonly netlist: Netlist) {
    this.context = netlist.context;
    this.graph = netlist.context.graph;
  }

  resolve(root: Node): Node {
    const { placeholders } = this.netlist;
    const first = placeholders.keys().next().value;
    if (first === undefined || root < first) return root;
    const { at } = placeholders.get(first)!;
    const stack: Frame[] = [];
    const open = new Set<number | string>();
    const push = (request: Request): void => {
      this.context.spend(8, at);
      // Every cycle passes through a segment of a placeholder, so only those are watched.
      if (placeholders.has(request.node) && this.isSegment(request)) open.add(this.key(request));
      stack.push(this.frame(request));
    };
    push(this.whole(root));
    for (;;) {
      const top = stack[stack.length - 1];
      if (top.results.length === top.operands.length) {
        const result = top.combine(top.results);
        this.context.noteOrigin(this.context.originOf(top.node) ?? at);
        this.done.set(this.key(top), result);
        open.delete(this.key(stack.pop()!));
        if (stack.length === 0) return result;
        continue;
      }
      const request = top.operands[top.results.length];
      const key = this.key(request);
      const known =
        request.node < first ? this.graph.slice(request.node, request.low, request.width) : this.done.get(key);
      if (known !== undefined) {
        top.results.push(known);
        continue;
      }
      if (!open.has(key)) {
        push(request);
        continue;
      }
      const cycle = stack.splice(stack.findLastIndex((frame) => this.key(frame) === key));
      for (const frame of cycle) open.delete(this.key(frame));
      this.refine(cycle);
      push(cycle[0]);
    }
  }

  /** Cuts the nodes of a cycle where it asks for their bits. */
  private refine(cycle: Frame[]): void {
    for (const { node, low, width } of cycle.filter((frame) => this.isDivisible(frame.node))) {
      this.grains.set(node, gcd(gcd(this.grainOf(node), low), width));
    }
    if (cycle.every(({ node, grain }) => grain === this.grainOf(node))) this.reportLoop(cycle[0]);
  }

  private grainOf(node: Node): number {
    return this.grains.get(node) ?? this.graph.width(node);
  }

  private isSegment({ node, low, width }: Request): boolean {
    return width === this.grainOf(node) && low % width === 0;
  }

  private reportLoop({ node, low, width }: Request): never {
    const { region, at } = this.netlist.placeholders.get(node)!;
    return fail(
      'combinational-loop',
      `'${nameOf({ variable: region.variable, low: region.low + low, width })}' depends on itself`,
      at,
    );
  }

  /** Each bit of such a node depends only on the same bit of its operands. */
  private isDivisible(node: Node): boolean {
    const op = this.graph.op(node);
    return isBitwise(op) || op === Op.Mux || this.netlist.placeholders.has(node);
  }

  private frame({ node, low, width }: Request): Frame {
    const { graph } = this;
    const grain = this.grainOf(node);
    const make = (operands: Request[], combine: Frame['combine']): Frame => ({
      node,
      low,
      width,
      grain,
      operands,
      results: [],
      combine,
    });
    const op = graph.op(node);
    const placeholder = this.netlist.placeholders.get(node);
    if (op === Op.Slice)
      return make([{ node: graph.operand(node, 0), low: graph.low(node) + low, width }], ([result]) => result);
    if (op === Op.Repeat) return make([this.whole(graph.operand(node, 0))], ([bit]) => graph.repeat(bit, width));
    if (op === Op.Concat) return make(this.partsIn(node, { low, width }), (parts) => graph.concat(parts));
    if (op === Op.Const || (op === Op.Input && placeholder === undefined))
      return make([], () => graph.slice(node, low, width));

    if (!this.isSegment({ node, low, width })) {
      const skipped = low % grain;
      const segment = (_: unknown, i: number): Request => ({ node, low: low - skipped + i * grain, width: grain });
      const segments = Array.from({ length: Math.ceil((skipped + width) / grain) }, segment);
      return make(segments, (results) => graph.slice(graph.concat(results), skipped, width));
    }
    if (placeholder !== undefined) return make([{ node: placeholder.define(), low, width }], ([result]) => result);
    const operands = graph.operands(node);
    const isWhole = (i: number): boolean => width === graph.width(node) || (op === Op.Mux && i === 0);
    const requests = operands.map((operand, i) => (isWhole(i) ? this.whole(operand) : { node: operand, low, width }));
    return make(requests, (results) => copyNode(graph, node, graph, (operand) => results[operands.indexOf(operand)]));
  }

  private partsIn(concat: Node, span: Span): Request[] {
    const [parts, offsets] = [this.graph.operands(concat), this.graph.offsets(concat)];
    const requests: Request[] = [];
    for (
      let i = lastAtOrBelow(parts.length, (index) => offsets[index], span.low);
      i < parts.length && offsets[i] < span.low + span.width;
      i++
    ) {
      const { low, width } = overlap(span, { low: offsets[i], width: this.graph.width(parts[i]) })!;
      requests.push({ node: parts[i], low: low - offsets[i], width });
    }
    return requests;
  }

  private whole(node: Node): Request {
    return { node, low: 0, width: this.graph.width(node) };
  }

  private key({ node, low, width }: Request): number | string {
    return width === this.graph.width(node) ? node : `${node} ${low} ${width}`;
  }
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
