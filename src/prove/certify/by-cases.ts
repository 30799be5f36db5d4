// Claims that follow from simpler ones: the cases of a word, the values that an assumption fixes, the comparisons inside a flag.
import { withinLimits, type Budget } from '../../base/budget.js';
import { pow2 } from '../../base/math/bits.js';
import type { Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import { equalitiesOf } from '../../graph/equalities.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { statedBy } from '../../verify/claims.js';
import { promisingSelectors } from '../cases/promising.js';
import { modesOf, selectBehind, type Selector } from '../cases/selectors.js';
import { canHold } from '../division/cases.js';
import { trimmed } from '../products/product.js';
import { goalOf } from '../tactic/goal.js';
import { byFacts } from './deduction.js';
import type { Writer } from './writer.js';

export type Prove = (claim: Claim) => Promise<boolean>;

/** More cases than this are never all proved in time. */
const MOST_CASES = 600;

/** The ways to split that the search would try: words with few values first, and single selects last. */
export function splitsOf(graph: Graph, claim: Claim): Node[][] {
  const goal = goalOf(graph, claim);
  const rankOf = ({ word, isAmount }: Selector): number => (graph.width(word) === 1 ? 2 : isAmount ? 1 : 0);
  const selectors = withinLimits(() => [
    ...modesOf(goal),
    ...promisingSelectors(goal).sort((a, b) => rankOf(a) - rankOf(b)),
  ]);
  return (Array.isArray(selectors) ? selectors : [])
    .filter(({ limit }) => limit <= MOST_CASES)
    .map((selector) => conditionsOf(graph, selector));
}

/** One for each value below the limit, and one for the rest. An amount that a mux chooses is split together with that choice. */
export function conditionsOf(graph: Graph, { word, limit, isAmount }: Selector): Node[] {
  const width = graph.width(word);
  const count = Number(limit < pow2(width) ? limit : pow2(width));
  const values = Array.from({ length: count }, (_, value) => graph.eq(word, graph.constant(BigInt(value), width)));
  if (count < pow2(width)) values.push(graph.not(graph.less(word, graph.constant(limit, width))));
  const select = isAmount ? selectBehind(graph, word) : undefined;
  if (select === undefined) return values;
  return [graph.not(select), select].flatMap((choice) => values.map((value) => graph.and(choice, value)));
}

/** Some condition always holds. Cases that were proved in an earlier round stay. */
export async function certifyByCases(
  writer: Writer,
  claim: Claim,
  conditions: readonly Node[],
  budget: Budget,
  prove: Prove,
): Promise<void> {
  const { graph } = writer;
  const cases: Claim[] = [];
  for (const condition of conditions) {
    const each = { ...claim, assume: graph.and(claim.assume, condition) };
    if (!writer.has(each) && withinLimits(() => canHold(graph, each.assume, budget)) === false) continue;
    if (!writer.has(each) && !(await prove(each))) return;
    cases.push(each);
  }
  byFacts(writer, [claim], { facts: cases, free: [claim.left, claim.right] }, budget.share(0.5));
}

/** A flag such as `y != golden` is 0 if the words that it compares are equal. */
export async function certifyByEqualities(writer: Writer, claim: Claim, budget: Budget, prove: Prove): Promise<void> {
  const facts = equalitiesOf(writer.graph, claim) ?? [];
  for (const fact of facts) if (!(await prove(fact))) return;
  if (facts.length > 0)
    byFacts(writer, [claim], { facts, free: facts.flatMap(({ left, right }) => [left, right]) }, budget);
}

/** Words of the claim, each with what the assumption leaves of it. They are proved equal, unless it says so outright. */
export function fixedWords(writer: Writer, claim: Claim, budget: Budget): Map<Node, Node> {
  const { graph } = writer;
  const { assume } = claim;
  const stated = statedBy(graph, assume);
  const implied = new Map<Node, Node>();
  const fix = (word: Node, value: Node): void => {
    const [first, ...others] = graph.operands(word);
    if (graph.op(word) === Op.Slice && graph.op(first) === Op.Input)
      implied.set(first, overwritten(graph, implied.get(first) ?? first, graph.low(word), value));
    else if (graph.op(word) === Op.Concat)
      [first, ...others].forEach((part, i) => fix(part, graph.slice(value, graph.offsets(word)[i], graph.width(part))));
    else if (graph.op(word) !== Op.Const && !stated.has(word)) implied.set(word, value);
  };
  for (const [word, value] of stated) fix(word, value);
  const used = new Set(stated.size === 0 ? [] : cone(graph, [claim.left, claim.right]));
  for (const shift of [...used].filter((node) => isEmptied(graph, node, stated)))
    implied.set(shift, graph.zero(graph.width(shift)));

  const claims = [...implied].filter(([word]) => used.has(word)).map(([left, right]) => ({ left, right, assume }));
  byFacts(writer, claims, { facts: [], free: [] }, budget);
  return new Map([
    ...stated,
    ...claims.filter((each) => writer.has(each)).map(({ left, right }) => [left, right] as const),
  ]);
}

function overwritten(graph: Graph, word: Node, low: number, value: Node): Node {
  const bitAt = (i: number): Node =>
    i >= low && i < low + graph.width(value) ? graph.bit(value, i - low) : graph.bit(word, i);
  return graph.concat(Array.from({ length: graph.width(word) }, (_, i) => bitAt(i)));
}

/** Whether it is a shift whose amount is stated to be at least its width. */
function isEmptied(graph: Graph, node: Node, stated: ReadonlyMap<Node, Node>): boolean {
  if (graph.op(node) !== Op.Shl && graph.op(node) !== Op.Shr) return false;
  const amount = trimmed(graph, graph.operand(node, 1));
  return [...stated].some(([bit, value]) => {
    const [word, limit] = graph.operands(bit);
    const isLarge = graph.op(bit) === Op.Less && graph.isZero(value) && word === amount;
    return isLarge && (graph.value(limit) ?? 0n) >= graph.width(node);
  });
}
