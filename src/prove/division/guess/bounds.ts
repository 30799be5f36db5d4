// The bounds that a row's remainder may keep. The proof drops those that do not follow from the row before.
import { bitLength, pow2 } from '../../../base/math/bits.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { abs } from '../../algebra/polynomial/interval.js';
import type { Gate } from '../../netlist/netlist.js';
import type { Signature } from '../../netlist/signatures.js';
import type { Circuit } from '../circuit.js';
import type { Guess } from '../proof/plan.js';
import type { Recurrence, State } from '../proof/recurrence.js';
import { constantOf, type Samples } from './samples.js';

/** The digits run from `least` to `most`, so Q can still move by most / (radix − 1) of a unit, or by least / (radix − 1). */
export interface DigitSet {
  least: bigint;
  most: bigint;
  radix: bigint;
}

/** The true result lies within what later digits can add to Q: for radix 4 and digits up to 2, −2·D ≤ 3·W < 2·D. */
export function withinReach(recurrence: Recurrence, state: State, { least, most, radix }: DigitSet): Node[] {
  const { graph } = recurrence;
  const upper = most < radix - 1n ? [isBelow(recurrence, state, most, radix - 1n)] : [];
  const lower = least < 0n && -least < radix - 1n ? [graph.not(isBelow(recurrence, state, least, radix - 1n))] : [];
  return [...upper, ...lower];
}

/** The true result is below Q + p / q:  q·W < p·D, or for a root q²·W < 2pq·Q + p². */
export function isBelow(recurrence: Recurrence, state: State, p: bigint, q: bigint): Node {
  const { graph, operation, degree } = recurrence;
  const { value, low } = recurrence.wholeRemainder(state);
  const width = graph.width(value) + 2 * bitLength(q + abs(p)) + 2;
  const left = times(graph, graph.resize(value, width, true), q ** BigInt(degree));
  const word = graph.resize(operation.divisor ?? recurrence.estimateOf(state), width - low);
  const right =
    degree === 1
      ? times(graph, word, p)
      : graph.add(times(graph, word, 2n * p * q), graph.constant(p * p, width - low));
  return graph.topBit(graph.sub(left, low === 0 ? right : graph.concat([graph.zero(low), right])));
}

/** The restored remainder is no longer than the bits of A so far. Rows that are narrower than the divisor rely on it. */
export function withinDividend(recurrence: Recurrence, state: State, dividendBits: number): Guess[] {
  const { graph, degree } = recurrence;
  const used = Math.max(0, dividendBits - degree * state.position);
  const spare = graph.width(state.remainder) - 1 - used;
  if (spare <= 0) return [];
  const restored = recurrence.corrected(state).remainder;
  return [{ holds: graph.eq(graph.slice(restored, used, spare), graph.zero(spare)), isNeeded: false }];
}

/**
 * The powers of two that W stays within on the samples, and the next ones. A table may rely on them, and that of a root
 * on the leading bits of the result.
 */
export function constantBounds(circuit: Circuit, samples: Samples, state: State, isRoot: boolean): Guess[] {
  const { graph } = circuit;
  const signaturesOf = (word: Node): Signature[] => circuit.name(word).map((bit) => samples.signatures.of(bit));
  const bits = signaturesOf(state.remainder);
  const signs = bits.pop()!;
  const isNegative = graph.topBit(state.remainder);
  const found: Node[] = [];
  for (const sign of [0, -1]) {
    const hasSign = sign === 0 ? graph.not(isNegative) : isNegative;
    if (constantOf(signs) === sign + 1) found.push(graph.not(hasSign));
    const used = bits.findLastIndex((bit) => bit.some((word, k) => (~(signs[k] ^ sign) & (word ^ sign)) !== 0)) + 1;
    for (const width of [used, used + 1].filter((each) => each < bits.length && constantOf(signs) !== sign + 1)) {
      const above = graph.slice(state.remainder, width, bits.length - width);
      found.push(graph.or(graph.not(hasSign), graph.eq(above, graph.constant(BigInt(sign), bits.length - width))));
    }
  }
  const digits = isRoot ? signaturesOf(state.result).map(constantOf) : [];
  for (let i = digits.length - 1; i >= 0 && digits[i] !== undefined; i--)
    found.push(graph.eq(graph.bit(state.result, i), graph.constant(BigInt(digits[i]!), 1)));
  return found.map((holds) => ({ holds, isNeeded: false }));
}

/** Pairs of values that two summands of neighbouring columns never take, as a propagate and a generate signal do not. */
export function exclusions(circuit: Circuit, samples: Samples, summands: ReadonlyMap<Gate, number>): Guess[] {
  const { graph } = circuit;
  const pairs = [...summands].flatMap(([a, first]) =>
    [...summands].filter(([b, second]) => a > 0 && a < b && Math.abs(first - second) <= 1).map(([b]) => [a, b]),
  );
  return pairs
    .flatMap(([a, b]) => [0, 1, 2, 3].map((values) => [2 * a + (values & 1), 2 * b + (values >> 1)]))
    .filter(([a, b]) => {
      const other = samples.signatures.of(b);
      return samples.signatures.of(a).every((word, k) => (word & other[k]) === 0);
    })
    .map(([a, b]) => ({ holds: graph.not(graph.and(circuit.nodeOf(a), circuit.nodeOf(b))), isNeeded: false }));
}

/** Σ weight·bit ≡ value (mod 2^width), with the bits packed into as few words as their columns allow. */
export function sumEquals(graph: Graph, terms: readonly [bit: Node, weight: bigint][], value: Node): Node {
  const width = graph.width(value);
  const columns = Array.from({ length: width }, (): Node[] => []);
  let offset = 0n;
  for (const [bit, weight] of terms) {
    // −x = ¬x − 1
    if (weight < 0n || graph.isOnes(bit)) offset += weight;
    for (let i = 0; i < width && !graph.isOnes(bit); i++)
      if (abs(weight) & pow2(i)) columns[i].push(weight < 0n ? graph.not(bit) : bit);
  }
  const words = Array.from({ length: Math.max(...columns.map((column) => column.length)) }, (_, row) =>
    graph.concat(columns.map((column) => column[row] ?? graph.zero(1))),
  );
  const sum = [...words, graph.constant(offset, width)].reduce((a, b) => graph.add(a, b));
  return graph.eq(sum, value);
}

function times(graph: Graph, word: Node, factor: bigint): Node {
  const product = graph.mul(word, graph.constant(abs(factor), graph.width(word)));
  return factor < 0n ? graph.sub(graph.zero(graph.width(word)), product) : product;
}
