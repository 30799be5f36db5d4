import type { Budget } from '../../../base/budget.js';
import { leftOpen, type Claim } from '../../../graph/claim.js';
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { copyNode } from '../../../graph/rebuild.js';
import { unextended } from '../../algebra/input-fields.js';
import { sampleWords } from '../../simulation/samples.js';
import type { Goal } from '../../tactic/goal.js';
import { Lemmas } from '../../tactic/lemmas.js';
import { statisticsOf } from '../../tactic/statistics.js';
import { isolated, withClaim } from '../../tactic/subgoal.js';
import type { Subsearch, Tactic, TurnResult } from '../../tactic/tactic.js';

/** In nodes. A larger design is a netlist, which has no inner words. */
const LARGEST_DESIGN = 200_000;
/** SAT decides a sum of fewer terms. */
const LEAST_TERMS = 3;
/** The narrowest word has so many bits. */
const KEY_BITS = 2;
/** Words that never change in simulation all look alike. */
const MOST_CANDIDATES = 32;

/** Operators that hide their operands from a solver, unless those are the very same nodes on both sides. */
const HARD = [Op.Mul, Op.Div, Op.Rem, Op.Shl, Op.Shr];

/** Inner words of the two sides that are proved equal become one node, and the search begins anew. */
export const MERGING: Tactic = {
  name: 'merging',
  start(goal, context) {
    if (statisticsOf(goal.graph, goal).nodes > LARGEST_DESIGN) return undefined;
    const lemmas = new Lemmas(goal, context, ['merging', 'splitting']);
    let current: { merged: number; search: Subsearch } | undefined;
    let isSettled = false;
    const turn = async (budget: Budget): Promise<TurnResult> => {
      const before = current;
      if (!isSettled) {
        const share = budget.share(0.6);
        const { claim, merged } = await mergeInnerWords(goal, (lemma) => lemmas.prove(lemma, share.share(0.4)));
        isSettled = !lemmas.hasUnfinished();
        if (merged > (current?.merged ?? 0))
          current = { merged, search: context.search(isolated(withClaim(goal, claim)), { without: ['merging'] }) };
      }
      if (current === undefined) return leftOpen(isSettled ? 'method' : 'time', 'no inner words were proved equal');
      attempt.weight = 3;
      const result = await current.search.advance(budget);
      return {
        ...result,
        isPaused: !isSettled,
        hasAdvanced: result.hasAdvanced || current !== before,
        detail: `${current.merged} inner words were proved equal and merged; ${result.detail}`,
      };
    };
    const attempt = { weight: 1, turn };
    return attempt;
  },
};

/**
 * Finds inner words of the two sides that agree in simulation, up to their width, a sign or a constant, and merges
 * those that `prove` confirms.
 */
export async function mergeInnerWords(
  goal: Goal,
  prove: (claim: Claim) => Promise<boolean>,
): Promise<{ claim: Claim; merged: number }> {
  const { graph, assume } = goal;
  const nodes = cone(graph, [goal.left, goal.right]);
  const twins = findTwins(goal, nodes);
  if (twins.size === 0) return { claim: goal, merged: 0 };
  const images = new Map<Node, Node>();
  const image = (node: Node): Node => images.get(node)!;
  const inLeft = new Set(cone(graph, [goal.left]));
  let merged = 0;
  for (const node of [...inLeft, ...nodes.filter((other) => !inLeft.has(other))]) {
    images.set(node, copyNode(graph, node, graph, image));
    const twin = twins.get(node)?.(image);
    if (twin === undefined || twin === image(node)) continue;
    if (!(await prove({ left: twin, right: image(node), assume }))) continue;
    images.set(node, twin);
    merged++;
  }
  return { claim: { left: image(goal.left), right: image(goal.right), assume }, merged };
}

type Twin = (image: (node: Node) => Node) => Node;

/** For words of the right side, how to make them from a word of the left. One of the two is a long sum, or next to a hard operator. */
function findTwins(goal: Goal, nodes: readonly Node[]): Map<Node, Twin> {
  const { graph } = goal;
  const inLeft = new Set(cone(graph, [goal.left]));
  const hard = nodes.filter((node) => HARD.includes(graph.op(node)));
  const important = new Set([
    ...hard,
    ...hard.flatMap((node) => graph.operands(node).map((operand) => unextended(graph, operand))),
  ]);
  const words = nodes.filter(
    (node) => graph.width(node) > 1 && graph.op(node) !== Op.Const && unextended(graph, node) === node,
  );
  for (const sum of lastSums(graph, nodes)) important.add(sum);
  const values = hard.length === 0 ? undefined : sampleWords(goal.graph, goal, words);
  const twins = new Map<Node, Twin>();
  if (values === undefined) return twins;
  // The low bits of the change from the first sample survive a change of width and an offset.
  const keyOf = (node: Node, sign: bigint): string =>
    values
      .get(node)!
      .map((value, _, [first]) => BigInt.asUintN(KEY_BITS, sign * (value - first)))
      .join();
  const byKey = new Map<string, Node[]>();
  for (const node of words.filter((word) => inLeft.has(word))) {
    const key = keyOf(node, 1n);
    byKey.set(key, [...(byKey.get(key) ?? []).slice(-MOST_CANDIDATES), node]);
  }
  for (const node of words.filter((word) => !inLeft.has(word) && word !== goal.right)) {
    const candidates = [1n, -1n].flatMap((sign) =>
      (byKey.get(keyOf(node, sign)) ?? []).map((other) => ({ other, sign })),
    );
    for (const { other, sign } of candidates.filter(
      (candidate) => important.has(node) || important.has(candidate.other),
    )) {
      const twin = twins.get(node) ?? relation(graph, node, other, sign, values);
      if (twin !== undefined) twins.set(node, twin);
    }
  }
  return twins;
}

/** node = ±other + offset, with `other` cut or extended to the node's width, if that holds on every sample. */
function relation(
  graph: Graph,
  node: Node,
  other: Node,
  sign: bigint,
  values: ReadonlyMap<Node, bigint[]>,
): Twin | undefined {
  const width = graph.width(node);
  for (const signed of [false, true]) {
    const offsets = values
      .get(other)!
      .map((value, i) =>
        BigInt.asUintN(
          width,
          values.get(node)![i] - sign * (signed ? BigInt.asIntN(graph.width(other), value) : value),
        ),
      );
    if (offsets.some((offset) => offset !== offsets[0])) continue;
    return (image) =>
      graph.binary(
        sign > 0n ? Op.Add : Op.Sub,
        graph.constant(offsets[0], width),
        graph.resize(image(other), width, signed),
      );
  }
  return undefined;
}

/** The words in which a sum of three or more terms ends, perhaps through the muxes that choose the terms' signs. */
function lastSums(graph: Graph, nodes: readonly Node[]): Node[] {
  const terms = new Map<Node, number>();
  const inner = new Set<Node>();
  for (const node of nodes.filter((each) => [Op.Add, Op.Sub, Op.Mux].includes(graph.op(each)))) {
    const operands = graph
      .operands(node)
      .slice(-2)
      .map((operand) => unextended(graph, operand));
    const [a, b] = operands.map((operand) => terms.get(operand) ?? Number(graph.op(operand) !== Op.Const));
    terms.set(node, graph.op(node) === Op.Mux ? Math.max(a, b) : a + b);
    for (const operand of operands) if (terms.get(node)! > terms.get(operand)!) inner.add(operand);
  }
  return [...terms].filter(([node, count]) => count >= LEAST_TERMS && !inner.has(node)).map(([node]) => node);
}
