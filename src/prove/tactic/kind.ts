import { cone } from '../../graph/cone.js';
import { Op } from '../../graph/operator.js';
import type { Goal } from './goal.js';
import { statisticsOf } from './statistics.js';

/**
 * What a goal is made of, which tells the tactics that suit it.
 * - `words`: it multiplies or divides with operators.
 * - `netlist`: one side is a multiplier made of gates, or both are large netlists.
 * - `shifts`: it has no product, but several shifters, as floating point has.
 * - `logic`: any other.
 */
export type Kind = 'words' | 'netlist' | 'shifts' | 'logic';

/** With fewer gates, SAT and diagrams decide most logic that has no product. */
const LARGE_NETLIST = 8000;
/** With this many gates for each partial product, the logic is a multiplier for certain. */
const LARGE_TREE = 5;

const known = new WeakMap<Goal, Kind>();

export function kindOf(goal: Goal): Kind {
  if (!known.has(goal)) known.set(goal, classify(goal));
  return known.get(goal)!;
}

function classify(goal: Goal): Kind {
  const { logicBits, productBits, cost, shifts, hasProduct, hasDivider } = statisticsOf(goal.graph, goal);
  if (productBits === 0 && logicBits > Math.max(LARGE_NETLIST, cost / 4)) return 'netlist';
  const isMostlyLogic = shifts < 2 || logicBits > cost / 4;
  const holdsTree = productBits > 0 && isMostlyLogic && logicBits > productBits / 2;
  if (holdsTree && (logicBits > LARGE_TREE * productBits || !sharesProduct(goal))) return 'netlist';
  if (hasProduct || hasDivider) return 'words';
  return shifts < 2 ? 'logic' : 'shifts';
}

function sharesProduct({ graph, left, right }: Goal): boolean {
  const inRight = new Set(cone(graph, [right]));
  return cone(graph, [left]).some((node) => graph.op(node) === Op.Mul && inRight.has(node));
}
