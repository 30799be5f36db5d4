// The cases of a goal by the values of one word. Together they cover every input, whatever was guessed about the values.
import { Budget } from '../../base/budget.js';
import { pow2 } from '../../base/math/bits.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { rebuild } from '../../graph/rebuild.js';
import { Blaster } from '../netlist/bit-blaster.js';
import { trimmed } from '../products/product.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import type { Subgoal } from '../tactic/conjunction.js';
import { fixAssumedInputs } from '../tactic/fixed-inputs.js';
import { goalOf, type Goal } from '../tactic/goal.js';
import { isolated, substituted } from '../tactic/subgoal.js';
import { impliedBits } from './implied-inputs.js';
import { selectBehind, type Selector } from './selectors.js';

/** More cases than this are never all proved in time. */
const MOST_CASES = 600;
/** To find out whether the word can have a value. One that stays in doubt gets a case. */
const CONFLICTS = 200;
/** An amount is chosen by its sign, by saturation and by special operands, but seldom by more. */
const MOST_CHOICES = 2;
/** So few values are not worth asking about. */
const FEW_VALUES = 4n;

/**
 * Undefined if there are too many, or if the split would give the goal back. An amount that a mux chooses, such as the size
 * of a difference, is split together with that choice.
 */
export function casesOf(goal: Goal, selector: Selector, budget: Budget, choices = MOST_CHOICES): Subgoal[] | undefined {
  const { graph } = goal;
  const { word, isAmount } = selector;
  const select = isAmount && choices > 0 ? selectBehind(graph, word) : undefined;
  if (select === undefined) return casesByValue(goal, selector, budget);
  const name = nameOf(goal, selector);
  const halves = [0n, 1n].map((value) => {
    const choice = `${nameOf(goal, { word: select })} = ${value}`;
    const { image, ...half } = withValue(goal, select, value, [word]);
    const inner = { ...selector, name, word: image(word) };
    const cases = half.graph.op(inner.word) === Op.Const ? undefined : casesOf(half, inner, budget, choices - 1);
    return (
      cases?.map((each) => ({ ...each, name: `${choice}, ${each.name}` })) ?? [
        { name: choice, goal: () => isolated(fixAssumedInputs(half)) },
      ]
    );
  });
  return halves.flat();
}

function casesByValue(goal: Goal, selector: Selector, budget: Budget): Subgoal[] | undefined {
  const { graph } = goal;
  const { word, limit } = selector;
  const width = graph.width(word);
  const end = limit < pow2(width) ? limit : pow2(width);
  if (end > MOST_CASES) return undefined;
  const name = nameOf(goal, selector);
  const all = Array.from({ length: Number(end) }, (_, value) => BigInt(value));
  const equals = (value: bigint): Node => graph.eq(word, graph.constant(value, width));
  const isSmall = end < pow2(width) ? graph.less(word, graph.constant(end, width)) : graph.ones(1);
  const isPossible = end <= FEW_VALUES ? () => true : possibility(goal, budget);
  const values = all.filter((value) => isPossible(equals(value)));
  if (values.length === 0) return undefined;

  // Looking for implied bits costs as much as an easy case, so one value stands for all.
  const fixesInputs = end > FEW_VALUES && impliedBits(graph, equals(values[values.length >> 1]), budget).length > 0;
  const prepared = (inner: Goal): Goal => fixAssumedInputs(fixesInputs ? withImpliedBits(inner) : inner);
  const cases: Subgoal[] = values.map((value) => ({
    name: `${name} = ${value}`,
    goal: () => isolated(prepared(withValue(goal, word, value))),
  }));
  const isLarge = graph.not(isSmall);
  const hasLarge = !graph.isZero(isLarge) && isPossible(isLarge);
  if (hasLarge) cases.push({ name: `${name} ≥ ${end}`, goal: () => withLargeAmount(goal, word, end, isLarge) });
  if (values.length === all.length && (hasLarge || graph.isZero(isLarge))) return cases;
  const isOther = values.reduce(
    (other, value) => graph.and(other, graph.not(equals(value))),
    hasLarge ? isSmall : graph.ones(1),
  );
  const impossible = { left: graph.zero(1), right: isOther, assume: goal.assume };
  return [
    ...cases,
    { name: `no other ${name}`, goal: () => isolated({ ...goalOf(graph, impossible), confirm: () => undefined }) },
  ];
}

