// Products of unsigned words that never wrap, and what is known of one whose value is left free.
import { bitLength, mask } from '../../base/math/bits.js';
import { cone } from '../../graph/cone.js';
import { anyBit, magnitude, negateIf } from '../../graph/derived.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { extendedPart, unextended } from '../algebra/input-fields.js';

/** Narrower products are no obstacle to SAT or diagrams. */
const NARROWEST_FACTOR = 4;

export interface Product {
  node: Node;
  x: Node;
  y: Node;
}

export function exactProduct(graph: Graph, x: Node, y: Node): Node {
  const width = graph.width(x) + graph.width(y);
  return graph.mul(graph.resize(x, width), graph.resize(y, width));
}

/** The word without the zeros that plainly lead it. */
export function trimmed(graph: Graph, word: Node): Node {
  return graph.slice(word, 0, Math.max(1, graph.significantWidth(word)));
}

/** The multiplications of two wide variables under the roots, with their factors trimmed. */
export function productsUnder(graph: Graph, roots: readonly Node[]): Product[] {
  return cone(graph, roots).flatMap((node) => {
    if (graph.op(node) !== Op.Mul || graph.op(graph.operand(node, 1)) === Op.Const) return [];
    const [x, y] = graph.operands(node).map((operand) => trimmed(graph, operand));
    return Math.min(graph.width(x), graph.width(y)) >= NARROWEST_FACTOR ? [{ node, x, y }] : [];
  });
}

/** The node as an exact product of magnitudes, with its sign put back: x·y = ±|x|·|y|. */
export function throughExactProduct(graph: Graph, node: Node, image: (operand: Node) => Node): Node {
  const [x, y] = graph.operands(node).map((operand) => {
    const part = extendedPart(graph, operand);
    if (part === undefined) return { magnitude: trimmed(graph, image(operand)), isNegative: graph.zero(1) };
    const word = image(unextended(graph, operand));
    return { magnitude: magnitude(graph, word), isNegative: graph.topBit(word) };
  });
  const product = graph.resize(exactProduct(graph, x.magnitude, y.magnitude), graph.width(node));
  return negateIf(graph, graph.xor(x.isNegative, y.isNegative), product);
}

export function rangeFact(graph: Graph, p: Node, x: Node, y: Node): Node {
  const greatest = graph.constant(mask(graph.width(x)) * mask(graph.width(y)), graph.width(p));
  return graph.not(graph.less(greatest, p));
}

/** What rounding logic relies on: the range of p = x·y, and how its leading zeros follow from those of x and y. */
export function leadingFacts(graph: Graph, p: Node, x: Node, y: Node): Node {
  // 2^i ≤ x < 2^(i+1) and 2^j ≤ y < 2^(j+1) give 2^(i+j) ≤ p < 2^(i+j+2).
  const extra = graph.sub(leadingZeros(graph, p), graph.add(leadingZeros(graph, x), leadingZeros(graph, y)));
  const isNear = graph.less(extra, graph.constant(2n, COUNT_BITS));
  const isNonZero = graph.and(anyBit(graph, x), anyBit(graph, y));
  const zeros = graph.mux(isNonZero, graph.and(anyBit(graph, p), isNear), graph.not(anyBit(graph, p)));
  return graph.and(zeros, rangeFact(graph, p, x, y));
}

/** An odd number times an odd number is odd. */
export function trailingFact(graph: Graph, p: Node, x: Node, y: Node): Node {
  const addUp = graph.eq(trailingZeros(graph, p), graph.add(trailingZeros(graph, x), trailingZeros(graph, y)));
  return graph.or(graph.not(anyBit(graph, p)), addUp);
}

/**
 * If the factors of `scaled` are those of `plain` shifted left, so is the product. This gives that condition, and the value
 * that `scaled` then has. With `areEqual`, the shift is 0.
 */
export function asShifted(
  graph: Graph,
  scaled: Product,
  plain: Product,
  areEqual: boolean,
): { holds: Node; value: Node } {
  const shift = (from: Node, to: Node): { holds: Node; amount: Node } => {
    const width = Math.max(graph.width(from), graph.width(to));
    const [small, large] = [from, to].map((word) => graph.resize(word, width));
    if (areEqual || from === to) return { holds: graph.eq(small, large), amount: graph.zero(COUNT_BITS) };
    const [zerosOfSmall, zerosOfLarge] = [small, large].map((word) => leadingZeros(graph, word));
    const amount = graph.sub(zerosOfSmall, zerosOfLarge);
    // The shift is by at most the leading zeros of `small`, so it loses no bit.
    const isLeft = graph.not(graph.less(zerosOfSmall, zerosOfLarge));
    return { holds: graph.and(isLeft, graph.eq(graph.shl(small, amount), large)), amount };
  };
  const [x, y] = [shift(plain.x, scaled.x), shift(plain.y, scaled.y)];
  const value = graph.shl(graph.resize(plain.node, graph.width(scaled.node)), graph.add(x.amount, y.amount));
  return { holds: graph.and(x.holds, y.holds), value };
}

/** Enough for twice the widest vector. Its leading bits are constants, and cost nothing. */
const COUNT_BITS = 24;

function leadingZeros(graph: Graph, word: Node): Node {
  return zerosBeforeFirstOne(graph, bitsOf(graph, word).reverse());
}

function trailingZeros(graph: Graph, word: Node): Node {
  return zerosBeforeFirstOne(graph, bitsOf(graph, word));
}

function bitsOf(graph: Graph, word: Node): Node[] {
  return Array.from({ length: graph.width(word) }, (_, i) => graph.bit(word, i));
}

function zerosBeforeFirstOne(graph: Graph, bits: readonly Node[]): Node {
  const count = (zeros: number): Node => graph.constant(BigInt(zeros), bitLength(BigInt(bits.length)));
  const narrow = bits.reduceRight((later, bit, i) => graph.mux(bit, count(i), later), count(bits.length));
  return graph.resize(narrow, COUNT_BITS);
}
