// From a state with nothing pending, another start must be possible.
import type { Node } from '../../../graph/graph.js';
import { allOf, anyOf, substitute } from '../../system/formula.js';
import { canAlways } from '../quantify.js';
import type { Exploration } from './exploration.js';
import type { Phase } from './phases.js';
import type { Stepper } from './stepper.js';

export type Liveness =
  | { verdict: 'live' | 'never starts' | 'open' }
  /** No start follows a state in which `stuck` holds. Whether a run reaches one is not known. */
  | { verdict: 'may stick'; stuck: Node };

export function livenessOf({ rests }: Exploration, { graph, monitor, solver, variables }: Stepper): Liveness {
  const valueIn = ({ words }: Phase, node: Node): Node =>
    substitute(graph, [node], new Map(variables.map((variable, i) => [variable, words[i]])))(node);
  const idle = [...rests.keys()].filter((phase) => !graph.isZero(valueIn(phase, monitor.idle)));

  /** The least set that has each idle phase for which `joins` holds, given those that it has already. */
  const closure = (joins: (leadsOn: Node) => boolean): Set<Phase> => {
    const found = new Set<Phase>();
    const asked = new Map<Phase, Node>();
    for (let before = -1; before < found.size;) {
      before = found.size;
      for (const phase of idle.filter((each) => !found.has(each)).reverse()) {
        const ways = rests
          .get(phase)!
          .map(({ condition, events, to }) =>
            to !== undefined && found.has(to) ? condition : graph.and(condition, events.starts),
          );
        const leadsOn = anyOf(graph, ways);
        if (asked.get(phase) !== leadsOn && joins(leadsOn)) found.add(phase);
        asked.set(phase, leadsOn);
      }
    }
    return found;
  };
  const live = closure((leadsOn) => canAlways(solver, monitor.inputs, leadsOn) === true);
  if (live.size === idle.length) return { verdict: 'live' };
  const hopeful = closure((leadsOn) => solver.canHold([leadsOn]) !== false);
  if (hopeful.size === 0) return { verdict: 'never starts' };
  const dead = idle.filter((phase) => !hopeful.has(phase));
  if (dead.length === 0) return { verdict: 'open' };
  const isIn = ({ words }: Phase): Node =>
    allOf(
      graph,
      variables.map((variable, i) => graph.eq(variable, words[i])),
    );
  return { verdict: 'may stick', stuck: anyOf(graph, dead.map(isIn)) };
}
