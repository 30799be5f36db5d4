// Which splits are worth a try. Each that is tried takes time from the others.
import { cone } from '../../graph/cone.js';
import { operandBits } from '../../graph/data-flow.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { unextended } from '../algebra/input-fields.js';
import { trimmed } from '../products/product.js';
import type { Goal } from '../tactic/goal.js';
import { afterShifts, selectorsOf, type Selector } from './selectors.js';

/** An adder of floats has two shifts: one aligns and one normalises. */
const MOST_AMOUNTS = 2;
/** Each split that is tried takes time from the others. */
const MOST_WORDS = 2;
/** A word that steers less than this much of what the first does is not tried. */
const MAJOR_SHARE = 0.6;

/** The likeliest first. A single select is tried only where there is little else. */
export function promisingSelectors(goal: Goal): Selector[] {
  const { graph } = goal;
  const all = selectorsOf(graph, goal);
  const isLate = afterShifts(graph, goal);
  const amounts = rankAmounts(goal, all, isLate).slice(0, MOST_AMOUNTS);
  const others = all.filter(({ word, isAmount }) => !isLate(word) && !(isAmount && graph.width(word) > 1));
  const words = others
    .filter(({ word, score }) => graph.width(word) > 1 && score >= MAJOR_SHARE * all[0].score)
    .slice(0, MOST_WORDS);
  const chosen = words[0] === all[0] ? [...words, ...amounts] : [...amounts, ...words];
  const select = others.find(({ word }) => graph.width(word) === 1) ?? all.find(({ word }) => graph.width(word) === 1);
  return chosen.length >= MOST_AMOUNTS || select === undefined ? chosen : [...chosen, select];
}

/**
 * A shift that aligns operands comes before one that normalises their sum, and best is one whose amount relates the most
 * input bits, as a difference of exponents does.
 */
function rankAmounts(goal: Goal, all: readonly Selector[], isLate: (node: Node) => boolean): Selector[] {
  const { graph } = goal;
  const distances = alignments(goal).filter(({ amounts }) => !amounts.some(isLate));
  const covered = new Set(distances.flatMap(({ amounts }) => amounts));
  const amounts = all.filter(({ word, isAmount }) => isAmount && graph.width(word) > 1 && !covered.has(word));
  const rankOf = ({ word }: Selector): number => {
    const related = [...operandBits(graph, [word]).values()].reduce((sum, bits) => sum + bits.size, 0);
    return isLate(word) ? 0 : 1 + related;
  };
  const ranks = new Map([...distances.slice(0, 1), ...amounts].map((selector) => [selector, rankOf(selector)]));
  return [...ranks.keys()].sort((a, b) => ranks.get(b)! - ranks.get(a)!);
}

/** Where an exact sum adds x << s and y << t, all that matters is how far apart they are, up to their widths. */
function alignments({ graph, left, right, assume }: Goal): (Selector & { amounts: Node[] })[] {
  const assumed = new Set(cone(graph, [assume]));
  const found = new Map<Node, Selector & { amounts: Node[] }>();
  for (const node of cone(graph, [left, right]).filter((each) => [Op.Add, Op.Sub].includes(graph.op(each)))) {
    const shifts = graph
      .operands(node)
      .map((operand) => unextended(graph, operand))
      .sort((a, b) => a - b);
    if (shifts.some((shift) => graph.op(shift) !== Op.Shl)) continue;
    const amounts = shifts.map((shift) => trimmed(graph, graph.operand(shift, 1)));
    const width = Math.max(...amounts.map((amount) => graph.width(amount)));
    const [s, t] = amounts.map((amount) => graph.resize(amount, width));
    const isLess = graph.less(s, t);
    if (assumed.has(isLess) || s === t) continue;
    const word = graph.mux(isLess, graph.sub(t, s), graph.sub(s, t));
    const limit = Math.max(...shifts.map((shift) => graph.significantWidth(graph.operand(shift, 0))));
    found.set(word, {
      word,
      amounts,
      limit: BigInt(limit + GUARD_BITS),
      score: 0,
      isAmount: true,
      name: 'the distance of the shifts',
    });
  }
  return [...found.values()];
}

/** Operands that do not overlap may still meet in the bits that decide the rounding. */
const GUARD_BITS = 3;
