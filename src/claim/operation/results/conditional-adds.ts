// `s ? x + m : x` is `x + (s ? m : 0)`. In that form an accumulator is a chain of adders with no mux between them.
import { trailingZeros } from '../../../base/math/bits.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { Formula, type Image } from '../../system/formula.js';

/** Some bits, from `low` on, of base + addend. */
interface Reading {
  base: Node;
  addend: Node;
  low: number;
}

/** The image of each node equals it for all inputs. */
export function withoutConditionalAdds(graph: Graph, roots: readonly Node[]): Image {
  return new Formula(graph, roots).over(new Map(), (node) => {
    const [a, b, c] = graph.operands(node);
    if (graph.op(node) === Op.Mux) return chosen(graph, a, b, c);
    return graph.op(node) === Op.Add ? added(graph, a, b) : node;
  });
}

/** Low bits to which only zeros are added pass by the adder, so that a multiplier that shares their register stays plain. */
function added(graph: Graph, a: Node, b: Node): Node {
  const width = graph.width(a);
  const [low, other] = lowZeros(graph, a) > lowZeros(graph, b) ? [lowZeros(graph, a), b] : [lowZeros(graph, b), a];
  if (low === 0 || low >= width) return graph.add(a, b);
  const [highA, highB] = [a, b].map((word) => graph.slice(word, low, width - low));
  return graph.concat([graph.slice(other, 0, low), graph.add(highA, highB)]);
}

function lowZeros(graph: Graph, word: Node): number {
  const lowest = graph.op(word) === Op.Concat ? graph.operands(word)[0] : word;
  const value = graph.value(lowest);
  return value === undefined ? 0 : value === 0n ? graph.width(lowest) : trailingZeros(value);
}

/** A mux, part by part. Neighbours that gain nothing stay under one mux. */
function chosen(graph: Graph, select: Node, ifOne: Node, ifZero: Node): Node {
  const width = graph.width(ifOne);
  const offsets = [ifOne, ifZero].flatMap((word) => (graph.op(word) === Op.Concat ? graph.offsets(word) : []));
  const cuts = [...new Set([0, ...offsets, width])].sort((a, b) => a - b);
  const between = (low: number, end: number): Node[] =>
    [ifOne, ifZero].map((word) => graph.slice(word, low, end - low));
  const parts: Node[] = [];
  const bases = new Set<Node>();
  let done = 0;
  const catchUp = (end: number): void => {
    if (done < end) parts.push(graph.mux(select, ...(between(done, end) as [Node, Node])));
  };
  for (let i = 0; i + 1 < cuts.length; i++) {
    const [one, zero] = between(cuts[i], cuts[i + 1]);
    const part = one === zero ? one : sharingAdder(graph, select, one, zero, bases);
    if (part === undefined) continue;
    catchUp(cuts[i]);
    parts.push(part);
    done = cuts[i + 1];
  }
  catchUp(width);
  return graph.concat(parts);
}

/** `bases` has those that lower parts have used. They come first, since a carry's 0 fits either operand. */
function sharingAdder(graph: Graph, select: Node, ifOne: Node, ifZero: Node, bases: Set<Node>): Node | undefined {
  const width = graph.width(ifOne);
  const [ofOne, ofZero] = [ifOne, ifZero].map((word) => readingsOf(graph, word));
  const all = [...ofOne, ...ofZero].sort((a, b) => Number(bases.has(b.base)) - Number(bases.has(a.base)));
  for (const { base, low } of all) {
    const addendOf = (word: Node, readings: readonly Reading[]): Node | undefined =>
      graph.slice(base, low, width) === word
        ? graph.zero(graph.width(base))
        : readings.find((reading) => reading.base === base && reading.low === low)?.addend;
    const [one, zero] = [addendOf(ifOne, ofOne), addendOf(ifZero, ofZero)];
    if (one === undefined || zero === undefined || graph.op(base) === Op.Const) continue;
    bases.add(base);
    return graph.slice(added(graph, base, chosen(graph, select, one, zero)), low, width);
  }
  return undefined;
}

function readingsOf(graph: Graph, word: Node): Reading[] {
  const [sum, low] = graph.op(word) === Op.Slice ? [graph.operand(word, 0), graph.low(word)] : [word, 0];
  const [a, b] = graph.operands(sum);
  if (graph.op(sum) === Op.Sub) return [{ base: a, addend: graph.sub(graph.zero(graph.width(b)), b), low }];
  return graph.op(sum) === Op.Add ? [a, b].map((base) => ({ base, addend: base === a ? b : a, low })) : [];
}
