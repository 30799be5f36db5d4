// How long the start state can be seen. It is followed bit by bit, so that a vector that shifts is a pipeline and no loop.
import { bitField, mask } from '../ir/bits.js';
import { cone } from '../ir/cone.js';
import type { Register } from '../ir/design.js';
import type { Graph, Node } from '../ir/graph.js';
import { Op } from '../ir/operator.js';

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
  graph: Graph, updates: ReadonlyMap<Register, Node>, observed: readonly Node[], follows: (operand: Node, user: Node) => boolean = () => true,
): Influence {
  const cycles = new Int32Array(graph.size);
  const reached = new Array<bigint>(graph.size).fill(0n);
  let nodes = cone(graph, [...updates.values(), ...observed]);
  let state = [...updates.keys()].map(({ width }) => mask(width));
  for (let cycle = 1; ; cycle++) {
    [...updates.keys()].forEach((register, i) => (reached[register.state.value] = reached[register.state.unknown] = state[i]));
    for (const node of nodes) {
      if (graph.op(node) !== Op.Input) reached[node] = reachedBits(graph, node, (operand) => (follows(operand, node) ? reached[operand] : 0n));
    }
    // The reach only shrinks, so a node that is free of it stays free.
    nodes = nodes.filter((node) => reached[node] !== 0n);
    for (const node of nodes) cycles[node] = cycle;
    const next = [...updates].map(([register, update]) => (follows(update, register.state.value) ? reached[update] : 0n));
    if (next.every((bits, i) => bits === state[i])) return { cycles, lasting: new Set([...updates.keys()].filter((_, i) => next[i] !== 0n)) };
    state = next;
  }
}

function reachedBits(graph: Graph, node: Node, reached: (operand: Node) => bigint): bigint {
  const operands = graph.operands(node);
  const union = operands.reduce((bits, operand) => bits | reached(operand), 0n);
  if (union === 0n) return 0n;
  const all = mask(graph.width(node));
  switch (graph.op(node)) {
    case Op.Not: case Op.And: case Op.Or: case Op.Xor: return union;
    // Carries run upward only.
    case Op.Add: case Op.Sub: case Op.Mul: return (union | -union) & all;
    case Op.Mux: return reached(operands[0]) === 0n ? union : all;
    case Op.Slice: return bitField(union, graph.low(node), graph.width(node));
    case Op.Concat: return operands.reduceRight((high, part) => (high << BigInt(graph.width(part))) | reached(part), 0n);
    default: return all;
  }
}
