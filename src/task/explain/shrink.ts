import { withinLimits, type Budget } from '../../base/budget.js';
import { bitLength, mask, pow2 } from '../../base/math/bits.js';
import { Random } from '../../base/math/random.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';
import type { FailingObligation } from './failing-obligation.js';

const SMALL_VALUES = 64n;
const FRESH_STARTS = 200;
const MOST_PAIRED = 8;

/**
 * A counterexample with few set bits and small values. Every step keeps the failure and the assumptions, so the budget may
 * end it at any time.
 */
export function shrink(failure: FailingObligation, inputs: Assignment, budget: Budget): Assignment {
  const shrinker = new Shrinker(failure, inputs, budget);
  withinLimits(() => shrinker.run());
  return shrinker.best;
}

class Shrinker {
  best: Map<Node, bigint>;
  private improved = false;

  constructor(
    private readonly failure: FailingObligation,
    inputs: Assignment,
    private readonly budget: Budget,
  ) {
    this.best = new Map(failure.variables.map((node) => [node, inputs.get(node) ?? 0n]));
  }

  run(): void {
    this.descend();
    // Inputs that depend on each other cannot be lowered one at a time, so also start afresh from simple values.
    const random = new Random();
    for (let round = 0; round < FRESH_STARTS; round++) {
      this.budget.spend(this.best.size);
      this.offer(this.failure.variables.map((node) => [node, simpleValue(random, this.width(node))]));
    }
    if (this.improved) this.descend();
  }

  private descend(): void {
    const { variables } = this.failure;
    do {
      this.improved = false;
      this.clearVariables(variables);
      for (const node of variables) [1n, pow2(this.width(node) - 1)].some((value) => this.offer([[node, value]]));
      for (const node of variables) this.clearBits(node, 0, this.width(node));
      for (const node of variables) this.lower(node);
      if (variables.length <= MOST_PAIRED) for (const node of variables) this.moveTogether(node);
    } while (this.improved);
  }

  private clearVariables(nodes: readonly Node[]): void {
    const set = nodes.filter((node) => this.value(node) !== 0n);
    if (this.offer(set.map((node) => [node, 0n])) || set.length < 2) return;
    this.clearVariables(set.slice(set.length >> 1));
    this.clearVariables(set.slice(0, set.length >> 1));
  }

  private clearBits(node: Node, low: number, width: number): void {
    const bits = this.value(node) & (mask(width) << BigInt(low));
    if (bits === 0n || this.offer([[node, this.value(node) ^ bits]]) || width === 1) return;
    const half = width >> 1;
    this.clearBits(node, low + half, width - half);
    this.clearBits(node, low, half);
  }

  private lower(node: Node): void {
    for (let small = 2n; small < this.value(node) && small < SMALL_VALUES; small++) this.offer([[node, small]]);
    for (let shift = BigInt(bitLength(this.value(node)) >> 1); shift > 0n; shift >>= 1n)
      this.offer([[node, this.value(node) >> shift]]);
    this.offer([[node, mask(this.width(node))]]);
  }

  /** Changes that keep a difference, a sum or a product of two inputs. */
  private moveTogether(node: Node): void {
    for (const other of this.failure.variables) {
      if (other === node) continue;
      const [a, b] = [this.value(node), this.value(other)];
      const moves = [
        [a >> 1n, b >> 1n],
        [a & ~b, b & ~a],
        [0n, b - a],
        [0n, a + b],
        [1n, a + b - 1n],
        [a >> 1n, b << 1n],
      ];
      moves.some(([x, y]) =>
        this.offer([
          [node, x],
          [other, y & mask(this.width(other))],
        ]),
      );
    }
  }

  /** Takes the changes if they are simpler and still fail. */
  private offer(changes: [Node, bigint][]): boolean {
    const gain = changes.reduce(
      (sum, [node, value]) => sum + this.cost(node, this.value(node)) - this.cost(node, value),
      0,
    );
    if (gain <= 0) return false;
    const candidate = new Map([...this.best, ...changes]);
    if (this.failure.behaviour(candidate, this.budget) !== 'fails') return false;
    this.best = candidate;
    return (this.improved = true);
  }

  /** Set bits count most, and length next. A word of all ones reads as easily as one with a few. */
  private cost(node: Node, value: bigint): number {
    const ones = value.toString(2).replaceAll('0', '').length;
    return 4 * (ones === this.width(node) ? Math.min(ones, 3) : ones) + bitLength(value);
  }

  private value(node: Node): bigint {
    return this.best.get(node)!;
  }

  private width(node: Node): number {
    return this.failure.miter.graph.width(node);
  }
}

/** A value at which arithmetic tends to go wrong. */
export function simpleValue(random: Random, width: number): bigint {
  const bit = 1n << BigInt(random.below(width));
  return (
    random.pick([0n, 0n, 1n, 1n, 2n, bit, bit, 1n << BigInt(width - 1), mask(width - 1), mask(width)]) & mask(width)
  );
}
