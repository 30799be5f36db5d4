// The terms of a long sum as words, and its partial products as products.
import { groupBy } from '../../../base/collections.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';

/** weight · word, and times `multiplier` if it has one. */
export interface Row {
  word: Node;
  isSigned: boolean;
  weight: bigint;
  multiplier?: Node;
}

/** Whether a word is 0 wherever the claim is made. */
export type ZeroTest = (word: Node) => boolean;

interface PartialProduct extends Row {
  select: Node;
  /** The row that it stands for. */
  row: Row;
}

/** Fewer are more likely the pieces of a multiplicand that was cut, and are better left as they are. */
const FEWEST_ROWS = 4;

/**
 * Σ 2^i·(b[i] ? a : 0) = a·b, so that an operand which is itself computed, such as a magnitude, stays one word. Bits of b
 * that an early end leaves out are taken in if they are 0.
 */
export function withProducts(graph: Graph, rows: readonly Row[], isZero: ZeroTest): Row[] {
  const partial = rows.flatMap((row) => asPartialProduct(graph, row) ?? []);
  const keyOf = ({ word, isSigned, select }: PartialProduct): string =>
    `${word} ${isSigned} ${graph.operand(select, 0)}`;
  const groups = groupBy(partial, keyOf).filter(({ length }) => length >= FEWEST_ROWS);
  const taken = new Set(groups.flat().map(({ row }) => row));
  return [...rows.filter((row) => !taken.has(row)), ...groups.flatMap((group) => productsOf(graph, group, isZero))];
}

function asPartialProduct(graph: Graph, row: Row): PartialProduct | undefined {
  const op = graph.op(row.word);
  const [a, b, c] = graph.operands(row.word);
  const isBitOfWord = (bit: Node): boolean => graph.op(bit) === Op.Slice;
  if (op === Op.Mux && graph.isZero(c) && isBitOfWord(a)) return { ...row, row, word: b, select: a };
  if (op !== Op.And) return undefined;
  const [mask, word] = graph.op(a) === Op.Repeat ? [a, b] : [b, a];
  const isMasked = graph.op(mask) === Op.Repeat && isBitOfWord(graph.operand(mask, 0));
  return isMasked ? { ...row, row, word, select: graph.operand(mask, 0) } : undefined;
}

/** They have one multiplicand, and bits of one word as their selects. */
function productsOf(graph: Graph, group: readonly PartialProduct[], isZero: ZeroTest): Row[] {
  const rows = group.toSorted((a, b) => graph.low(a.select) - graph.low(b.select));
  const follows = (i: number): boolean =>
    graph.low(rows[i].select) === graph.low(rows[i - 1].select) + 1 && rows[i].weight === 2n * rows[i - 1].weight;
  const starts = [...rows.keys()].filter((i) => i === 0 || !follows(i));
  return starts.map((first, i) => {
    const { select, word, isSigned, weight } = rows[first];
    const [source, low] = [graph.operand(select, 0), graph.low(select)];
    const [used, all] = [(starts[i + 1] ?? rows.length) - first, graph.width(source) - low];
    const isRestZero = starts.length === 1 && used < all && isZero(graph.slice(source, low + used, all - used));
    return { word, isSigned, weight, multiplier: graph.slice(source, low, isRestZero ? all : used) };
  });
}
