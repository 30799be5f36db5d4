// A result Q and a remainder R with A = Q·D + R and R < D, or for a root A = Q² + R and R < 2Q + 1, and what follows.
import type { Budget } from '../../../base/budget.js';
import type { Claim } from '../../../graph/claim.js';
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { Operation } from '../../division/proof/recurrence.js';
import { cutsFor, byBounds, byFacts, joined, truthOf, type Knowledge, type Product } from '../deduction.js';
import type { Writer } from '../writer.js';

export interface Candidate {
  operation: Operation;
  result: Node;
  remainder: Node;
  /** Where it is to be a solution. */
  assume: Node;
}

export class Solution implements Candidate {
  readonly operation: Operation;
  readonly result: Node;
  readonly remainder: Node;
  readonly assume: Node;
  /** The dividend, the result and the remainder at the solution's width. */
  readonly a: Node;
  readonly q: Node;
  readonly r: Node;
  /** Q·D + R, and the claim that it is A. */
  readonly total: Node;
  readonly sum: Claim;
  readonly equation: Node;
  readonly isBounded: Node;

  /** Nothing here overflows the width. */
  constructor(
    private readonly writer: Writer,
    { operation, result, remainder, assume }: Candidate,
    readonly width: number,
  ) {
    const { graph } = writer;
    [this.operation, this.result, this.remainder, this.assume] = [operation, result, remainder, assume];
    [this.a, this.q, this.r] = [operation.dividend, result, remainder].map((word) => this.wide(word));
    this.total = graph.add(this.productOf(result), this.r);
    this.sum = { left: this.total, right: this.a, assume };
    this.equation = graph.eq(this.total, this.a);
    this.isBounded = graph.less(this.r, this.stepAt(result));
  }

  /** That it is a solution. */
  get knowledge(): Knowledge {
    const facts = [this.equation, this.isBounded].map((fact) => truthOf(this.writer.graph, fact, this.assume));
    return { facts, free: [this.equation, this.result, this.remainder] };
  }

  /** From `sum`. */
  proveEquation(budget: Budget): void {
    byFacts(this.writer, this.knowledge.facts.slice(0, 1), { facts: [this.sum], free: [this.total, this.a] }, budget);
  }

  /** Those that the steps here take as variables. */
  get words(): Node[] {
    const { dividend, divisor } = this.operation;
    return [dividend, divisor ?? dividend, this.result, this.remainder];
  }

  wide(word: Node): Node {
    return this.writer.graph.resize(word, this.width);
  }

  /** u·D or u². */
  productOf(u: Node): Node {
    return this.writer.graph.mul(this.wide(u), this.wide(this.operation.divisor ?? u));
  }

  /** By how much the product grows when u grows by 1. */
  stepAt(u: Node): Node {
    const { graph } = this.writer;
    return this.wide(this.operation.divisor ?? graph.concat([graph.ones(1), u]));
  }

  /** A < u·D exactly when Q < u. */
  compareWith(u: Node): Claim[] {
    const { graph } = this.writer;
    const isAbove = graph.less(this.q, this.wide(u));
    const exceeds = graph.less(this.a, this.productOf(u));
    return [
      this.refute(u, [isAbove, graph.not(exceeds), this.isBounded], 1n),
      this.refute(u, [graph.not(isAbove), exceeds], -1n),
    ];
  }

  /** u·D + R is at most A if u ≤ Q, and at least A if u ≥ Q. Where u < Q, a whole step more is at most A. */
  remainderBeside(u: Node): Claim[] {
    const { graph } = this.writer;
    const { a, q, r } = this;
    const [isAbove, isBelow] = [graph.less(q, this.wide(u)), graph.less(this.wide(u), q)];
    const [withRemainder, withStep] = [r, this.stepAt(u)].map((more) => graph.add(this.productOf(u), more));
    return [
      this.refute(u, [graph.not(isAbove), graph.less(a, withRemainder)], -1n),
      this.refute(u, [graph.not(isBelow), graph.less(withRemainder, a)], 1n),
      this.refute(u, [isBelow, graph.less(a, withStep)], -1n),
    ];
  }

  /** Only one result leaves such a remainder. The assumption implies those of both solutions. */
  equate(other: Solution, assume: Node, budget: Budget): Claim[] {
    const order = { facts: [...this.notBelow(other), ...other.notBelow(this)], free: [] };
    const claims = [
      { left: this.q, right: other.q, assume },
      { left: this.r, right: other.r, assume },
    ];
    byFacts(this.writer, claims, joined([this.knowledge, other.knowledge, order]), budget);
    return claims;
  }

  /** The result is not below the other's, and if it is not above, the remainder is not below. */
  private notBelow(other: Solution): Claim[] {
    const { graph } = this.writer;
    const [isBelow, isAbove] = [graph.less(this.q, other.q), graph.less(other.q, this.q)];
    return [
      this.refute(other.result, [isBelow, this.isBounded], 1n, other),
      this.refute(other.result, [graph.not(isAbove), graph.less(this.r, other.r)], 1n, other),
    ];
  }

  /**
   * The claim that the comparisons never hold together with the equation. The first compares u with Q. It is proved if
   * these add up to less than 0: the gap that the first leaves times D, the gaps of the others, and sign·(Q·D + R − A).
   * For a root, u + Q stands for D, with 1 more if the first comparison is strict. The equation of `other` is taken away.
   */
  private refute(u: Node, comparisons: readonly Node[], sign: bigint, other?: Solution): Claim {
    const { writer, operation, result } = this;
    const { graph } = writer;
    const plain = (bit: Node): Node => (graph.op(bit) === Op.Not ? graph.operand(bit, 0) : bit);
    const [gap, ...gaps] = comparisons.map(plain);
    const isStrict = gap === comparisons[0];
    const factors =
      operation.divisor === undefined ? [u, result, ...(isStrict ? [graph.ones(1)] : [])] : [operation.divisor];
    const solutions = other === undefined ? [this] : [this, other];
    const products: Product[] = [
      ...factors.map((factor): Product => [1n, gap, factor]),
      ...gaps.map((each): Product => [1n, each]),
      ...solutions.map((each) => each.excess(each === this ? sign : -sign)),
    ];
    const conditions = [...solutions.map(({ equation }) => equation), ...comparisons];
    return byBounds(writer, conditions, products, cutsFor(writer, [u, ...solutions.flatMap(({ words }) => words)]));
  }

  /** sign·(Q·D + R − A), whichever way round the graph has put the equation. */
  excess(sign: bigint): Product {
    const isSwapped = this.writer.graph.operands(this.equation)[0] !== this.total;
    return [isSwapped ? -sign : sign, this.equation];
  }
}
