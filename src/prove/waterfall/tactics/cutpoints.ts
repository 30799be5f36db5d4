// Where both sides go on from the same hard words, those become free inputs. What holds for all their values holds for theirs.
import type { Budget } from '../../../base/budget.js';
import { leftOpen, mapClaim, rootsOf } from '../../../graph/claim.js';
import { cone } from '../../../graph/cone.js';
import type { Node } from '../../../graph/graph.js';
import { isWiring, Op } from '../../../graph/operator.js';
import { rebuild } from '../../../graph/rebuild.js';
import { goalOf, type Goal } from '../../tactic/goal.js';
import { isolated } from '../../tactic/subgoal.js';
import type { Tactic, TurnResult } from '../../tactic/tactic.js';

/** A word is hard if a product, or this many wide adders and shifters, lie on a path to it. */
const LEAST_DEPTH = 3;
/** Narrower words are control, on whose exact values a claim mostly rests. */
const NARROWEST_WORD = 8;

export const CUTPOINTS: Tactic = {
  name: 'cutpoints',
  start(goal, context) {
    const { graph } = goal;
    const words = sharedHardWords(goal);
    if (words.length === 0) return undefined;
    const free = new Map(words.map((word) => [word, graph.input('a shared word', graph.width(word))]));
    const claim = mapClaim(goal, rebuild(graph, rootsOf(goal), graph, free));
    const search = context.search(isolated({ ...goalOf(graph, claim), nameOf: goal.nameOf }), {
      without: ['cutpoints', 'rare bugs'],
    });
    const turn = async (budget: Budget): Promise<TurnResult> => {
      const result = await search.advance(budget);
      const detail = `${result.detail}, with the shared words left free`;
      if (result.outcome !== 'refuted') return { ...result, detail };
      return leftOpen('spurious', 'the sides differ on values that their shared words may never have');
    };
    return { turn };
  },
};

/** The last hard words that both sides have, as the words from which their own logic is wired. */
function sharedHardWords({ graph, left, right }: Goal): Node[] {
  const inLeft = new Set(cone(graph, [left]));
  const inRight = new Set(cone(graph, [right]));
  const depths = new Map<Node, number>();
  for (const node of [...inLeft].filter((each) => inRight.has(each))) {
    const below = graph.operands(node).reduce((deepest, operand) => Math.max(deepest, depths.get(operand)!), 0);
    depths.set(node, below + (graph.width(node) < NARROWEST_WORD ? 0 : (DEPTHS[graph.op(node)] ?? 0)));
  }
  const isCut = (node: Node): boolean =>
    (depths.get(node) ?? 0) >= LEAST_DEPTH && graph.width(node) >= NARROWEST_WORD && !isWiring(graph.op(node));
  return cone(graph, [left, right], isCut).filter(isCut);
}

const DEPTHS: Partial<Record<Op, number>> = {
  [Op.Add]: 1,
  [Op.Sub]: 1,
  [Op.Shl]: 1,
  [Op.Shr]: 1,
  [Op.Mul]: LEAST_DEPTH,
  [Op.Div]: LEAST_DEPTH,
  [Op.Rem]: LEAST_DEPTH,
};
