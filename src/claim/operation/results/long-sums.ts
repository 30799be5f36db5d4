// An accumulator that was unrolled is a long chain of adders, cut into pieces and shifted. This writes it as one sum.
import { pow2 } from '../../../base/math/bits.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { abs } from '../../../prove/algebra/polynomial/interval.js';
import { Formula, substitute } from '../../system/formula.js';
import { boundsOf, type Bound } from './bounds.js';
import { withoutConditionalAdds } from './conditional-adds.js';
import { withProducts, type Row, type ZeroTest } from './rows.js';
import { SignedRanges } from './signed-ranges.js';

/** The algebra reads a shorter chain as it stands. */
const FEWEST_ADDERS = 4;
/** Weights are scaled by 2^FRACTION, so that a bit may lie this far below the word. */
const FRACTION = 512;
/** A chain is looked for below so many words that are none, such as a change of sign. The work then stays linear. */
const MOST_FAILURES = 6;

const LINEAR = [Op.Add, Op.Sub, Op.Slice, Op.Concat];

interface Facts {
  bounds: ReadonlyMap<Node, Bound>;
  signed: SignedRanges;
  isZero: ZeroTest;
}

/** A node that equals this one wherever `isZero` is right. It is the same node if that has no long chain. */
export function withLongSums(graph: Graph, given: Node, isZero: ZeroTest = () => false): Node {
  const root = withoutConditionalAdds(graph, [given])(given);
  const { nodes } = new Formula(graph, [root]);
  const facts = { bounds: boundsOf(graph, nodes), signed: new SignedRanges(graph, nodes), isZero };
  const sums = new Map<Node, Node>();
  const needed = new Set([root]);
  const failures = new Map<Node, number>();
  for (const node of nodes.toReversed()) {
    if (!needed.has(node)) continue;
    const isTried = LINEAR.includes(graph.op(node)) && graph.width(node) > 1;
    const above = failures.get(node) ?? 0;
    const sum = isTried && above < MOST_FAILURES ? asOneSum(graph, node, facts) : undefined;
    if (sum !== undefined) sums.set(node, sum);
    for (const operand of sum === undefined ? graph.operands(node) : []) {
      needed.add(operand);
      failures.set(operand, Math.max(failures.get(operand) ?? 0, above + Number(isTried)));
    }
  }
  return sums.size === 0 ? given : substitute(graph, [root], sums)(root);
}

/** Undefined if there is no long chain, or if its terms read its own adders, as the rows of a divider do. */
function asOneSum(graph: Graph, word: Node, facts: Facts): Node | undefined {
  const sum = new WeightedSum(graph, word, facts);
  if (sum.adders.size < FEWEST_ADDERS) return undefined;
  const below = new Formula(graph, [...sum.terms.keys()]).nodes;
  const isCircular = below.some((node) => sum.adders.has(node));
  return isCircular ? undefined : sum.toWord();
}

/**
 * Backward rewriting by whole adders. It keeps 2^FRACTION·word ≡ constant + Σ weight·bit − dropped, mod 2^(FRACTION + width),
 * where `dropped` is the weighted sum of the low bits of adders that nothing reads.
 */
class WeightedSum {
  /** For each node, the weight of each of its bits. */
  readonly terms = new Map<Node, bigint[]>();
  readonly adders = new Set<Node>();
  private constant = 0n;
  private readonly dropped = { least: 0n, most: 0n };
  private readonly bits: number;
  private newest: Node[] = [];

  constructor(
    private readonly graph: Graph,
    word: Node,
    private readonly facts: Facts,
  ) {
    this.bits = FRACTION + graph.width(word);
    this.add(word, (i) => pow2(FRACTION + i));
    while (this.newest.length > 0) {
      const node = this.newest.pop()!;
      if (this.expand(node, this.terms.get(node)!)) this.terms.delete(node);
    }
  }

  /** If least ≤ dropped < least + 2^FRACTION, then word = ⌊(constant + Σ weight·bit − least) / 2^FRACTION⌋. */
  toWord(): Node | undefined {
    const { graph, dropped } = this;
    if (dropped.most - dropped.least >= pow2(FRACTION)) return undefined;
    for (const [node, weights] of this.terms) this.takeInLowBits(node, weights);
    const terms = [...this.terms].sort(([a], [b]) => a - b).flatMap(([node, weights]) => this.rowsOf(node, weights));
    const rows = withProducts(graph, terms, this.facts.isZero);
    const constant = this.constant - dropped.least;
    let low = FRACTION;
    for (const weight of [constant, ...rows.map((row) => row.weight)]) while (weight % pow2(low) !== 0n) low--;
    const width = this.bits - low;
    const sum = rows.reduce(
      (total, { word, isSigned, weight, multiplier }) => {
        const wide = graph.resize(word, width, isSigned);
        const term = multiplier === undefined ? wide : graph.mul(wide, graph.resize(multiplier, width));
        const size = graph.constant(abs(weight) >> BigInt(low), width);
        return graph.binary(weight < 0n ? Op.Sub : Op.Add, total, graph.mul(term, size));
      },
      graph.constant(constant >> BigInt(low), width),
    );
    return graph.slice(sum, FRACTION - low, this.bits - FRACTION);
  }

