import { variablesOf, substitute } from '../system/formula.js';
import type { Node } from '../../graph/graph.js';
import type { Solver } from '../system/solver.js';

/** A handshake is a few gates, and a few values of its variables cover it. */
const MOST_VALUES = 256;
const CONFLICTS = 10_000;

/** The condition, without these variables, under which some value of them makes it true. Undefined if that is too large. */
export function exists(solver: Solver, variables: readonly Node[], condition: Node): Node | undefined {
  const { graph } = solver;
  const bound = variablesOf(graph, [condition]).filter((variable) => variables.includes(variable));
  if (bound.length === 0) return condition;
  let covered = graph.zero(1);
  for (let round = 0; round < MOST_VALUES; round++) {
    const isLeft = solver.canHold([condition, graph.not(covered)], CONFLICTS);
    if (isLeft !== true) return isLeft === false ? covered : undefined;
    const values = [...solver.assignment(bound)].map(
      ([variable, value]) => [variable, graph.constant(value, graph.width(variable))] as const,
    );
    covered = graph.or(covered, substitute(graph, [condition], new Map(values))(condition));
  }
  return undefined;
}

/** Whether, wherever `where` holds, some value of these variables makes a condition true; undefined if that stays open. */
export function canAlways(
  solver: Solver,
  variables: readonly Node[],
  condition: Node,
  where = solver.graph.ones(1),
): boolean | undefined {
  const possible = exists(solver, variables, condition);
  const hasException =
    possible === undefined ? undefined : solver.canHold([where, solver.graph.not(possible)], CONFLICTS);
  return hasException === undefined ? undefined : !hasException;
}
