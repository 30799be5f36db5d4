// Bounds the error of ⌊A·X / 2^s⌋ as an estimate of ⌊A / D⌋, for all dividends at once.
//
// With E = 2^s − D·X, the estimate before rounding is A/D − A·E / (D·2^s). So the error follows from E and the largest
// dividend, and only the inputs of D, X and s are tried, however many steps of Newton and Raphson lie between them.
import type { Budget } from '../../../base/budget.js';
import { bitLength, mask } from '../../../base/math/bits.js';
import { cone, support } from '../../../graph/cone.js';
import { conjuncts } from '../../../graph/conjuncts.js';
import { evaluateNode, type Assignment } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { Division } from '../divisions.js';
import type { Estimate } from './estimates.js';

/** A million divisors take about half a minute. */
const MOST_INPUT_BITS = 20;
/** Each value of the error is a case, and needs a correction in the design. */
const LARGEST_ERROR = 3n;
/** A larger shift leaves nothing of any product. */
const LARGEST_SHIFT = 1n << 12n;

/** Wherever the assumption holds and the divisor is not 0, estimate − quotient lies from `least` to `most`. */
export interface ErrorRange {
  least: bigint;
  most: bigint;
}

export class ErrorBound {
  /** For each error that was seen, inputs that have it. A design that corrects too little fails on one of them. */
  readonly examples = new Map<bigint, Assignment>();
  private readonly inputs: Node[];
  /** The parts of the assumption that read only those inputs. */
  private readonly assumed: Node;
  private readonly operations: Node[];
  private readonly values: bigint[] = [];
  private readonly range: ErrorRange = { least: 0n, most: 0n };
  private next = 0;

  constructor(
    private readonly graph: Graph,
    private readonly division: Division,
    private readonly estimate: Estimate,
    assume: Node,
  ) {
    const words = [division.divisor, estimate.reciprocal, ...estimate.scalings.map(({ shift }) => shift)];
    this.inputs = support(graph, words);
    this.assumed = conjuncts(graph, assume)
      .filter(({ node }) => support(graph, [node]).every((input) => this.inputs.includes(input)))
      .reduce((all, { node, value }) => graph.and(all, value ? node : graph.not(node)), graph.ones(1));
    this.operations = cone(graph, [...words, this.assumed]).filter((node) => graph.op(node) !== Op.Input);
  }

  /** Goes on from where the last budget ran out. Undefined if the error is too large, or the inputs too many. */
  advance(budget: Budget): ErrorRange | undefined {
    const { graph, inputs, values, operations } = this;
    const bits = inputs.reduce((sum, input) => sum + graph.width(input), 0);
    if (bits > MOST_INPUT_BITS) return undefined;
    const valueOf = (node: Node): bigint => values[node];
    for (; this.next < 2 ** bits; this.next++) {
      budget.spend(operations.length);
      let rest = BigInt(this.next);
      for (const input of inputs) {
        values[input] = rest & mask(graph.width(input));
        rest >>= BigInt(graph.width(input));
      }
      for (const node of operations) values[node] = evaluateNode(graph, node, valueOf);
      if (values[this.assumed] === 1n && values[this.division.divisor] !== 0n && !this.include()) return undefined;
    }
    return this.range;
  }

  /** Widens the range for the present divisor. False if a word may overflow, or the range grows too wide. */
  private include(): boolean {
    const { values, range, division, estimate } = this;
    const largest = mask(this.graph.width(division.dividend));
    const [d, x] = [values[division.divisor], values[estimate.reciprocal]];
    let s = 0n;
    for (const { shift, width } of estimate.scalings) {
      s += values[shift];
      if (s > LARGEST_SHIFT || bitLength((largest * x) >> s) > width) return false;
    }
    // The error is largest beside the last multiple of the divisor.
    for (const a of [largest - (largest % d), largest - (largest % d) - 1n, largest]) {
      const seen = ((a * x) >> s) - a / d;
      if (a < 0n || this.examples.has(seen)) continue;
      const inputs = new Map(this.inputs.map((input) => [input, values[input]]));
      this.examples.set(seen, inputs.set(division.dividend, a));
    }
    // In units of 1 / (D·2^s). The fraction of A / D is from 0 to (D − 1) / D.
    const unit = d << s;
    const excess = largest * (d * x - (1n << s));
    const error = excess < 0n ? -((unit - 1n - excess) / unit) : (((d - 1n) << s) + excess) / unit;
    if (error < range.least) range.least = error;
    if (error > range.most) range.most = error;
    return range.most - range.least <= LARGEST_ERROR;
  }
}
