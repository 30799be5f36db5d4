import { isMask } from '../algebra/input-fields.js';
import { cone } from '../ir/cone.js';
import type { NamedSignal } from '../ir/design.js';
import type { Graph, Node } from '../ir/graph.js';
import { Op } from '../ir/operator.js';
import type { SourceMap } from './source-map.js';

/** The named signals under a root that are no polynomial of those before them, or that are read in parts. A person would keep their names in a formula. */
export function opaqueSignals(sources: SourceMap, root: Node): NamedSignal[] {
  const { graph } = sources.design;
  const nodes = cone(graph, [root]).filter((node) => graph.op(node) > Op.Input && node !== root);
  const sliced = new Set([...nodes, root].filter((node) => graph.op(node) === Op.Slice && graph.low(node) > 0).map((node) => graph.operand(node, 0)));
  const tainted = new Set<Node>();
  const found: NamedSignal[] = [];
  for (const node of nodes) {
    if (!sliced.has(node) && !isOpaque(graph, node) && !graph.operands(node).some((operand) => tainted.has(operand))) continue;
    const signal = sources.signalOf(node);
    if (signal === undefined) tainted.add(node);
    else found.push(signal);
  }
  return found;
}

function isOpaque(graph: Graph, node: Node): boolean {
  switch (graph.op(node)) {
    case Op.Shr: case Op.Div: case Op.Rem: case Op.Less: case Op.Eq: return true;
    case Op.And: case Op.Or: case Op.Xor: return graph.width(node) > 1 && !graph.operands(node).some((operand) => isMask(graph, operand));
    default: return false;
  }
}
