import { cone } from '../../../graph/cone.js';
import type { NamedSignal } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { isMask } from '../../../prove/algebra/input-fields.js';
import type { SourceMap } from '../source-map.js';
import { discoverWithAlgebra, isNarrowWire } from './labels.js';

/**
 * The named signals under a root that are no polynomial of those before them, that may wrap, or that are read in parts. A
 * person would keep their names in a formula.
 */
export function opaqueSignals(sources: SourceMap, root: Node): Map<Node, NamedSignal> {
  const { graph } = sources.design;
  const nodes = cone(graph, [root]).filter((node) => graph.op(node) > Op.Input && node !== root);
  const sliced = new Set(
    [...nodes, root]
      .filter((node) => graph.op(node) === Op.Slice && graph.low(node) > 0)
      .map((node) => graph.operand(node, 0)),
  );
  const truncations = soleTruncations(sources, [...nodes, root]);
  const discovery = discoverWithAlgebra(graph, [root]);
  const tainted = new Set<Node>();
  const found = new Map<Node, NamedSignal>();
  for (const node of nodes) {
    const signal = sources.signalOf(node) ?? truncations.get(node);
    const wraps = signal !== undefined && isNarrowWire(graph, discovery, node);
    if (
      !wraps &&
      !sliced.has(node) &&
      !isOpaque(graph, node) &&
      !graph.operands(node).some((operand) => tainted.has(operand))
    )
      continue;
    if (signal === undefined) tainted.add(node);
    else found.set(node, signal);
  }
  return found;
}

/** Selects from a wire that truncates a value fold into selects from that value. The wire stands for it if no higher bit is read. */
function soleTruncations({ design: { graph }, signals }: SourceMap, nodes: readonly Node[]): Map<Node, NamedSignal> {
  const bitsRead = new Map<Node, number>();
  for (const user of nodes) {
    const top = graph.op(user) === Op.Slice ? graph.low(user) + graph.width(user) : Infinity;
    for (const operand of graph.operands(user)) bitsRead.set(operand, Math.max(bitsRead.get(operand) ?? 0, top));
  }
  const truncating = signals.filter(
    ({ node }) =>
      graph.op(node) === Op.Slice &&
      graph.low(node) === 0 &&
      graph.width(node) === bitsRead.get(graph.operand(node, 0)),
  );
  return new Map(truncating.map((signal) => [graph.operand(signal.node, 0), signal]));
}

function isOpaque(graph: Graph, node: Node): boolean {
  switch (graph.op(node)) {
    case Op.Shr:
    case Op.Div:
    case Op.Rem:
    case Op.Less:
    case Op.Eq:
      return true;
    case Op.And:
    case Op.Or:
    case Op.Xor:
      return graph.width(node) > 1 && !graph.operands(node).some((operand) => isMask(graph, operand));
    default:
      return false;
  }
}
