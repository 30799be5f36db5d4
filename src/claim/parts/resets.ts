// A shared part has state, so a reset counts for it even where an assumption keeps that off.
import { SIDES, type Side } from '../../base/result/spec-impl.js';
import { support } from '../../graph/cone.js';
import type { Node } from '../../graph/graph.js';
import { rebuild } from '../../graph/rebuild.js';
import type { Inputs, Miter, State } from '../miter/miter.js';
import { isResetPort } from '../state/registers/reset-names.js';

/** How the ports end that `storage.ts` makes of an asynchronous set and reset. */
const ASYNCHRONOUS = / \((?:set|reset)\)$/;

/** Whether this level of an input of one bit gives a constant to a word that goes into a part, or to a set or a reset. */
export function clearsPart(miter: Miter, index: number, high: boolean, stateOf?: (side: Side) => State): boolean {
  const { graph, ports, parts } = miter;
  const forced = miter.inputs().with(index, graph.constant(BigInt(high), 1));
  const isConstant = (side: Side, word: Node, inputs: Inputs): boolean =>
    graph.value(miter.copy(side, [word], inputs, stateOf?.(side))(word)) !== undefined;
  const isCleared = (side: Side, word: Node): boolean =>
    isConstant(side, word, forced) && !isConstant(side, word, miter.inputs());
  return ports.outputs
    .filter((port) => parts.ports.has(port) && (port.width > 1 || ASYNCHRONOUS.test(port.name)))
    .some((port) => SIDES.some((side) => port[side].some(({ value }) => isCleared(side, value))));
}

/** In a design without a main clock: the assumptions hold, or would but for some resets. */
export function assumedOrReset(miter: Miter): Node {
  const { graph, ports, parts } = miter;
  const at = (condition: Node, input: Node, high: boolean): Node => {
    const level = high ? graph.ones(graph.width(input)) : graph.zero(graph.width(input));
    return rebuild(graph, [condition], graph, new Map([[input, level]]))(condition);
  };
  const isReset = (input: Node): boolean => {
    const index = miter.inputs().indexOf(input);
    const isHiddenClear = (high: boolean): boolean =>
      graph.isZero(at(miter.assumed(), input, high)) && clearsPart(miter, index, high);
    return isResetPort(ports.inputs[index]) || (graph.width(input) === 1 && [true, false].some(isHiddenClear));
  };
  const freed = (condition: Node, reset: Node): Node =>
    graph.or(condition, graph.or(at(condition, reset, true), at(condition, reset, false)));
  const allowed = support(graph, [miter.assumed()]).filter(isReset).reduce(freed, miter.assumed());
  return graph.or(allowed, parts.reset ?? graph.zero(1));
}
