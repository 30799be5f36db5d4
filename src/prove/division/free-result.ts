// What is true of a quotient or a root, for a claim in which it is left free.
import { pow2 } from '../../base/math/bits.js';
import { anyBit } from '../../graph/derived.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { trimmed } from './divisions.js';
import { degreeOf, type Operation } from './proof/recurrence.js';

/** By so much an estimate of the quotient may be off, beside 0 and 1, before a design corrects it. */
const ERRORS = [-1n, -2n, -3n, 2n];

/** Free inputs that stand for the result of an operation and for its remainder. For a divisor of 0 they are 0 and A. */
export class FreeResult {
  readonly result: Node;
  readonly remainder: Node;
  /** Each is one bit, and true for the true result. */
  readonly facts: Node[];
  private readonly width: number;
  /** The operands and the free words at a width in which nothing below overflows. */
  private readonly wide: { a: Node; step: Node; q: Node; r: Node };

  constructor(
    private readonly graph: Graph,
    readonly operation: Operation,
  ) {
    const { dividend } = operation;
    const resultWidth = Math.ceil(graph.width(dividend) / degreeOf(operation));
    this.result = graph.input('result', resultWidth);
    const step = this.stepAt(this.result);
    const rest = graph.input('remainder', Math.min(graph.width(dividend), graph.width(step)));
    this.remainder = graph.mux(anyBit(graph, step), graph.resize(rest, graph.width(dividend)), dividend);
    this.width = Math.max(graph.width(dividend), graph.width(step)) + 1;
    const [a, wideStep, q, r] = [dividend, step, this.result, this.remainder].map((word) =>
      graph.resize(word, this.width),
    );
    this.wide = { a, step: wideStep, q, r };
    const [isNotZero, ...larger] = this.magnitudes();
    const [byOne, ...byPowers] = this.specialDivisors();
    this.facts = [byOne, isNotZero, ...this.bounds(), ...larger.reverse(), ...byPowers].filter(
      (fact) => fact !== undefined,
    );
  }

  /** The factor u of a product that is u·D, or for a root u·u. */
  factorOf(product: Node): Node | undefined {
    const { graph } = this;
    if (graph.op(product) !== Op.Mul) return undefined;
    const [x, y] = graph.operands(product).map((factor) => trimmed(graph, factor));
    const { divisor } = this.operation;
    if (divisor === undefined) return x === y ? x : undefined;
    return x === divisor ? y : y === divisor ? x : undefined;
  }

  /** A < u·D exactly when Q < u, and likewise for a square. Undefined for a node that is no such comparison. */
  comparison(node: Node): Node | undefined {
    const { graph } = this;
    if (graph.op(node) !== Op.Less) return undefined;
    const [a, product] = graph.operands(node).map((operand) => trimmed(graph, operand));
    const factor = a === this.operation.dividend ? this.factorOf(product) : undefined;
    if (factor === undefined) return undefined;
    return graph.mux(this.isExact(factor, product), this.less(this.result, factor), graph.input('comparison', 1));
  }

  /** Notes what is true of `value`, which stands for the product of this factor. */
  relate(factor: Node, value: Node): void {
    const { graph, result } = this;
    const { a, step, q, r } = this.wide;
    const isExact = this.isExact(factor, value);
    const isAbove = this.less(a, value);
    const equalsWrapped = (exact: Node): Node => graph.eq(value, graph.resize(exact, graph.width(value)));
    const next = graph.add(q, graph.constant(1n, this.width));
    const width = Math.max(this.width, graph.width(value));
    const left = graph.sub(graph.resize(a, width), graph.resize(value, width));
    const leavesLittle = graph.and(graph.not(isAbove), this.less(left, this.stepAt(factor)));
    const facts = [
      this.implies(isAbove, graph.and(this.less(result, factor), anyBit(graph, step))),
      this.implies(graph.and(isExact, this.less(result, factor)), isAbove),
      this.implies(graph.and(isExact, leavesLittle), this.equal(factor, result)),
      this.implies(this.equal(factor, result), equalsWrapped(graph.sub(a, r))),
      this.implies(this.equal(factor, next), equalsWrapped(graph.add(graph.sub(a, r), step))),
    ];
    this.facts.unshift(facts.reduce((all, fact) => graph.and(all, fact)));
    if (this.operation.divisor !== undefined) this.facts.unshift(...ERRORS.map((k) => this.nearby(factor, value, k)));
  }

