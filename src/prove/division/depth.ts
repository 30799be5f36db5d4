// A cheap sign of a digit recurrence: each row is steered by a few signals that depend on the whole row before it.
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';

/** A bit that so many others read, or a mux of this width, steers a row. The cells of an adder read a bit four times. */
const LEAST_READERS = 6;
const LEAST_WIDTH = 4;
/** A factor of up to so many bits is a digit. */
export const DIGIT_BITS = 5;
/** Fewer rows are easy for SAT. */
const LEAST_ROWS = 4;
/** A netlist of a multiplier has a few steering signals in a row too, but more gates than this times their number squared. */
const NODES_A_CELL = 300;

/** For each node of the cone, the most steering signals on a path to it. A product of two words ends a path. */
export function steeringDepths(graph: Graph, nodes: readonly Node[]): Int32Array {
  const readers = new Int32Array((nodes.at(-1) ?? 0) + 1);
  for (const node of nodes) {
    const op = graph.op(node);
    if (op === Op.Mux || op === Op.Repeat)
      readers[graph.operand(node, 0)] += graph.width(node) >= LEAST_WIDTH ? LEAST_READERS : 2;
    else if (op === Op.Not) readers[node] = 0;
    else if (graph.width(node) === 1 && op >= Op.And && op <= Op.Xor) {
      readers[uninverted(graph, graph.operand(node, 0))]++;
      readers[uninverted(graph, graph.operand(node, 1))]++;
    }
  }
  const depths = new Int32Array(readers.length);
  for (const node of nodes) {
    const operands = graph.operands(node);
    for (const operand of operands) depths[node] = Math.max(depths[node], depths[operand]);
    if (readers[node] >= LEAST_READERS) depths[node]++;
    if (isProductOfWords(graph, node)) depths[node] = 0;
    else if (graph.op(node) === Op.Mul && !operands.some((factor) => graph.op(factor) === Op.Const)) depths[node]++;
  }
  return depths;
}

export function steeringDepth(graph: Graph, roots: readonly Node[]): number {
  const depths = steeringDepths(graph, cone(graph, roots));
  return depths.reduce((deepest, depth) => Math.max(deepest, depth), 0);
}

/** A node halfway down the longest chain. Whatever reads it uses the same rows. */
export function middleOfRows(graph: Graph, roots: readonly Node[]): Node {
  const nodes = cone(graph, roots);
  const depths = steeringDepths(graph, nodes);
  const deepest = depths.reduce((most, depth) => Math.max(most, depth), 0);
  return nodes.find((node) => 2 * depths[node] > deepest) ?? roots[0];
}

/** The products that read a recurrence, as in a test of `q·d + r == a`, and all that reads those. */
export function afterProducts(graph: Graph, nodes: readonly Node[]): Set<Node> {
  const depths = steeringDepths(graph, nodes);
  const after = new Set<Node>();
  for (const node of nodes) {
    const isProduct = isProductOfWords(graph, node);
    if (graph.operands(node).some((operand) => after.has(operand) || (isProduct && depths[operand] >= LEAST_ROWS)))
      after.add(node);
  }
  return after;
}

/** The last nodes before those products. The rows are sought only below them. */
export function beforeProducts(graph: Graph, roots: readonly Node[]): Node[] {
  const after = afterProducts(graph, cone(graph, roots));
  const read = [...roots, ...[...after].flatMap((node) => graph.operands(node))];
  return [...new Set(read.filter((node) => !after.has(node)))];
}

function isProductOfWords(graph: Graph, node: Node): boolean {
  return graph.op(node) === Op.Mul && !graph.operands(node).some((factor) => isDigit(graph, factor));
}

function uninverted(graph: Graph, bit: Node): Node {
  return graph.op(bit) === Op.Not ? graph.operand(bit, 0) : bit;
}

function isDigit(graph: Graph, factor: Node): boolean {
  const parts = graph.op(factor) === Op.Concat ? graph.operands(factor) : [factor];
  const varying = parts.filter((part) => graph.op(part) !== Op.Const && graph.op(part) !== Op.Repeat);
  return varying.reduce((bits, part) => bits + graph.width(part), 0) <= DIGIT_BITS;
}

/** Beside a `/`, rows are expected, and two are enough. */
export function hasRecurrence(graph: Graph, roots: readonly Node[], isExpected: boolean): boolean {
  const depth = steeringDepth(graph, roots);
  return isExpected ? depth >= 2 : depth >= LEAST_ROWS && cone(graph, roots).length <= NODES_A_CELL * depth ** 2;
}
