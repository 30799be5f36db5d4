// A goal by cases, so that its control is constant and its words meet the algebra.
import type { Graph, Node } from '../../graph/graph.js';
import { nodesOf } from '../miter/miter.js';
import { fixing, substitute, variablesOf } from './formula.js';
import type { Solver } from './solver.js';
import { goalIn, rootsOfGoal, type Goal } from './system.js';

/** Beyond so many cases, the bits that are left stay in the claims. */
const MOST_CASES = 96;

export function isTrivial(graph: Graph, { spec, impl, assume }: Goal): boolean {
  const isSame = spec.value === impl.value && (spec.unknown === impl.unknown || graph.isZero(impl.unknown));
  return isSame || graph.isZero(assume) || graph.isOnes(spec.unknown);
}

/** The goal where a bit has a value. */
export function inCase<Kind extends Goal>(graph: Graph, goal: Kind, bit: Node, value: boolean): Kind {
  const image = substitute(graph, nodesOf([goal.spec, goal.impl]), new Map([fixing(graph, bit, value)]));
  return { ...goalIn(image, goal), assume: graph.and(goal.assume, value ? bit : graph.not(bit)) };
}

/**
 * Splits on those of some narrow variables that the two sides read, in their order, and leaves out the cases that cannot
 * arise.
 */
export function byCases(goal: Goal, selects: readonly Node[], solver: Solver): Goal[] {
  const { graph } = solver;
  const done: Goal[] = [];
  for (const pending = [goal]; pending.length > 0;) {
    const next = pending.pop()!;
    if (isTrivial(graph, next)) continue;
    const read = new Set(selects.length === 0 ? [] : variablesOf(graph, nodesOf([next.spec, next.impl])));
    const open = [...new Set(selects)].filter((variable) => read.has(variable));
    const values = new Map(open.map((variable) => [variable, valuesOf(variable, next.assume, solver)]));
    const fixed = open.filter((variable) => values.get(variable)!.length === 1);
    const select = selects.find((variable) => read.has(variable));
    if (open.some((variable) => values.get(variable)!.length === 0)) continue;
    if (fixed.length > 0)
      pending.push(withValues(graph, next, new Map(fixed.map((variable) => [variable, values.get(variable)![0]]))));
    else if (select === undefined || done.length + pending.length + values.get(select)!.length > MOST_CASES)
      done.push(next);
    else pending.push(...values.get(select)!.map((value) => withValues(graph, next, new Map([[select, value]]))));
  }
  return done;
}

/** The constants that a variable may be where a condition holds. */
function valuesOf(variable: Node, condition: Node, solver: Solver): Node[] {
  const { graph } = solver;
  const width = graph.width(variable);
  const all = Array.from({ length: 2 ** width }, (_, value) => graph.constant(BigInt(value), width));
  return all.filter((value) => solver.canHold([condition, graph.eq(variable, value)]) !== false);
}

/** The goal where some variables have these values. They then occur in it no more. */
export function withValues<Kind extends Goal>(graph: Graph, goal: Kind, values: ReadonlyMap<Node, Node>): Kind {
  return goalIn(substitute(graph, rootsOfGoal(goal), values), goal);
}
