// Cheap bounds on a node's value: enough to see that an index stays in range, or that a loop has ended.
import { mask, pow2 } from '../../../base/math/bits.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';

/** The node's value is congruent, modulo 2^width, to an integer from `least` to `most`. */
export interface Interval {
  least: bigint;
  most: bigint;
}

const DEEPEST = 24;

export class Bounds {
  private readonly known = new Map<Node, Interval>();

  constructor(private readonly graph: Graph) {}

  /** Bounds on the value itself, read as signed or unsigned. */
  of(node: Node, signed: boolean, depth = 0): Interval {
    const width = this.graph.width(node);
    const first = signed ? -pow2(width - 1) : 0n;
    const { least, most } = this.modular(node, depth);
    const start = first + BigInt.asUintN(width, least - first);
    const last = first + mask(width);
    return start + most - least <= last ? { least: start, most: start + most - least } : { least: first, most: last };
  }

  private modular(node: Node, depth: number): Interval {
    let interval = this.known.get(node);
    if (interval === undefined) {
      const all = { least: 0n, most: mask(this.graph.width(node)) };
      if (depth > DEEPEST) return all;
      const found = this.compute(node, depth + 1);
      this.known.set(node, (interval = found !== undefined && found.most - found.least < all.most ? found : all));
    }
    return interval;
  }

  private compute(node: Node, depth: number): Interval | undefined {
    const { graph } = this;
    const modular = (index: 0 | 1 | 2): Interval => this.modular(graph.operand(node, index), depth);
    const unsigned = (index: 0 | 1 | 2): Interval => this.of(graph.operand(node, index), false, depth);
    switch (graph.op(node)) {
      case Op.Const:
        return { least: graph.value(node)!, most: graph.value(node)! };
      case Op.Not:
        return { least: ~modular(0).most, most: ~modular(0).least };
      case Op.Add:
        return { least: modular(0).least + modular(1).least, most: modular(0).most + modular(1).most };
      case Op.Sub:
        return { least: modular(0).least - modular(1).most, most: modular(0).most - modular(1).least };
      case Op.Mul:
        return { least: unsigned(0).least * unsigned(1).least, most: unsigned(0).most * unsigned(1).most };
      case Op.And:
        return { least: 0n, most: min(unsigned(0).most, unsigned(1).most) };
      case Op.Rem:
        return unsigned(1).least > 0n ? { least: 0n, most: unsigned(1).most - 1n } : undefined;
      case Op.Mux:
        return { least: min(unsigned(1).least, unsigned(2).least), most: -min(-unsigned(1).most, -unsigned(2).most) };
      case Op.Slice: {
        const low = BigInt(graph.low(node));
        return { least: modular(0).least >> low, most: modular(0).most >> low };
      }
      case Op.Less:
        if (unsigned(0).most < unsigned(1).least) return { least: 1n, most: 1n };
        return unsigned(0).least >= unsigned(1).most ? { least: 0n, most: 0n } : undefined;
      case Op.Concat:
        return this.ofConcat(node, depth);
      default:
        return undefined;
    }
  }

  private ofConcat(node: Node, depth: number): Interval {
    const { graph } = this;
    const parts = graph.operands(node);
    const [top, offsets] = [parts.at(-1)!, graph.offsets(node)];
    const below = offsets.at(-1)!;
    const isSignExtension = graph.op(top) === Op.Repeat && graph.operand(top, 0) === graph.bit(node, below - 1);
    if (isSignExtension) return this.of(graph.slice(node, 0, below), true, depth);
    const sum = { least: 0n, most: 0n };
    parts.forEach((part, i) => {
      const { least, most } = this.of(part, false, depth);
      sum.least += least << BigInt(offsets[i]);
      sum.most += most << BigInt(offsets[i]);
    });
    return sum;
  }
}

function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}
