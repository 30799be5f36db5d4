// The words on which a goal may be split: those that steer much of its logic.
import { bitLength, pow2 } from '../../base/math/bits.js';
import type { Claim } from '../../graph/claim.js';
import { cone, support } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { isBitwise, Op } from '../../graph/operator.js';
import { productsUnder, trimmed } from '../products/product.js';
import type { Goal } from '../tactic/goal.js';
import { statisticsOf } from '../tactic/statistics.js';

/** Wider words have too many values, unless they are the amount of a shift. */
const WIDEST_SELECTOR = 8;
const WIDEST_AMOUNT = 16;
/** So many muxes that read the low bits of one word are a shifter. */
const LEAST_STAGES = 3;
/** Inputs this narrow, beside a multiplier, are taken to select its modes. */
const WIDEST_MODE = 3;
/** Each value of them may need a proof of the multiplier. */
const MOST_MODE_BITS = 5;
/** A mux, mask or shifter of fewer bits is control logic itself. */
const NARROWEST_DATA = 8;
/** How far a select is followed through gates and comparisons to the words that decide it. */
const DEEPEST = 4;

export interface Selector {
  word: Node;
  /** All values from this one on are one case, as they are for a shift. */
  limit: bigint;
  /** The bits of data that it steers. */
  score: number;
  isAmount?: boolean;
  /** For a word that no design has. */
  name?: string;
}

/** The narrow inputs beside a wide multiplier, if there are few. */
export function modesOf(goal: Goal): Selector[] {
  const { graph } = goal;
  const { inputs, productBits } = statisticsOf(graph, goal);
  const narrow = inputs.filter((input) => graph.width(input) <= WIDEST_MODE);
  const bits = narrow.reduce((sum, input) => sum + graph.width(input), 0);
  if (productBits < NARROWEST_DATA ** 2 / 2 || bits === 0 || bits > MOST_MODE_BITS) return [];
  const steered = new Set(
    support(
      graph,
      productsUnder(graph, [goal.left, goal.right]).flatMap(({ x, y }) => [x, y]),
    ),
  );
  const selectors = selectorsOf(graph, goal);
  const chosen = new Set(selectors.filter(({ score }) => 2 * score >= selectors[0].score).map(({ word }) => word));
  return narrow
    .filter((input) => steered.has(input) || chosen.has(input))
    .map((word) => selectorFor(graph, word))
    .sort((a, b) => Number(b.limit - a.limit));
}

export function selectorFor(graph: Graph, word: Node): Selector {
  return { word, limit: pow2(graph.width(word)), score: 0 };
}

/** Those that steer most first. */
export function selectorsOf(graph: Graph, { left, right }: Claim): Selector[] {
  const scores = new Map<Node, number>();
  const shiftWidths = new Map<Node, number>();
  const credit = (word: Node, bits: number): void => void scores.set(word, (scores.get(word) ?? 0) + bits);
  const creditAmount = (amount: Node, width: number): void => {
    credit(amount, width * bitLength(BigInt(width)));
    shiftWidths.set(amount, Math.max(width, shiftWidths.get(amount) ?? 0));
  };
  const stages = new Map<Node, Set<Node>>();
  const creditSelect = (select: Node, bits: number): void => {
    // A shifter of mux stages reads its amount bit by bit.
    const source = graph.op(select) === Op.Slice ? graph.operand(select, 0) : undefined;
    if (source !== undefined && graph.op(source) !== Op.Input && graph.width(source) <= WIDEST_AMOUNT) {
      if (graph.low(select) < LEAST_STAGES) stages.set(source, (stages.get(source) ?? new Set<Node>()).add(select));
      if (stages.get(source)?.size === LEAST_STAGES) creditAmount(source, bits);
    }
    for (const word of new Set([select, ...wordsBehind(graph, select, DEEPEST)])) credit(word, bits);
  };
  for (const node of cone(graph, [left, right])) {
    const width = graph.width(node);
    const op = graph.op(node);
    if (width < NARROWEST_DATA) continue;
    if (op === Op.Mux) creditSelect(graph.operand(node, 0), width);
    if (op === Op.And || op === Op.Xor) {
      for (const mask of graph.operands(node).filter((operand) => graph.op(operand) === Op.Repeat))
        creditSelect(graph.operand(mask, 0), width);
    }
    if (op === Op.Shl || op === Op.Shr) creditAmount(trimmed(graph, graph.operand(node, 1)), width);
  }
  const selectors = [...scores].map(([word, score]) => ({
    word,
    score,
    isAmount: shiftWidths.has(word),
    limit: BigInt(shiftWidths.get(word) ?? pow2(graph.width(word))),
  }));
  return selectors.sort((a, b) => b.score - a.score || a.word - b.word);
}

/** The narrow words whose bits or comparisons with constants make a select. */
function wordsBehind(graph: Graph, select: Node, depth: number): Node[] {
  const op = graph.op(select);
  const operands = graph.operands(select).filter((operand) => graph.op(operand) !== Op.Const);
  if (op === Op.Input) return [select];
  if (op === Op.Slice || ((op === Op.Eq || op === Op.Less) && operands.length === 1)) {
    const word = trimmed(graph, operands[0]);
    return graph.width(word) <= WIDEST_SELECTOR ? [word] : [];
  }
  return isBitwise(op) && depth > 0 ? operands.flatMap((operand) => wordsBehind(graph, operand, depth - 1)) : [];
}

/** The select that decides how an amount is computed: that of its last mux, or of one that swaps its operands. */
export function selectBehind(graph: Graph, amount: Node): Node | undefined {
  const last = graph.op(amount) === Op.Slice ? graph.operand(amount, 0) : amount;
  if (graph.op(last) === Op.Mux) return graph.operand(last, 0);
  const isPassed = (node: Node): boolean =>
    graph.width(node) > 1 && graph.op(node) !== Op.Mul && graph.op(node) !== Op.Shl && graph.op(node) !== Op.Shr;
  const isSwap = (node: Node): boolean =>
    graph.op(node) === Op.Mux && graph.operands(node).every((operand) => graph.op(operand) !== Op.Const);
  const swap = cone(graph, [amount], (node) => !isPassed(node)).findLast((node) => isPassed(node) && isSwap(node));
  return swap === undefined ? undefined : graph.operand(swap, 0);
}

/** Whether a node comes after a shift by a variable, as the amount that normalises a sum does. */
export function afterShifts(graph: Graph, { left, right }: Claim): (node: Node) => boolean {
  const isLate = new Uint8Array(graph.size);
  for (const node of cone(graph, [left, right])) {
    const isShift = graph.op(node) === Op.Shl || graph.op(node) === Op.Shr;
    isLate[node] = Number(isShift || graph.operands(node).some((operand) => isLate[operand] === 1));
  }
  return (node) => isLate[node] === 1;
}
