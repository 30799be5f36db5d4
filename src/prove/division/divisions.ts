// The operators `/` and `%` of a claim.
import { groupBy } from '../../base/collections.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';

/** The quotients and remainders, at any width, of one pair of operands. */
export interface Division {
  dividend: Node;
  divisor: Node;
  nodes: Node[];
}

export function isDivision(graph: Graph, node: Node): boolean {
  const op = graph.op(node);
  return (op === Op.Div || op === Op.Rem) && graph.op(graph.operand(node, 1)) !== Op.Const;
}

/** Inner ones first. */
export function divisionsIn(graph: Graph, nodes: readonly Node[]): Division[] {
  const operandsOf = (node: Node): Node[] => graph.operands(node).map((operand) => trimmed(graph, operand));
  const divisions = nodes.filter((node) => isDivision(graph, node));
  return groupBy(divisions, (node) => operandsOf(node).join()).map((alike) => {
    const [dividend, divisor] = operandsOf(alike[0]);
    return { dividend, divisor, nodes: alike };
  });
}

/** Without its leading zeros. */
export function trimmed(graph: Graph, word: Node): Node {
  return graph.slice(word, 0, Math.max(1, graph.significantWidth(word)));
}

/**
 * One bit that is true wherever the muxes let one of the targets through to a root, and perhaps elsewhere. It only
 * chooses the cases of a proof, so nothing rests on it. A mux whose select reads a target, or one of `ignored`, lets
 * both arms through.
 */
export function observability(
  graph: Graph,
  roots: readonly Node[],
  targets: readonly Node[],
  ignored: readonly Node[],
): Node {
  const nodes = cone(graph, roots);
  const readersOf = (sources: readonly Node[]): Set<Node> => {
    const readers = new Set(sources);
    for (const node of nodes) if (graph.operands(node).some((operand) => readers.has(operand))) readers.add(node);
    return readers;
  };
  const [readsTarget, isIgnored] = [readersOf(targets), readersOf([...targets, ...ignored])];
  const conditions = new Map(roots.map((root) => [root, graph.ones(1)]));
  const conditionOf = (node: Node): Node => conditions.get(node) ?? graph.zero(1);
  for (const node of nodes.filter((each) => readsTarget.has(each)).reverse()) {
    const guards = guardsOf(graph, node);
    graph.operands(node).forEach((operand, i) => {
      const isGuarded = guards !== undefined && !isIgnored.has(guards.select);
      const through = graph.and(conditionOf(node), isGuarded ? guards.conditions[i] : graph.ones(1));
      if (readsTarget.has(operand)) conditions.set(operand, either(graph, conditionOf(operand), through));
    });
  }
  return targets.map(conditionOf).reduce((a, b) => either(graph, a, b));
}

/** For a mux or a mask, when each operand counts. */
function guardsOf(graph: Graph, node: Node): { select: Node; conditions: Node[] } | undefined {
  const operands = graph.operands(node);
  if (graph.op(node) === Op.Mux)
    return { select: operands[0], conditions: [graph.ones(1), operands[0], graph.not(operands[0])] };
  const mask = graph.op(node) === Op.And ? operands.find((operand) => graph.op(operand) === Op.Repeat) : undefined;
  return mask === undefined ? undefined : { select: mask, conditions: operands.map(() => graph.operand(mask, 0)) };
}

/** a ∨ b, where the two arms of a mux come together again as (c ∧ s) ∨ (c ∧ ¬s) = c. */
function either(graph: Graph, a: Node, b: Node): Node {
  if (graph.op(a) !== Op.And || graph.op(b) !== Op.And) return graph.or(a, b);
  const common = graph.operands(a).find((operand) => graph.operands(b).includes(operand));
  const other = (node: Node): Node => graph.operands(node).find((operand) => operand !== common)!;
  return common !== undefined && other(a) === graph.not(other(b)) ? common : graph.or(a, b);
}
