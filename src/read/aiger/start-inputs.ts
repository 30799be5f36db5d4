// Where all latches must start at 0, Yosys reads one that has no initial value as `started ? latch : input`, with an
// input named `init:…` and a latch `started` that is 1 after the first cycle. This undoes that.
import { append } from '../../base/collections.js';
import type { Aig } from './parse.js';

const TRUE = 1;

/** `gates` has three literals a gate. A gate that is such a choice is changed in place, to its latch. */
export function withoutStartInputs(aig: Aig, gates: Int32Array): Aig {
  const candidates = aig.inputs.filter(({ symbol }) => symbol?.startsWith('init:'));
  if (candidates.length === 0) return aig;
  const users = new Map<number, number[]>();
  const places = new Map<number, number>();
  for (let at = 0; at < gates.length; at += 3) {
    places.set(gates[at], at);
    for (const operand of [gates[at + 1], gates[at + 2]]) append(users, operand >> 1, at);
  }
  const roots = new Set([
    ...aig.outputs.map(({ literal }) => literal >> 1),
    ...aig.latches.map(({ next }) => next >> 1),
  ]);
  const latches = new Map(aig.latches.map((latch) => [latch.literal, latch]));

  /** The other operand of the gate at this place, if the literal is one. */
  const besides = (literal: number, at: number | undefined): number | undefined =>
    at === undefined || !gates.subarray(at + 1, at + 3).includes(literal)
      ? undefined
      : gates[at + 1] ^ gates[at + 2] ^ literal;
  const soleUser = (literal: number): number | undefined =>
    users.get(literal >> 1)?.length === 1 && !roots.has(literal >> 1) ? users.get(literal >> 1)![0] : undefined;

  const undone = candidates.filter(({ literal }) => {
    const first = soleUser(literal);
    const started = latches.get(besides(literal, first)! ^ 1);
    if (first === undefined || started?.initial !== 0 || started.next !== TRUE) return false;
    const choice = soleUser(gates[first]);
    const later = places.get(besides(gates[first] ^ 1, choice)! ^ 1);
    const latch = latches.get(besides(started.literal, later) ?? -1);
    if (choice === undefined || latch === undefined || soleUser(latch.literal) !== later) return false;
    gates.set([latch.literal ^ 1, TRUE], choice + 1);
    gates.set([TRUE, TRUE], first + 1);
    latch.initial = undefined;
    return true;
  });
  const gone = new Set(undone);
  return { ...aig, gates, inputs: aig.inputs.filter((input) => !gone.has(input)) };
}