  /** For u = Q + k, the product is A − R + k·D, and that is not negative. */
  private nearby(factor: Node, value: Node, k: bigint): Node {
    const { graph } = this;
    const width = Math.max(this.width, graph.width(factor), graph.width(value)) + 3;
    const { a, step, q, r } = this.wide;
    const [wideA, d, wideQ, wideR, u] = [a, step, q, r, factor].map((word) => graph.resize(word, width));
    const error = graph.constant(k, width);
    const exact = graph.add(graph.sub(wideA, wideR), graph.mul(d, error));
    const isRight = graph.and(graph.eq(value, graph.resize(exact, graph.width(value))), graph.not(graph.topBit(exact)));
    return this.implies(graph.eq(u, graph.add(wideQ, error)), isRight);
  }

  /** R < D, R ≤ A and Q ≤ A, and what is left of A when Q is 0 or 1. */
  private bounds(): Node[] {
    const { graph } = this;
    const { a, step, q, r } = this.wide;
    const one = graph.constant(1n, this.width);
    const first = this.operation.divisor === undefined ? one : step;
    return [
      graph.mux(anyBit(graph, step), graph.less(r, step), graph.not(anyBit(graph, q))),
      graph.not(graph.less(a, r)),
      graph.not(graph.less(a, q)),
      graph.eq(graph.not(anyBit(graph, q)), graph.eq(r, a)),
      this.implies(graph.eq(q, one), graph.eq(r, graph.sub(a, first))),
    ];
  }

  /** A divisor that is a power of two only shifts. */
  private specialDivisors(): Node[] {
    const { graph, width } = this;
    const { divisor } = this.operation;
    const { a, step, q, r } = this.wide;
    return Array.from({ length: divisor === undefined ? 0 : graph.width(divisor) }, (_, k) => {
      const power = graph.constant(pow2(k), width);
      const shifts = graph.and(graph.eq(q, graph.div(a, power)), graph.eq(r, graph.rem(a, power)));
      return this.implies(graph.eq(step, power), shifts);
    });
  }

  /** Q ≥ 2^k exactly when A ≥ D·2^k, or A ≥ 4^k. */
  private magnitudes(): Node[] {
    const { graph, width, operation } = this;
    const { a, step, q } = this.wide;
    const least = operation.divisor === undefined ? graph.constant(1n, width) : step;
    const above = (word: Node, bits: number): Node => graph.shr(word, graph.constant(BigInt(bits), 32));
    return Array.from({ length: graph.width(this.result) }, (_, k) => {
      const isReached = graph.not(graph.less(above(a, degreeOf(operation) * k), least));
      return graph.eq(anyBit(graph, above(q, k)), graph.and(isReached, anyBit(graph, least)));
    });
  }

  /** The divisor is not 0, and the factor is so short that the product does not wrap. */
  private isExact(factor: Node, product: Node): Node {
    const { graph } = this;
    const { divisor } = this.operation;
    const room = divisor === undefined ? graph.width(product) >> 1 : graph.width(product) - graph.width(divisor);
    const isShort = this.less(factor, graph.constant(pow2(room), room + 1));
    return graph.and(isShort, anyBit(graph, this.wide.step));
  }

  /** By how much the product grows when this factor grows by 1. */
  private stepAt(factor: Node): Node {
    return this.operation.divisor ?? this.graph.concat([this.graph.ones(1), factor]);
  }

  private less(a: Node, b: Node): Node {
    const width = Math.max(this.graph.width(a), this.graph.width(b));
    return this.graph.less(this.graph.resize(a, width), this.graph.resize(b, width));
  }

  private equal(a: Node, b: Node): Node {
    const width = Math.max(this.graph.width(a), this.graph.width(b));
    return this.graph.eq(this.graph.resize(a, width), this.graph.resize(b, width));
  }

  private implies(condition: Node, consequence: Node): Node {
    return this.graph.or(this.graph.not(condition), consequence);
  }
}
