import type { Wire } from '../../../base/result/explanation.js';
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { unextended } from '../../../prove/algebra/input-fields.js';
import { discoverWithAlgebra, isNarrowWire } from '../polynomial/labels.js';

export type LabelOf = (node: Node, user?: Node) => Wire['label'];

const MOST_NODES = 5000;
const MOST_ROOTS = 32;
const NEVER_POLYNOMIAL = [Op.Shr, Op.Div, Op.Rem, Op.Eq, Op.Less];

/** The label of each use of a node: N if any root makes it so. A use without a user is that of a root. A netlist gets no labels. */
export function wireLabels(graph: Graph, roots: readonly Node[]): LabelOf {
  if (roots.length > MOST_ROOTS || cone(graph, roots).length > MOST_NODES) return () => undefined;
  const views = roots.map((root) => ({
    nodes: new Set(cone(graph, [root])),
    discovery: discoverWithAlgebra(graph, [root]),
  }));
  return (node, user) => {
    const isShiftAmount = user !== undefined && graph.op(user) === Op.Shl && graph.operand(user, 1) === node;
    if (isShiftAmount || (user !== undefined && NEVER_POLYNOMIAL.includes(graph.op(user)))) return 'N';
    const wire = unextended(graph, node);
    const isBlocked = views.some(({ nodes, discovery }) => {
      if (!nodes.has(user ?? node)) return false;
      const isExtended = wire !== node || (user !== undefined && graph.op(user) === Op.Concat);
      return (
        (user !== undefined && !discovery.isPolynomial(user)) || (isExtended && isNarrowWire(graph, discovery, wire))
      );
    });
    return isBlocked ? 'N' : 'P';
  };
}
