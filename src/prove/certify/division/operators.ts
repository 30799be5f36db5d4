// The solutions that the operators `/` and `%` give, and what they say of the other words of a claim.
import type { Budget } from '../../../base/budget.js';
import { mask, pow2 } from '../../../base/math/bits.js';
import { rootsOf, type Claim } from '../../../graph/claim.js';
import { cone } from '../../../graph/cone.js';
import { anyBit } from '../../../graph/derived.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { shifted } from '../../division/cases.js';
import { trimmed, type Division } from '../../division/divisions.js';
import type { Operation } from '../../division/proof/recurrence.js';
import { cutsFor, byFacts, byIdentity, merging, truthOf, type Knowledge } from '../deduction.js';
import type { Writer } from '../writer.js';
import { Solution } from './solution.js';

/** The solution holds where the divisor is not 0. The knowledge ties the claim's own operators to it. */
export function solutionOf(writer: Writer, division: Division, width: number, budget: Budget): [Solution, Knowledge] {
  const { graph } = writer;
  const { dividend, divisor, nodes } = division;
  const widest = Math.max(graph.width(dividend), graph.width(divisor));
  const [a, d] = [dividend, divisor].map((word) => graph.resize(word, widest));
  const result = graph.resize(graph.div(a, d), graph.width(dividend));
  const remainder = graph.resize(graph.rem(a, d), graph.width(divisor));
  const assume = anyBit(graph, divisor);
  const solution = new Solution(writer, { operation: division, result, remainder, assume }, width);
  const facts = nodes.flatMap((node): Claim[] => {
    const [value, ifZero] = graph.op(node) === Op.Div ? [result, graph.zero(1)] : [remainder, dividend];
    return [
      { left: node, right: graph.resize(value, graph.width(node)), assume },
      { left: node, right: graph.resize(ifZero, graph.width(node)), assume: graph.not(assume) },
    ];
  });
  facts.push({ left: result, right: dividend, assume: graph.eq(divisor, graph.constant(1n, graph.width(divisor))) });
  for (const claim of [...facts, solution.sum, truthOf(graph, solution.isBounded, assume)])
    byIdentity(writer, claim, [dividend, divisor]);
  solution.proveEquation(budget);
  return [solution, { facts, free: nodes }];
}

/** To shift both operands leaves the quotient, and shifts the remainder, as long as the divisor loses no bit. */
export function shiftedSolution(writer: Writer, solution: Solution, shift: Node, budget: Budget): Solution {
  const { graph } = writer;
  const { result, assume } = solution;
  const operation = shifted(graph, solution.operation, shift);
  const remainder = graph.shl(solution.remainder, shift);
  const scaled = new Solution(writer, { operation, result, remainder, assume }, solution.width);
  const [a, d, r] = [
    [operation.dividend, solution.operation.dividend],
    [operation.divisor!, solution.operation.divisor!],
    [remainder, solution.remainder],
  ].map(([after, before]) => ({ left: scaled.wide(after), right: graph.shl(scaled.wide(before), shift), assume }));
  const known = solution.knowledge;
  byFacts(writer, [a, d, r, truthOf(graph, scaled.isBounded, assume)], known, budget);

  const expanded = graph.add(graph.mul(scaled.q, d.right), r.right);
  const words = [scaled.total, expanded, graph.shl(solution.total, shift), a.right];
  const [first, second, third] = [1, 2, 3].map((i) => ({ left: words[i - 1], right: words[i], assume }));
  merging(writer, first, new Map([d, r].map(({ left, right }) => [left, right]))).conclude();
  writer.step('algebra', writer.claim(second), [writer.index(shift)], ...cutsFor(writer, solution.words));
  merging(writer, third, new Map([[solution.sum.left, solution.sum.right]])).conclude();
  byFacts(writer, [scaled.sum], { facts: [first, second, third, a], free: [...words, a.left] }, budget);
  scaled.proveEquation(budget);
  return scaled;
}

/** The products u·D under the claims, or for a root u·u, each with its u. */
export function productsBeside(graph: Graph, claims: readonly Claim[], { divisor }: Operation): Map<Node, Node> {
  const products = new Map<Node, Node>();
  for (const node of cone(graph, claims.flatMap(rootsOf)).filter((each) => graph.op(each) === Op.Mul)) {
    const [x, y] = graph.operands(node).map((factor) => trimmed(graph, factor));
    if (x === (divisor ?? y)) products.set(node, y);
    else if (y === divisor) products.set(node, x);
  }
  return products;
}

/** Q ≥ 2^k exactly when A ≥ D·2^k, or A ≥ 4^k. */
export function magnitudes(graph: Graph, solution: Solution): Knowledge {
  const powers = Array.from({ length: graph.width(solution.result) }, (_, k) => graph.constant(pow2(k), k + 1));
  return { facts: powers.flatMap((power) => solution.compareWith(power)), free: [] };
}

/** How each of those products lies to the dividend. */
export function relate(writer: Writer, solution: Solution, products: ReadonlyMap<Node, Node>): Knowledge[] {
  const { graph } = writer;
  const { divisor } = solution.operation;
  return [...products].map(([product, u]) => {
    const exact = solution.productOf(u);
    const factor = divisor ?? u;
    const largestIfWithin = (bits: number): Claim => {
      const largest = graph.constant(
        mask(bits) * mask(divisor === undefined ? bits : graph.width(divisor)),
        solution.width,
      );
      const isLong = graph.less(graph.constant(mask(bits), graph.width(u)), u);
      return truthOf(graph, graph.not(graph.less(largest, exact)), graph.not(isLong));
    };
    // So many bits of u do not make the claim's own product wrap.
    const room = divisor === undefined ? graph.width(product) >> 1 : graph.width(product) - graph.width(divisor);
    const facts = [
      { left: product, right: graph.resize(exact, graph.width(product)), assume: graph.ones(1) },
      { left: exact, right: graph.zero(solution.width), assume: graph.not(anyBit(graph, factor)) },
      largestIfWithin(graph.width(u)),
      largestIfWithin(Math.min(room, graph.width(u))),
    ];
    for (const fact of facts) byIdentity(writer, fact, [u, factor]);
    return { facts: [...facts, ...solution.compareWith(u), ...solution.remainderBeside(u)], free: [product, exact] };
  });
}
