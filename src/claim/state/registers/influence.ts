// How long the start state can be seen. It is followed bit by bit, so that a vector that shifts is a pipeline and no loop.
import { append } from '../../../base/collections.js';
import { bitField, mask } from '../../../base/math/bits.js';
import { cone } from '../../../graph/cone.js';
import type { Register } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';

export interface Influence {
  /** For each node, the number of cycles after which the start state no longer reaches it, or does so for ever. */
  cycles: Int32Array;
  /** The registers that it never leaves. */
  lasting: Set<Register>;
}

/**
 * Follows the start state of the registers in `updates`, each with its next value, to them and to `observed`.
 * Only the edges that `follows` accepts carry it.
 */
export function influenceOf(
  graph: Graph,
  updates: ReadonlyMap<Register, Node>,
  observed: readonly Node[],
  follows: (operand: Node, user: Node) => boolean = () => true,
): Influence {
  const cycles = new Int32Array(graph.size);
  const reached = new Array<bigint>(graph.size).fill(0n);
  const nodes = cone(graph, [...updates.values(), ...observed]);
  const users = new Map<Node, Node[]>();
  for (const node of nodes)
    for (const operand of graph.operands(node)) if (follows(operand, node)) append(users, operand, node);
  const loaded = new Map<Node, Register[]>();
  for (const [register, update] of updates) append(loaded, update, register);

  // Only what has changed is worked out again, so a deep pipeline costs one stage for each cycle.
  const stale = new Uint8Array(graph.size);
  let state = new Map([...updates.keys()].map((register) => [register, mask(register.width)]));
  for (let cycle = 1; ; cycle++) {
    const affected = new Set(cycle === 1 ? updates.keys() : []);
    const set = (node: Node, bits: bigint): void => {
      if (bits === reached[node]) return;
      reached[node] = bits;
      // The reach only shrinks, so a node that is free of it stays free.
      if (bits === 0n) cycles[node] = cycle - 1;
      for (const user of users.get(node) ?? []) stale[user] = 1;
      for (const register of loaded.get(node) ?? []) affected.add(register);
    };
    for (const [register, bits] of state)
      for (const node of [register.state.value, register.state.unknown]) set(node, bits);
    for (let node = stale.indexOf(1); node >= 0; node = stale.indexOf(1, node)) {
      stale[node] = 0;
      set(
        node,
        reachedBits(graph, node, (operand) => (follows(operand, node) ? reached[operand] : 0n)),
      );
    }
    state = new Map();
    for (const register of affected) {
      const update = updates.get(register)!;
      const bits = follows(update, register.state.value) ? reached[update] : 0n;
      if (bits !== reached[register.state.value]) state.set(register, bits);
    }
    if (state.size > 0) continue;
    for (const node of nodes) if (reached[node] !== 0n) cycles[node] = cycle;
    return { cycles, lasting: new Set([...updates.keys()].filter((register) => reached[register.state.value] !== 0n)) };
  }
}

function reachedBits(graph: Graph, node: Node, reached: (operand: Node) => bigint): bigint {
  const operands = graph.operands(node);
  const union = operands.reduce((bits, operand) => bits | reached(operand), 0n);
  if (union === 0n) return 0n;
  const all = mask(graph.width(node));
  switch (graph.op(node)) {
    case Op.Not:
    case Op.And:
    case Op.Or:
    case Op.Xor:
      return union;
    // Carries run upward only.
    case Op.Add:
    case Op.Sub:
    case Op.Mul:
      return (union | -union) & all;
    case Op.Mux:
      return reached(operands[0]) === 0n ? union : all;
    case Op.Slice:
      return bitField(union, graph.low(node), graph.width(node));
    case Op.Concat:
      return operands.reduceRight((high, part) => (high << BigInt(graph.width(part))) | reached(part), 0n);
    default:
      return all;
  }
}