  /** A term that has lost its low bits is whole again if there is room for them among the dropped ones. */
  private takeInLowBits(node: Node, weights: bigint[]): void {
    const { dropped } = this;
    const low = weights.findIndex((weight) => !this.isMultiple(weight));
    if (low <= 0 || this.graph.op(node) === Op.Input) return;
    const factor = this.balanced(weights[low]) >> BigInt(low);
    const extreme = factor * (this.facts.bounds.get(node)!.ones % pow2(low));
    if (dropped.most - dropped.least + abs(extreme) >= pow2(FRACTION)) return;
    dropped[factor < 0n ? 'least' : 'most'] += extreme;
    for (let i = 0; i < low; i++) weights[i] = factor << BigInt(i);
  }

  /** Each run of bits whose weights double is one row. The top bit may have the opposite weight, as a sign does. */
  private rowsOf(node: Node, weights: readonly bigint[]): Row[] {
    const top = weights.findLastIndex((weight) => !this.isMultiple(weight));
    const doubles = (i: number): boolean => this.isMultiple(weights[i] - 2n * weights[i - 1]);
    const hasSign = top > 0 && !doubles(top) && this.isMultiple(weights[top] + 2n * weights[top - 1]);
    const continues = (i: number): boolean => (hasSign && i >= top ? i === top : doubles(i));
    const starts = [...weights.keys()].filter((i) => i === 0 || !continues(i));
    const rows = starts.map((low, i) => {
      const end = starts[i + 1] ?? weights.length;
      const word = this.graph.slice(node, low, end - low);
      return { word, isSigned: hasSign && end === top + 1, weight: this.balanced(weights[low]) };
    });
    return rows.filter(({ weight }) => weight !== 0n);
  }

  private add(node: Node, weightOf: (bit: number) => bigint): void {
    const { graph, terms, newest } = this;
    if (!terms.has(node)) {
      terms.set(node, new Array<bigint>(graph.width(node)).fill(0n));
      newest.splice(newest.findLastIndex((other) => other < node) + 1, 0, node);
    }
    const weights = terms.get(node)!;
    for (const i of weights.keys()) weights[i] += weightOf(i);
  }

  /** Passes the weights of a node on to its operands. False if it must stay a term. */
  private expand(node: Node, weights: readonly bigint[]): boolean {
    const { graph } = this;
    const operands = graph.operands(node);
    const total = (): bigint => weights.reduce((sum, weight) => sum + weight);
    switch (graph.op(node)) {
      case Op.Const:
        for (const [i, weight] of weights.entries()) this.constant += weight * ((graph.value(node)! >> BigInt(i)) & 1n);
        return true;
      case Op.Slice:
        this.add(operands[0], (i) => weights[i - graph.low(node)] ?? 0n);
        return true;
      case Op.Concat:
        operands.forEach((part, k) => this.add(part, (i) => weights[graph.offsets(node)[k] + i]));
        return true;
      case Op.Repeat:
        this.add(operands[0], total);
        return true;
      case Op.Not:
        this.constant += total();
        this.add(operands[0], (i) => -weights[i]);
        return true;
      case Op.Add:
      case Op.Sub:
        return this.expandAdder(node, weights);
      default:
        return false;
    }
  }

  /**
   * Σ k·2^i·t[i] over i ≥ low is k·(a ± b), less the bits below `low` and a carry, which must be 0 or have no weight.
   * If it cannot overflow in two's complement, the same holds with the opposite weight for each top bit.
   */
  private expandAdder(node: Node, weights: readonly bigint[]): boolean {
    const { graph, dropped } = this;
    const { bounds, signed } = this.facts;
    const [a, b] = graph.operands(node);
    const { ones } = bounds.get(node)!;
    const top = weights.length - 1;
    const live = [...weights.keys()].filter((i) => (ones >> BigInt(i)) & 1n);
    const low = live.find((i) => !this.isMultiple(weights[i]));
    if (low === undefined) return true;
    const factor = this.balanced(weights[low]) >> BigInt(low);
    const asUnsigned = (i: number): bigint => factor << BigInt(i);
    const asSigned = (i: number): bigint => (i === top ? -asUnsigned(i) : asUnsigned(i));
    const isMatchedBy = (weightOf: (i: number) => bigint): boolean =>
      live.every((i) => i < low || this.isMultiple(weights[i] - weightOf(i)));

    const isAdd = graph.op(node) === Op.Add;
    const fits = isAdd && bounds.get(a)!.most + bounds.get(b)!.most < pow2(top + 1);
    const isUnsigned = (fits || this.isMultiple(asUnsigned(top + 1))) && isMatchedBy(asUnsigned);
    if (!isUnsigned && !(signed.isExact(node) && isMatchedBy(asSigned))) return false;
    const weightOf = isUnsigned ? asUnsigned : asSigned;
    dropped[factor < 0n ? 'least' : 'most'] += factor * (ones % pow2(low));
    this.add(a, weightOf);
    this.add(b, (i) => (isAdd ? weightOf(i) : -weightOf(i)));
    this.adders.add(node);
    return true;
  }

  private isMultiple(weight: bigint): boolean {
    return BigInt.asUintN(this.bits, weight) === 0n;
  }

  /** The congruent weight that is nearest to 0; of two, the positive one. */
  private balanced(weight: bigint): bigint {
    return -BigInt.asIntN(this.bits, -weight);
  }
}
