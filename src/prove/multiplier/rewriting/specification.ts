import type { Budget } from '../../../base/budget.js';
import { pow2 } from '../../../base/math/bits.js';
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { isArithmetic } from '../../algebra/cut/widening.js';
import type { Word } from '../../netlist/arithmetic.js';
import { FALSE, TRUE, type Gate } from '../../netlist/netlist.js';
import type { Cover } from '../adder-recovery/cover.js';
import type { Polynomial } from './polynomial.js';

/** A multiple of a constant, of a word, or of a product of two words. */
export interface Summand {
  coefficient: bigint;
  factors: Node[];
}

/** A widened node as a sum of products of unsigned words, mod 2^width. */
export function summandsOf(graph: Graph, root: Node): Summand[] {
  const weights = new Map([[root, 1n]]);
  const summands: Summand[] = [];
  const pass = (node: Node, weight: bigint): void => void weights.set(node, (weights.get(node) ?? 0n) + weight);
  // Each node that gets a weight counts mod 2^(its width) at most, so its own wrap-around is lost in the root's.
  for (const node of cone(graph, [root], (leaf) => !isArithmetic(graph, leaf)).reverse()) {
    const coefficient = BigInt.asIntN(graph.width(root), weights.get(node) ?? 0n);
    if (coefficient === 0n) continue;
    const operands = graph.operands(node);
    const [a, b] = operands;
    const op = isArithmetic(graph, node) ? graph.op(node) : undefined;
    if (op === Op.Add || op === Op.Sub) {
      pass(a, coefficient);
      pass(b, op === Op.Add ? coefficient : -coefficient);
    } else if (op === Op.Mul) {
      if (graph.op(b) === Op.Const) pass(a, coefficient * graph.value(b)!);
      else summands.push({ coefficient, factors: [a, b] });
    } else if (op === Op.Slice) {
      pass(a, coefficient);
    } else if (op === Op.Concat) {
      const offsets = graph.offsets(node);
      pass(operands.at(-1)!, coefficient * pow2(offsets.at(-1)!));
      operands
        .slice(0, -1)
        .forEach((part, i) => summands.push({ coefficient: coefficient * pow2(offsets[i]), factors: [part] }));
    } else {
      summands.push({ coefficient, factors: [node] });
    }
  }
  return summands;
}

/** A summand whose factors have become gates. There are at most two. */
export interface Product {
  coefficient: bigint;
  words: readonly Word[];
}

/** sign·Σ 2^i·(the bits of column i) */
export function rowsOf(columns: readonly Word[], sign: bigint): Product[] {
  return Array.from({ length: Math.max(...columns.map((column) => column.length)) }, (_, row) => ({
    coefficient: sign,
    words: [columns.map((column) => column[row] ?? FALSE)],
  }));
}

export function addProduct(
  polynomial: Polynomial,
  cover: Cover,
  { coefficient, words }: Product,
  budget: Budget,
): void {
  const [first, second] = [0, 1].map((i) => linearForm(words[i] ?? [TRUE], polynomial.width));
  for (const [x, weightX] of first) {
    const scaled = coefficient * weightX;
    budget.spend(second.length);
    for (const [y, weightY] of second)
      polynomial.add(polynomial.times(cover.variables[x], cover.variables[y]), scaled * weightY);
  }
}

/** The weight of each gate, with ¬g = 1 − g. Gate 0 holds the constant. */
function linearForm(word: Word, width: number): [Gate, bigint][] {
  const weights = new Map<Gate, bigint>();
  const add = (gate: Gate, weight: bigint): void =>
    void weights.set(gate, BigInt.asIntN(width, (weights.get(gate) ?? 0n) + weight));
  word.forEach((bit, i) => {
    if (bit & 1) add(0, pow2(i));
    if (bit > TRUE) add(bit >> 1, bit & 1 ? -pow2(i) : pow2(i));
  });
  return [...weights].filter(([, weight]) => weight !== 0n);
}
