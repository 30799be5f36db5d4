// Replaces placeholders by what they stand for. A word that seems to feed itself is taken apart only as far as needed:
// first into the ranges that are asked for, then into bits. A cycle that survives this is a true loop.
import type { Graph, Node } from '../../ir/graph.js';
import { isBitwise, Op } from '../../ir/operator.js';
import { copyNode } from '../../ir/rebuild.js';
import type { Context } from '../context.js';
import { fail } from '../problem.js';
import { lastAtOrBelow } from '../search.js';
import { overlap, type Span } from '../values/pieces.js';
import { nameOf } from './netlist.js';

enum Grain {
  Whole,
  Ranges,
  Bits,
}

interface Request extends Span {
  node: Node;
}

interface Frame extends Request {
  operands: Request[];
  results: Node[];
  combine(results: Node[]): Node;
  /** It only hands its request on in another grain. */
  isRelay: boolean;
}

export class LoopResolver {
  private readonly graph: Graph;
  private readonly done = new Map<number | string, Node>();
  private readonly grains = new Map<Node, Grain>();

  constructor(private readonly context: Context) {
    this.graph = context.graph;
  }

  resolve(root: Node): Node {
    const first = this.context.netlist.placeholders.keys().next().value;
    if (first === undefined || root < first) return root;
    const stack: Frame[] = [];
    const open = new Set<number | string>();
    const push = (request: Request): void => {
      open.add(this.key(request));
      stack.push(this.frame(request));
    };
    push(this.whole(root));
    for (;;) {
      const top = stack[stack.length - 1];
      if (top.results.length === top.operands.length) {
        const result = top.combine(top.results);
        this.context.noteOrigin(this.context.originOf(top.node) ?? 0);
        this.done.set(this.key(top), result);
        open.delete(this.key(stack.pop()!));
        if (stack.length === 0) return result;
        continue;
      }
      const request = top.operands[top.results.length];
      const key = this.key(request);
      const known = request.node < first ? this.graph.slice(request.node, request.low, request.width) : this.done.get(key);
      if (known !== undefined) {
        top.results.push(known);
        continue;
      }
      const start = this.cycleStart(stack, request, open.has(key));
      if (start < 0) {
        push(request);
        continue;
      }
      const cycle = stack.splice(start);
      this.context.spend(cycle.length, this.context.originOf(request.node) ?? 0);
      for (const frame of cycle) open.delete(this.key(frame));
      this.refine(cycle);
      push(cycle[0]);
    }
  }

  /** Ranges that overlap count as a cycle too: they would shrink bit by bit, and leave a word of each width behind. */
  private cycleStart(stack: Frame[], request: Request, isOpen: boolean): number {
    if (!isOpen && this.grains.get(request.node) !== Grain.Ranges) return -1;
    const isSame = (frame: Frame): boolean => frame.low === request.low && frame.width === request.width;
    return stack.findLastIndex((frame) => frame.node === request.node && (isOpen ? isSame(frame) : !frame.isRelay && overlap(frame, request) !== undefined));
  }

  private refine(cycle: Frame[]): void {
    const grainOf = ({ node }: Frame): Grain => this.grains.get(node) ?? Grain.Whole;
    const divisible = cycle.filter((frame) => this.isDivisible(frame.node) && grainOf(frame) < Grain.Bits);
    if (divisible.length === 0) this.reportLoop(cycle);
    const coarsest = divisible.reduce((grain, frame) => Math.min(grain, grainOf(frame)), Grain.Bits);
    for (const frame of divisible.filter((each) => grainOf(each) === coarsest)) this.grains.set(frame.node, coarsest + 1);
  }

  private reportLoop(cycle: Frame[]): never {
    const { placeholders } = this.context.netlist;
    const { node, low, width } = cycle.find((frame) => placeholders.has(frame.node))!;
    const { region, at } = placeholders.get(node)!;
    return fail('combinational-loop', `'${nameOf({ variable: region.variable, low: region.low + low, width })}' depends on itself`, at);
  }

  /** Each bit of such a node depends only on the same bit of its operands. */
  private isDivisible(node: Node): boolean {
    const op = this.graph.op(node);
    return this.graph.width(node) > 1 && (isBitwise(op) || op === Op.Mux || this.context.netlist.placeholders.has(node));
  }

  private frame({ node, low, width }: Request): Frame {
    const { graph } = this;
    const make = (operands: Request[], combine: Frame['combine'], isRelay = false): Frame => ({ node, low, width, operands, results: [], combine, isRelay });
    const op = graph.op(node);
    const placeholder = this.context.netlist.placeholders.get(node);
    if (op === Op.Slice) return make([{ node: graph.operand(node, 0), low: graph.low(node) + low, width }], ([result]) => result);
    if (op === Op.Repeat) return make([this.whole(graph.operand(node, 0))], ([bit]) => graph.repeat(bit, width));
    if (op === Op.Concat) return make(this.partsIn(node, { low, width }), (parts) => graph.concat(parts));
    if (op === Op.Const || (op === Op.Input && placeholder === undefined)) return make([], () => graph.slice(node, low, width));

    const grain = this.grains.get(node) ?? Grain.Whole;
    if (grain === Grain.Whole && width < graph.width(node)) return make([this.whole(node)], ([result]) => graph.slice(result, low, width), true);
    if (grain === Grain.Bits && width > 1) return make(Array.from({ length: width }, (_, i) => ({ node, low: low + i, width: 1 })), (bits) => graph.concat(bits), true);
    if (placeholder !== undefined) return make([{ node: placeholder.define(), low, width }], ([result]) => result);
    const operands = graph.operands(node);
    const requests = operands.map((operand, i) => (grain === Grain.Whole || (op === Op.Mux && i === 0) ? this.whole(operand) : { node: operand, low, width }));
    return make(requests, (results) => copyNode(graph, node, graph, (operand) => results[operands.indexOf(operand)]));
  }

  private partsIn(concat: Node, span: Span): Request[] {
    const [parts, offsets] = [this.graph.operands(concat), this.graph.offsets(concat)];
    const requests: Request[] = [];
    for (let i = lastAtOrBelow(parts.length, (index) => offsets[index], span.low); i < parts.length && offsets[i] < span.low + span.width; i++) {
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
