// A case statement over constants is a table. As a chain of multiplexers it has a dozen gates for each row, and none of
// them says what the table computes.
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';

/** A byte. The decomposition of a table takes time for each row. */
const WIDEST_SELECTOR = 8;
/** A shorter chain is as small as the gates of its table. */
const FEWEST_LINKS = 4;

export interface CaseTable {
  selector: Node;
  /** For each value of the selector. */
  values: bigint[];
}

/** `selector == label ? constant : …`, down to a constant. */
export function caseTableOf(graph: Graph, root: Node): CaseTable | undefined {
  const values = new Map<bigint, bigint>();
  let [node, links] = [root, 0];
  let selector: Node | undefined;
  for (; graph.op(node) === Op.Mux; node = graph.operand(node, 2)) {
    const value = graph.value(graph.operand(node, 1));
    if (value === undefined || ++links > 2 ** WIDEST_SELECTOR) return undefined;
    for (const test of alternativesOf(graph, graph.operand(node, 0))) {
      if (graph.op(test) !== Op.Eq) return undefined;
      const [word, constant] = graph.operands(test);
      const label = graph.value(constant);
      if (label === undefined || word !== (selector ??= word) || graph.width(word) > WIDEST_SELECTOR) return undefined;
      // The first row that matches counts.
      if (!values.has(label)) values.set(label, value);
    }
  }
  const otherwise = graph.value(node);
  if (selector === undefined || otherwise === undefined || links < FEWEST_LINKS) return undefined;
  const rows = 2 ** graph.width(selector);
  return { selector, values: Array.from({ length: rows }, (_, row) => values.get(BigInt(row)) ?? otherwise) };
}

/** The operands of a tree of ors. */
function* alternativesOf(graph: Graph, condition: Node): Generator<Node> {
  const found = new Set([condition]);
  for (const node of found) {
    if (graph.op(node) !== Op.Or) yield node;
    else for (const operand of graph.operands(node)) found.add(operand);
  }
}

/** One bit of each row, with the first row lowest. */
export function columnOf({ values }: CaseTable, bit: number): bigint {
  return values.reduceRight((high, value) => 2n * high + ((value >> BigInt(bit)) & 1n), 0n);
}

/** The tables among the nodes of a cone, and those of its nodes that are needed without the tables' chains. */
export function findCaseTables(
  graph: Graph,
  roots: readonly Node[],
  nodes: Node[],
): { tables: Map<Node, CaseTable>; needed: Node[] } {
  const tables = new Map<Node, CaseTable>();
  if (!nodes.some((node) => graph.op(node) === Op.Mux && graph.op(graph.operand(node, 0)) === Op.Eq))
    return { tables, needed: nodes };
  const isNeeded = new Uint8Array(graph.size);
  for (const root of roots) isNeeded[root] = 1;
  for (const node of nodes.toReversed()) {
    if (isNeeded[node] === 0) continue;
    const table = graph.op(node) === Op.Mux ? caseTableOf(graph, node) : undefined;
    if (table !== undefined) tables.set(node, table);
    for (const operand of table === undefined ? graph.operands(node) : [table.selector]) isNeeded[operand] = 1;
  }
  return { tables, needed: nodes.filter((node) => isNeeded[node] === 1) };
}
