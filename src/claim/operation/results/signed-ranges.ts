// The range of a word in two's complement, as far as its form shows.
import { pow2 } from '../../../base/math/bits.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import {
  affine,
  floorOf,
  hull,
  point,
  product,
  sum,
  type Interval,
} from '../../../prove/algebra/polynomial/interval.js';

export class SignedRanges {
  private readonly ranges = new Map<Node, Interval>();

  /** `nodes` has the operands of each node before it. */
  constructor(
    private readonly graph: Graph,
    nodes: Iterable<Node>,
  ) {
    for (const node of nodes) {
      const range = this.unwrapped(node);
      this.ranges.set(node, range !== undefined && this.fits(node, range) ? range : this.whole(node));
    }
  }

  /** Whether a sum or a difference never overflows. */
  isExact(node: Node): boolean {
    return this.fits(node, this.unwrapped(node)!);
  }

  private whole(node: Node): Interval {
    const half = pow2(this.graph.width(node) - 1);
    return { lo: -half, hi: half - 1n };
  }

  private fits(node: Node, { lo, hi }: Interval): boolean {
    return this.whole(node).lo <= lo && hi <= this.whole(node).hi;
  }

  /** The range of a number that equals the node mod 2^width. */
  private unwrapped(node: Node): Interval | undefined {
    const { graph } = this;
    const [a, b, c] = graph.operands(node).map((operand) => this.ranges.get(operand)!);
    switch (graph.op(node)) {
      case Op.Const:
        return point(BigInt.asIntN(graph.width(node), graph.value(node)!));
      case Op.Repeat:
        return a;
      case Op.Not:
        return affine(a, -1n, -1n);
      case Op.Add:
        return sum(a, b);
      case Op.Sub:
        return sum(a, affine(b, -1n));
      case Op.Mul:
        return product(a, b);
      case Op.Mux:
        return hull(b, c);
      case Op.And:
        return this.ofMasked(node);
      case Op.Slice:
        return floorOf(a, pow2(graph.low(node)));
      case Op.Concat:
        return this.ofConcat(node);
      default:
        return undefined;
    }
  }

  private ofMasked(node: Node): Interval | undefined {
    const operands = this.graph.operands(node);
    const mask = operands.findIndex((operand) => this.graph.op(operand) === Op.Repeat);
    return mask < 0 ? undefined : hull(this.ranges.get(operands[1 - mask])!, point(0n));
  }

  /** Copies of the sign add nothing. The top part then has the sign, and those below it add what they can. */
  private ofConcat(node: Node): Interval {
    const { graph } = this;
    const parts = graph.operands(node);
    let top = parts.length - 1;
    const bit = graph.op(parts[top]) === Op.Repeat ? graph.operand(parts[top], 0) : parts[top];
    if (bit === graph.topBit(parts[top - 1])) top--;
    const unit = pow2(graph.offsets(node)[top]);
    const isShifted = top === 1 && graph.isZero(parts[0]);
    return sum(affine(this.ranges.get(parts[top])!, unit), { lo: 0n, hi: isShifted ? 0n : unit - 1n });
  }
}
