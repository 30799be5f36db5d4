// Division by a reciprocal. With c = 2^s, a table over the divisors bounds D·X − c, and that bounds the error of ⌊A·X / c⌋.
import type { Budget } from '../../../base/budget.js';
import { bitLength, mask } from '../../../base/math/bits.js';
import type { Claim } from '../../../graph/claim.js';
import { cone, support } from '../../../graph/cone.js';
import { conjuncts } from '../../../graph/conjuncts.js';
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { MOST_LEAVES } from '../../../verify/gates/table.js';
import { divisionsIn, trimmed, type Division } from '../../division/divisions.js';
import { ErrorBound, type ErrorRange } from '../../division/reciprocal/error-bound.js';
import { estimatesOf, type Estimate } from '../../division/reciprocal/estimates.js';
import { TRUE } from '../../netlist/netlist.js';
import { withCircuit } from '../circuit.js';
import { byBounds, byFacts, byIdentity, cutsFor, joined, truthOf, type Knowledge, type Product } from '../deduction.js';
import type { Writer } from '../writer.js';
import { productsBeside, relate, solutionOf } from './operators.js';
import type { Solution } from './solution.js';

/** The claims have one assumption. */
export function certifyByReciprocal(writer: Writer, claims: readonly Claim[], budget: Budget): void {
  const { graph } = writer;
  const { assume } = claims[0];
  const sides = claims.flatMap(({ left, right }) => [left, right]);
  for (const division of divisionsIn(graph, cone(graph, sides))) {
    for (const estimate of estimatesOf(graph, sides, division)) {
      const inputs = support(graph, [
        division.divisor,
        estimate.reciprocal,
        ...estimate.scalings.map(({ shift }) => shift),
      ]);
      if (inputs.reduce((bits, input) => bits + graph.width(input), 0) > MOST_LEAVES) continue;
      const range = new ErrorBound(graph, division, estimate, assume).advance(budget);
      if (range === undefined) continue;
      const proof = new ErrorProof(writer, division, estimate, range, budget);
      const known = proof.knowledgeUnder(assume, inputs, productsBeside(graph, claims, division));
      if (byFacts(writer, claims, known, budget)) return;
    }
  }
}

class ErrorProof {
  private readonly solution: Solution;
  private readonly operators: Knowledge;
  private readonly reciprocal: Node;
  /** The sum of the shifts, and its lowest bits, which are enough for any shift that leaves something of the product. */
  private readonly wholeShift: Node;
  private readonly shift: Node;

  constructor(
    private readonly writer: Writer,
    private readonly division: Division,
    private readonly estimate: Estimate,
    private readonly range: ErrorRange,
    private readonly budget: Budget,
  ) {
    const { graph } = writer;
    const shifts = estimate.scalings.map(({ shift }) => shift);
    const shiftWidth = Math.max(...shifts.map((shift) => graph.width(shift))) + shifts.length;
    const bits = Math.min(shiftWidth, bitLength(BigInt(estimate.scalings[0].width)));
    this.wholeShift = shifts.map((shift) => graph.resize(shift, shiftWidth)).reduce((a, b) => graph.add(a, b));
    this.shift = graph.slice(this.wholeShift, 0, bits);
    this.reciprocal = trimmed(graph, estimate.reciprocal);
    const words = [division.dividend, division.divisor, this.reciprocal, estimate.node];
    const width = words.reduce((sum, word) => sum + graph.width(word), 2 ** bits);
    [this.solution, this.operators] = solutionOf(writer, division, width, budget);
  }

  /** That the estimate is near the quotient, and what its products with the divisor then are. */
  knowledgeUnder(assume: Node, inputs: readonly Node[], products: ReadonlyMap<Node, Node>): Knowledge {
    const { writer, solution, estimate, range } = this;
    const { graph } = writer;
    const isOfInputs = ({ node }: { node: Node }): boolean =>
      support(graph, [node]).every((input) => inputs.includes(input));
    const where = conjuncts(graph, assume)
      .filter(isOfInputs)
      .reduce((all, { node, value }) => graph.and(all, value ? node : graph.not(node)), solution.assume);
    const [e, q] = [solution.wide(estimate.node), solution.q];
    const isNear = [graph.less(this.plus(e, -range.least), q), graph.less(this.plus(q, range.most), e)].map((isFar) =>
      truthOf(graph, graph.not(isFar), where),
    );
    byFacts(writer, isNear, joined([solution.knowledge, this.errorBounds(where)]), this.budget);
    const neighbours = [...products.values()].flatMap((u) => this.neighbours(u));
    const free = [estimate.node, solution.productOf(solution.result)];
    const own = { facts: [...isNear, solution.sum, ...neighbours], free };
    return joined([this.operators, solution.knowledge, ...relate(writer, solution, products), own]);
  }

