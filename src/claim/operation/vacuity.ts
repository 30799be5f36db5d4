// A protocol that no caller can keep to would make a proof about nothing.
import { InputError } from '../../base/diagnostic.js';
import { hex } from '../../base/math/bits.js';
import { anyBit } from '../../graph/derived.js';
import type { Node } from '../../graph/graph.js';
import type { Miter } from '../miter/miter.js';
import { anyOf, substitute, variablesOf } from '../system/formula.js';
import type { Solver } from '../system/solver.js';
import type { Handshake } from './handshake.js';
import { canAlways, exists } from './quantify.js';
import type { Unit } from './unit.js';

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
  const inLaterCycle = (condition: Node): Node => substitute(graph, [condition], later)(condition);
  const canLater = (condition: Node, where = canStart): boolean | undefined =>
    canAlways(solver, [...later.values()], inLaterCycle(condition), where);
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
  // A gap begins in the cycle of the done. If the start must hold then, that cycle would be left out, and its result too.
  const ends = graph.and(allowed, done.written);
  const hasGap = protocol.gap > 0 && !isHeldRequest;
  const mayEnd = hasGap ? exists(solver, [...later.values()], inLaterCycle(ends)) : graph.zero(1);
  const endsQuietly = graph.and(ends, graph.not(startOverOutputsOfDone(miter, handshake)));
  const canEnd = !hasGap || (mayEnd === undefined ? undefined : canLater(endsQuietly, graph.and(canStart, mayEnd)));
  if (canEnd === false) {
    const message = `the caller cannot keep a --gap, since --start '${protocol.start}' may have to hold when --done '${protocol.done}' does`;
    throw new InputError({ code: 'usage', message });
  }
  return [isStartable, canCount, canPause, canEnd].includes(undefined)
    ? 'that a caller can keep to the protocol'
    : undefined;
}

/** Throws if spec has a result for operands with which no operation ever starts. `starts` holds whenever one does. */
export function requireEveryRequest(unit: Unit, starts: Node, solver: Solver): void {
  const { miter, handshake } = unit;
  const { graph } = miter;
  const { operands, allowed, start, protocol } = handshake;
  if (start.outputs.size === 0) return;
  const others = variablesOf(graph, [starts]).filter((variable) => !operands.includes(variable));
  const isTaken = exists(solver, others, starts);
  if (isTaken === undefined) return;
  const defined = unit.expected(miter.inputs()).map(({ unknown }) => anyBit(graph, graph.not(unknown)));
  if (solver.canHold([allowed, start.possible, anyOf(graph, defined), graph.not(isTaken)]) !== true) return;
  const named = variablesOf(graph, [isTaken]);
  const example = [...solver.assignment(named)].map(([input, value]) => `${graph.name(input)} = ${hex(value)}`);
  const message =
    `--start '${protocol.start}' never holds with ${example.join(', ')}, though spec has a result then; ` +
    'if no caller asks for that, say so with --assume';
  throw new InputError({ code: 'refused-request', message });
}

/** Each condition has variables of its own for the outputs that it names. */
function startOverOutputsOfDone({ graph }: Miter, { start, done }: Handshake): Node {
  const shared = [...start.outputs].map(([port, variable]) => [variable, done.outputs.get(port) ?? variable] as const);
  return substitute(graph, [start.written], new Map(shared))(start.written);
}
