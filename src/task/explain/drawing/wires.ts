import { groupBy } from '../../../base/collections.js';
import { hex } from '../../../base/math/bits.js';
import type { Box, Wire } from '../../../base/result/explanation.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { LabelOf } from './wire-labels.js';

/** A box, the nodes whose values leave it, and the nodes that it reads other than through their operands. */
export interface Part extends Box {
  nodes: Node[];
  reads?: Node[];
}

const ROLES: Partial<Record<Op, (string | undefined)[]>> = {
  [Op.Sub]: [undefined, 'minus'],
  [Op.Shl]: [undefined, 'by'],
  [Op.Shr]: [undefined, 'by'],
  [Op.Div]: [undefined, 'by'],
  [Op.Rem]: [undefined, 'by'],
  [Op.Less]: ['left', 'right'],
  [Op.Mux]: ['if', 'then', 'else'],
};

/** One wire for each pair of boxes. It has a width and a value if it carries one node. */
export function wiresBetween(
  graph: Graph,
  parts: readonly Part[],
  labelOf: LabelOf,
  valueOf?: (node: Node) => bigint,
): Wire[] {
  const owners = new Int32Array(graph.size).fill(-1);
  parts.forEach(({ nodes }, index) => nodes.forEach((node) => (owners[node] = index)));
  const links: { from: number; to: number; node: Node; label: Wire['label']; role?: string }[] = [];
  const link = (operand: Node, to: number, user?: Node): void => {
    let node = operand;
    while (owners[node] < 0 && graph.op(node) > Op.Input) node = graph.operands(node)[0];
    const role =
      user !== undefined && parts[to].kind === 'operator'
        ? ROLES[graph.op(user)]?.[graph.operands(user).indexOf(operand)]
        : undefined;
    if (owners[node] >= 0 && (owners[node] !== to || user === undefined)) {
      links.push({ from: owners[node], to, node, role, label: labelOf(operand, user) });
    }
  };
  for (const [to, { nodes, reads = [] }] of parts.entries()) {
    for (const node of reads) link(node, to);
    for (const user of nodes) for (const operand of graph.operands(user)) link(operand, to, user);
  }
  return groupBy(links, ({ from, to }) => from * parts.length + to).map((own) => {
    const [{ from, to, node, role }] = own;
    const label = own.some((other) => other.label === 'N') ? 'N' : own[0].label;
    if (own.some((other) => other.node !== node)) return { from, to, label };
    return { from, to, label, role, width: graph.width(node), value: valueOf && hex(valueOf(node)) };
  });
}
