// The checker's circuit for a product has a row for each copy of a sign bit. A row of SRT division that multiplies the
// divisor by its signed digit is then too large for diagrams, so the digit is made unsigned: k·D = (k + 2^n)·D − 2^n·D.
import type { Claim } from '../../../graph/claim.js';
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { copyNode, rewriteCone } from '../../../graph/rebuild.js';
import { extendedPart, unextended } from '../../algebra/input-fields.js';
import { DIGIT_BITS } from '../../division/depth.js';
import { byIdentity } from '../deduction.js';
import type { Writer } from '../writer.js';

/** Replacements for a merge, each of which is proved. */
export function withoutDigitProducts(writer: Writer, claims: readonly Claim[]): Map<Node, Node> {
  const { graph } = writer;
  const isDigit = (factor: Node): boolean =>
    graph.op(factor) === Op.Concat &&
    extendedPart(graph, factor) !== undefined &&
    graph.width(unextended(graph, factor)) <= DIGIT_BITS;
  const replacements = new Map<Node, Node>();
  const sides = claims.flatMap(({ left, right }) => [left, right]);
  rewriteCone(graph, sides, (node, image) => {
    const product = copyNode(graph, node, graph, image);
    const factors = graph.op(product) === Op.Mul ? graph.operands(product) : [];
    const place = factors.findIndex(isDigit);
    if (place < 0) return product;
    const [digit, other, width] = [unextended(graph, factors[place]), factors[1 - place], graph.width(product)];
    const bits = Array.from({ length: graph.width(digit) }, (_, i) => graph.bit(digit, i));
    const biased = graph.resize(graph.concat(bits.with(-1, graph.not(bits.at(-1)!))), width);
    const sum = graph.sub(graph.mul(biased, other), graph.shl(other, graph.constant(BigInt(bits.length - 1), 32)));
    if (!byIdentity(writer, { left: product, right: sum, assume: graph.ones(1) }, [...bits, other])) return product;
    replacements.set(product, sum);
    return sum;
  });
  return replacements;
}
