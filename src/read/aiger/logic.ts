// AIGER has only ands and inverters. Read with its ors and xors, an adder tree has a third of the nodes.
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';

const [UNUSED, AND, XOR] = [0, 1, 2];

/**
 * Builds the gates under the root literals, and returns the node of each root.
 * `gates` has three literals a gate, operands before users. `nodes` has the node of each variable that is no gate.
 */
export function buildLogic(
  graph: Graph,
  gates: Int32Array,
  nodes: Int32Array,
  roots: readonly number[],
): (literal: number) => Node {
  const places = new Int32Array(nodes.length).fill(-1);
  for (let at = 0; at < gates.length; at += 3) places[gates[at] >> 1] = at;
  const { kinds, count } = classify(gates, places, roots);
  graph.reserve(count + (count >> 2));

  /** 1 for a variable whose node is its inverse. */
  const flips = new Uint8Array(nodes.length);
  const flipOf = (literal: number): number => flips[literal >> 1] ^ (literal & 1);
  const nodeOf = (literal: number): Node =>
    flipOf(literal) === 1 ? graph.not(nodes[literal >> 1]) : nodes[literal >> 1];
  for (let at = 0; at < gates.length; at += 3) {
    const variable = gates[at] >> 1;
    if (kinds[variable] === UNUSED) continue;
    const source = kinds[variable] === XOR ? places[gates[at + 1] >> 1] : at;
    const a = gates[source + 1];
    const b = gates[source + 2];
    if (kinds[variable] === XOR) {
      nodes[variable] = graph.xor(nodes[a >> 1], nodes[b >> 1]);
      flips[variable] = flipOf(a) ^ flipOf(b);
    } else if (flipOf(a) === 1 && flipOf(b) === 1) {
      // ¬x ∧ ¬y = ¬(x ∨ y)
      nodes[variable] = graph.or(nodes[a >> 1], nodes[b >> 1]);
      flips[variable] = 1;
    } else {
      nodes[variable] = graph.and(nodeOf(a), nodeOf(b));
    }
  }
  return nodeOf;
}

/** What each gate under the roots is read as, and how many those are. The two ands inside an xor may be left unused. */
function classify(
  gates: Int32Array,
  places: Int32Array,
  roots: readonly number[],
): { kinds: Uint8Array; count: number } {
  const kinds = new Uint8Array(places.length);
  let count = 0;
  for (const root of roots) kinds[root >> 1] = AND;
  for (let at = gates.length - 3; at >= 0; at -= 3) {
    if (kinds[gates[at] >> 1] === UNUSED) continue;
    count++;
    const isXor = isXorAt(gates, places, at);
    if (isXor) kinds[gates[at] >> 1] = XOR;
    const source = isXor ? places[gates[at + 1] >> 1] : at;
    kinds[gates[source + 1] >> 1] = kinds[gates[source + 2] >> 1] = AND;
  }
  return { kinds, count };
}

/** ¬(x ∧ y) ∧ ¬(¬x ∧ ¬y) = x ⊕ y */
function isXorAt(gates: Int32Array, places: Int32Array, at: number): boolean {
  const p = places[gates[at + 1] >> 1];
  const q = places[gates[at + 2] >> 1];
  if ((gates[at + 1] & gates[at + 2] & 1) === 0 || p < 0 || q < 0) return false;
  const x = gates[p + 1] ^ 1;
  const y = gates[p + 2] ^ 1;
  return (gates[q + 1] === x && gates[q + 2] === y) || (gates[q + 1] === y && gates[q + 2] === x);
}

/** For the gates under some roots, whether each is `x`, given the masks of some inputs. A known 0 decides an and. */
export function unknownsOf(graph: Graph, roots: readonly Node[], masks: ReadonlyMap<Node, Node>): (bit: Node) => Node {
  const never = graph.zero(1);
  const unknowns = new Map(masks);
  const unknownOf = (node: Node): Node => unknowns.get(node) ?? never;
  for (const node of masks.size === 0 ? [] : cone(graph, roots)) {
    const op = graph.op(node);
    const [a, b] = graph.operands(node);
    if (op === Op.Slice && masks.has(a)) unknowns.set(node, graph.bit(masks.get(a)!, graph.low(node)));
    else if (op === Op.Not) unknowns.set(node, unknownOf(a));
    else if (op === Op.Xor) unknowns.set(node, graph.or(unknownOf(a), unknownOf(b)));
    else if (op === Op.And || op === Op.Or) {
      const lets = (bit: Node): Node => graph.or(unknownOf(bit), op === Op.And ? bit : graph.not(bit));
      const isEither = graph.or(unknownOf(a), unknownOf(b));
      if (isEither !== never) unknowns.set(node, graph.and(isEither, graph.and(lets(a), lets(b))));
    }
  }
  return unknownOf;
}
