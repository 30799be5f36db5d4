import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { extendedPart } from '../../../prove/algebra/input-fields.js';
import type { Moment, Simulator } from './simulator.js';

/** The graph has no signs and no wires, so what the designer meant is a guess. */
export interface Reading {
  /** Operands are in two's complement. */
  signed: boolean;
  /** The named signals that the node reads do not wrap either. */
  deep: boolean;
}

const MOST_STEPS = 200;
const LONGEST_SHIFT = 4096n;

/** The value that a node would have if its arithmetic did not wrap. `visited` collects the nodes that were read so. */
export function idealValue(
  { graph, sources, registers }: Simulator,
  root: Node,
  at: Moment,
  { signed, deep }: Reading,
  visited?: Set<Node>,
): bigint {
  let steps = 0;

  function ideal(node: Node, cyclesAgo: number, isTop: boolean): bigint {
    const plain = at.value(node, cyclesAgo);
    const stored = signed && graph.width(node) > 1 ? BigInt.asIntN(graph.width(node), plain) : plain;
    if (++steps > MOST_STEPS || (!isTop && !deep && sources.signalOf(node) !== undefined)) return stored;
    visited?.add(node);
    const [a, b, c] = graph.operands(node);
    const of = (operand: Node, top = false): bigint => ideal(operand, cyclesAgo, top);
    switch (graph.op(node)) {
      case Op.Add:
        return of(a) + of(b);
      case Op.Sub:
        return of(a) - of(b);
      case Op.Mul:
        return of(a) * of(b);
      case Op.Shl:
        return at.value(b, cyclesAgo) > LONGEST_SHIFT ? 0n : of(a) << at.value(b, cyclesAgo);
      case Op.Mux:
        return of(at.value(a, cyclesAgo) === 1n ? b : c, isTop);
      case Op.Slice:
        return isTop || (graph.low(node) === 0 && graph.op(a) !== Op.Input)
          ? of(a, isTop) >> BigInt(graph.low(node))
          : stored;
      case Op.Concat: {
        if (extendedPart(graph, node) !== undefined) return BigInt.asIntN(graph.width(node), plain);
        const offset = graph.offsets(node).at(-1)!;
        return BigInt.asUintN(offset, plain) + (of(graph.operands(node).at(-1)!, isTop) << BigInt(offset));
      }
      case Op.Input: {
        const register = cyclesAgo < at.cycle ? registers.find(({ state }) => state.value === node) : undefined;
        return register === undefined ? stored : ideal(register.next.value, cyclesAgo + 1, isTop);
      }
      default:
        return stored;
    }
  }

  return ideal(root, 0, true);
}
