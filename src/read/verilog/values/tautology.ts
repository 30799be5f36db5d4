// Sees that a small piece of logic is always 1, as "some select line of this decoder is on" is.
import { evaluateNode } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';

const MOST_NODES = 256;
const MOST_BITS = 6;

/** Tries every value of a narrow cut below a one-bit node. False means only that this did not show it. */
export function isTautology(graph: Graph, root: Node): boolean {
  const { inner, leaves } = deepestNarrowCut(graph, root);
  const bits = [...new Set(leaves.flatMap((leaf) => bitsOf(graph, leaf)))];
  for (let all = 0; all < 1 << bits.length; all++) {
    const values = new Map<Node, bigint>();
    const valueOf = (node: Node): bigint => graph.value(node) ?? values.get(node)!;
    for (const leaf of leaves) {
      values.set(
        leaf,
        BigInt(bitsOf(graph, leaf).reduceRight((high, bit) => 2 * high + ((all >> bits.indexOf(bit)) & 1), 0)),
      );
    }
    for (const node of inner) values.set(node, evaluateNode(graph, node, valueOf));
    if (valueOf(root) !== 1n) return false;
  }
  return true;
}

/** Opens the newest node again and again. `inner` has operands before their users. */
function deepestNarrowCut(graph: Graph, root: Node): { inner: Node[]; leaves: Node[] } {
  const canOpen = (node: Node): boolean => graph.op(node) !== Op.Input && graph.op(node) !== Op.Slice;
  const frontier = new Set(graph.op(root) === Op.Const ? [] : [root]);
  const opened: Node[] = [];
  let best = { count: 0, leaves: [...frontier] };
  while (opened.length < MOST_NODES && frontier.size < MOST_NODES) {
    const newest = Math.max(...[...frontier].filter(canOpen));
    if (newest < 0) break;
    frontier.delete(newest);
    opened.push(newest);
    for (const operand of graph.operands(newest)) if (graph.op(operand) !== Op.Const) frontier.add(operand);
    if (isNarrow(graph, [...frontier])) best = { count: opened.length, leaves: [...frontier] };
  }
  return { inner: opened.slice(0, best.count).reverse(), leaves: best.leaves };
}

function isNarrow(graph: Graph, leaves: readonly Node[]): boolean {
  if (leaves.length > MOST_BITS ** 2 || leaves.some((leaf) => graph.width(leaf) > MOST_BITS)) return false;
  return new Set(leaves.flatMap((leaf) => bitsOf(graph, leaf))).size <= MOST_BITS;
}

/** Slices that overlap share the nodes of their common bits. */
function bitsOf(graph: Graph, leaf: Node): Node[] {
  return Array.from({ length: graph.width(leaf) }, (_, i) => graph.bit(leaf, i));
}
