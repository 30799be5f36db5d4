// A protocol that no caller can keep to would make a proof about nothing.
import { InputError } from '../../base/diagnostic.js';
import type { Node } from '../../graph/graph.js';
import type { Miter } from '../miter/miter.js';
import { substitute } from '../system/formula.js';
import type { Solver } from '../system/solver.js';
import type { Handshake } from './handshake.js';
import { canAlways } from './quantify.js';

export function neverStarts({ protocol }: Handshake): InputError {
  const message = `--start '${protocol.start}' holds in no cycle of any run, so there is nothing to prove`;
  return new InputError({ code: 'never-starts', message });
}

/** Throws unless the caller can start, and can then always go on. Gives the first of those that stays open. */
export function requireCaller(miter: Miter, handshake: Handshake, solver: Solver): string | undefined {
  const { graph } = miter;
  const { start, done, allowed, held, isHeldRequest, protocol } = handshake;
  const canStart = graph.and(allowed, start.possible);
  const isStartable = solver.canHold([canStart], Infinity);
  if (isStartable === false) throw neverStarts(handshake);

  // In a later cycle the held inputs are those of the start, and the others are the caller's choice.
  const free = miter.inputs().filter((input) => !held.includes(input));
  const later = new Map(free.map((input) => [input, graph.input(graph.name(input), graph.width(input))]));
  const canLater = (condition: Node): boolean | undefined =>
    canAlways(solver, [...later.values()], substitute(graph, [condition], later)(condition), canStart);
  const mustWait = start.outputs.size === 0 && !isHeldRequest && !protocol.overlap;
  const counts = graph.and(allowed, done.possible);
  const canCount = canLater(mustWait ? graph.and(counts, graph.not(start.possible)) : counts);
  if (canCount === false) {
    const cause =
      canLater(counts) === false
        ? `the assumptions or --hold keep --done '${protocol.done}' false`
        : `the caller cannot wait, since --start '${protocol.start}' must hold again; pass --overlap or --hold all`;
    const message = `a pending operation may never reach a cycle that counts, so there is nothing to prove: ${cause}`;
    throw new InputError({ code: 'never-counts', message });
  }

  const pauses = graph.and(allowed, graph.not(start.written));
  const canPause = protocol.gap === 0 || canAlways(solver, miter.inputs(), pauses);
  if (canPause === false) {
    const message = `the caller cannot keep a --gap, since no input that the assumptions allow makes --start '${protocol.start}' false`;
    throw new InputError({ code: 'usage', message });
  }
  return [isStartable, canCount, canPause].includes(undefined) ? 'that a caller can keep to the protocol' : undefined;
}