function withImpliedBits(goal: Goal): Goal {
  const { graph, assume } = goal;
  const bits = impliedBits(graph, assume, new Budget());
  return { ...goal, assume: bits.reduce((all, bit) => graph.and(all, bit), assume) };
}

/** False only for a condition that no input meets together with the assumption. */
function possibility({ graph, assume }: Goal, budget: Budget): (condition: Node) => boolean {
  const blaster = new Blaster(graph, budget);
  const solver = new NetlistSolver(blaster.netlist, budget);
  return (condition) => solver.solve([...blaster.word(assume), ...blaster.word(condition)], CONFLICTS) !== 'unsat';
}

/** Each case is built in a graph of its own, so that the goal's does not grow. `image` gives what becomes of the `others`. */
function withValue(
  whole: Goal,
  wholeWord: Node,
  value: bigint,
  others: readonly Node[] = [],
): Goal & { image: (node: Node) => Node } {
  const { image, ...goal } = isolated(whole, [wholeWord, ...others]);
  const { graph } = goal;
  const word = image(wholeWord);
  const constant = graph.constant(value, graph.width(word));
  const parts = partsOf(graph, word, constant);
  const inner = substituted(goal, parts);
  const assume = graph.op(word) === Op.Input ? inner.assume : graph.and(inner.assume, graph.eq(word, constant));
  return { ...inner, assume, image: (other) => rebuild(graph, [image(other)], graph, parts)(image(other)) };
}

/** The word and its constant. Slices of a concatenation are slices of its parts, so those are replaced too. */
function partsOf(graph: Graph, word: Node, constant: Node): Map<Node, Node> {
  const replacements = new Map([[word, constant]]);
  if (graph.op(word) !== Op.Concat) return replacements;
  graph.operands(word).forEach((part, i) => {
    const isLeaf = graph.op(part) === Op.Const || graph.op(part) === Op.Input;
    if (!isLeaf) replacements.set(part, graph.slice(constant, graph.offsets(word)[i], graph.width(part)));
  });
  return replacements;
}

/** A shift by at least its width gives 0. */
function withLargeAmount(goal: Goal, amount: Node, least: bigint, isLarge: Node): Goal {
  const { graph } = goal;
  const isEmptied = (node: Node): boolean =>
    [Op.Shl, Op.Shr].includes(graph.op(node)) &&
    graph.width(node) <= least &&
    trimmed(graph, graph.operand(node, 1)) === amount;
  const shifts = cone(graph, [goal.left, goal.right]).filter(isEmptied);
  const inner = substituted(goal, new Map(shifts.map((shift) => [shift, graph.zero(graph.width(shift))])));
  return isolated(fixAssumedInputs({ ...inner, assume: graph.and(inner.assume, isLarge) }));
}

function nameOf(goal: Goal, { word, name }: Pick<Selector, 'word' | 'name'>): string {
  const { graph } = goal;
  const known = name ?? (graph.op(word) === Op.Input ? graph.name(word) : goal.nameOf(word));
  if (known !== undefined) return known;
  if (graph.op(word) !== Op.Slice) return graph.width(word) === 1 ? 'a select' : 'an inner word';
  const [low, high] = [graph.low(word), graph.low(word) + graph.width(word) - 1];
  return `${nameOf(goal, { word: graph.operand(word, 0) })}[${high === low ? low : `${high}:${low}`}]`;
}
