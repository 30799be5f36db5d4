// The words on which a goal may be split: those that steer much of its logic.
import { bitLength, pow2 } from '../../base/math/bits.js';
import type { Claim } from '../../graph/claim.js';
import { cone, support } from '../../graph/cone.js';
import { operandBits } from '../../graph/data-flow.js';
import type { Graph, Node } from '../../graph/graph.js';
import { isBitwise, Op } from '../../graph/operator.js';
import { productsUnder, trimmed } from '../products/product.js';
import type { Goal } from '../tactic/goal.js';
import { statisticsOf } from '../tactic/statistics.js';

/** Wider words have too many values, unless they are the amount of a shift. */
const WIDEST_SELECTOR = 8;
/** Inputs this narrow, beside a multiplier, are taken to select its modes. */
const WIDEST_MODE = 3;
const MOST_MODE_BITS = 5;
/** A mux, mask or shifter of fewer bits is control logic itself. */
const NARROWEST_DATA = 8;
/** How far a select is followed through gates and comparisons to the words that decide it. */
const DEEPEST = 4;

/** Each split that is tried takes time from the others. */
const MOST_AMOUNTS = 2;
const MOST_WORDS = 2;
/** A word that steers less than this much of what the first does is not tried. */
const MAJOR_SHARE = 0.6;

export interface Selector {
  word: Node;
  /** All values from this one on are one case, as they are for a shift. */
  limit: bigint;
  /** The bits of data that it steers. */
  score: number;
  isAmount?: boolean;
}

/** The narrow inputs beside a wide multiplier, if there are few. */
export function modesOf(goal: Goal): Selector[] {
  const { graph } = goal;
  const { inputs, productBits } = statisticsOf(graph, goal);
  const narrow = inputs.filter((input) => graph.width(input) <= WIDEST_MODE);
  const bits = narrow.reduce((sum, input) => sum + graph.width(input), 0);
  if (productBits < NARROWEST_DATA ** 2 / 2 || bits > MOST_MODE_BITS) return [];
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
  const creditSelect = (select: Node, bits: number): void => {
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
    if (op === Op.Shl || op === Op.Shr) {
      const amount = trimmed(graph, graph.operand(node, 1));
      credit(amount, width * bitLength(BigInt(width)));
      shiftWidths.set(amount, Math.max(width, shiftWidths.get(amount) ?? 0));
    }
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

/**
 * The splits that are worth a try. A shift that aligns operands comes before one that normalises their sum, and best is
 * one whose amount relates the most input bits, as a difference of exponents does.
 */
export function promisingSelectors(goal: Goal): Selector[] {
  const { graph, left, right } = goal;
  const isLate = new Uint8Array(graph.size);
  for (const node of cone(graph, [left, right])) {
    const isShift = [Op.Shl, Op.Shr].includes(graph.op(node));
    isLate[node] = Number(isShift || graph.operands(node).some((operand) => isLate[operand] === 1));
  }
  const all = selectorsOf(graph, goal);
  const early = all.filter(({ word }) => isLate[word] === 0);
  const related = ({ word }: Selector): number =>
    [...operandBits(graph, [word]).values()].reduce((sum, bits) => sum + bits.size, 0);
  const ranks = new Map(
    all
      .filter(({ isAmount, word }) => isAmount && graph.width(word) > 1)
      .map((selector) => [selector, isLate[selector.word] ? 0 : 1 + related(selector)]),
  );
  const amounts = [...ranks.keys()].sort((a, b) => ranks.get(b)! - ranks.get(a)!);
  const isMajor = ({ score }: Selector): boolean => score >= MAJOR_SHARE * all[0].score;
  const [words, bits] = [true, false].map((isWord) =>
    early.filter((each) => !ranks.has(each) && graph.width(each.word) > 1 === isWord),
  );
  const chosen = [...amounts.slice(0, MOST_AMOUNTS), ...words.filter(isMajor).slice(0, MOST_WORDS)];
  const [first, ...others] = chosen;
  const opcode = others.find(({ word, isAmount }) => !isAmount && word === all[0].word);
  const ordered = opcode === undefined ? chosen : [opcode, first, ...others.filter((other) => other !== opcode)];
  return ordered.length >= MOST_AMOUNTS
    ? ordered
    : [...ordered, ...(bits.length > 0 ? bits : all).slice(0, 1).filter((bit) => !ordered.includes(bit))];
}