  /** (Q + least)·c ≤ A·X < (Q + most + 1)·c */
  private errorBounds(where: Node): Knowledge {
    const { writer, solution, division, estimate, range, reciprocal, shift } = this;
    const { graph } = writer;
    const { dividend, divisor } = division;
    const [d, x, one] = [divisor, reciprocal, graph.ones(1)].map((word) => solution.wide(word));
    const scaled = (word: Node): Node => graph.shl(word, shift);
    const times = (word: Node, factor: bigint): Node => graph.mul(word, graph.constant(factor, solution.width));
    const [c, ax, dx] = [scaled(one), graph.mul(solution.a, x), graph.mul(d, x)];
    const largest = mask(graph.width(dividend));
    const isShort = graph.less(graph.add(scaled(times(d, -range.least)), times(dx, largest)), times(c, largest));
    const isNotLong = graph.less(times(dx, largest), graph.add(scaled(times(d, range.most)), times(c, largest + 1n)));
    const fits = graph.eq(graph.resize(shift, graph.width(this.wholeShift)), this.wholeShift);
    const tabled = [graph.not(isShort), isNotLong, fits].reduce((all, fact) => graph.and(all, fact));

    const isLow = graph.less(graph.add(ax, scaled(times(one, -range.least))), scaled(solution.q));
    const isNotHigh = graph.less(ax, scaled(this.plus(solution.q, range.most + 1n)));
    const [isAbove, isBelow] = [graph.less(c, dx), graph.less(dx, c)];
    const isPositive = graph.less(graph.zero(solution.width), d);
    const cuts = [...cutsFor(writer, [...solution.words, reciprocal]), [writer.index(shift)]];
    // D times the gap of a wrong estimate, and c times the equation, leave ±A·(D·X − c) and terms below 0.
    const refuteLow = (conditions: Node[], ...more: Product[]): Claim => {
      const products: Product[] = [[1n, isLow, d], [...solution.excess(-1n), c], [1n, isPositive], ...more];
      return byBounds(writer, [solution.equation, isLow, isPositive, ...conditions], products, cuts);
    };
    const refuteHigh = (conditions: Node[], ...more: Product[]): Claim => {
      const products: Product[] = [
        [1n, isNotHigh, d],
        [...solution.excess(1n), c],
        [1n, solution.isBounded, c],
        ...more,
      ];
      return byBounds(
        writer,
        [solution.equation, graph.not(isNotHigh), solution.isBounded, ...conditions],
        products,
        cuts,
      );
    };
    // With one sign of D·X − c, that product helps. With the other, it is worst for the largest A, which the table bounds.
    const belowLargest = graph.not(dividend);
    const refuted = [
      refuteLow([graph.not(isBelow)], [1n, isBelow, dividend]),
      refuteLow([graph.not(isAbove), graph.not(isShort)], [1n, isAbove, belowLargest], [1n, isShort]),
      refuteHigh([graph.not(isAbove)], [1n, isAbove, dividend]),
      refuteHigh([graph.not(isBelow), isNotLong], [1n, isBelow, belowLargest], [1n, isNotLong]),
    ];
    const isProduct = (node: Node): boolean => graph.op(node) === Op.Mul;
    const product = cone(graph, [estimate.node], isProduct).findLast(isProduct)!;
    const wraps = { left: product, right: graph.resize(ax, graph.width(product)), assume: graph.ones(1) };
    const isExact = {
      ...wraps,
      left: ax,
      right: solution.wide(graph.slice(ax, 0, graph.width(dividend) + graph.width(reciprocal))),
    };
    for (const claim of [wraps, isExact]) byIdentity(writer, claim, [dividend, reciprocal]);
    return {
      facts: [wraps, isExact, this.byTable(tabled, where), ...refuted],
      free: [product, ax, dx, isShort, isNotLong],
    };
  }

  /** For every value of its few inputs. */
  private byTable(fact: Node, where: Node): Claim {
    const { writer } = this;
    const claim = truthOf(writer.graph, writer.graph.or(writer.graph.not(where), fact));
    withCircuit(writer, this.budget, [], (circuit) => {
      const [holds] = circuit.blaster.word(claim.right);
      const leaves = [...circuit.blaster.inputs.values()].flat().map((bit) => bit >> 1);
      if (circuit.equalities.step('table', [holds, TRUE], leaves)) circuit.conclude(claim);
    });
    return claim;
  }

  /** If u = Q + k, then u·D = Q·D + k·D. */
  private neighbours(u: Node): Claim[] {
    const { writer, solution, range } = this;
    const { graph } = writer;
    const errors = Array.from({ length: Number(range.most - range.least) + 1 }, (_, i) => range.least + BigInt(i));
    return errors.map((error) => {
      const [smaller, larger] = error < 0n ? [u, solution.result] : [solution.result, u];
      const gap = error < 0n ? -error : error;
      const steps = graph.mul(solution.stepAt(u), graph.constant(gap, solution.width));
      const assume = graph.eq(this.plus(solution.wide(smaller), gap), solution.wide(larger));
      const claim = { left: graph.add(solution.productOf(smaller), steps), right: solution.productOf(larger), assume };
      byIdentity(writer, claim, [u, ...solution.words]);
      return claim;
    });
  }

  private plus(word: Node, constant: bigint): Node {
    const { graph } = this.writer;
    return graph.add(word, graph.constant(constant, graph.width(word)));
  }
}
