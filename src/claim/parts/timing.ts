// What a shared part gives may change at any moment, and a check by cycles sees it only at the edges of the main clock.
import { InputError } from '../../base/diagnostic.js';
import { bothSides, otherSide, SIDES } from '../../base/result/spec-impl.js';
import { support } from '../../graph/cone.js';
import type { Register } from '../../graph/design.js';
import type { Miter } from '../miter/miter.js';
import type { Sharing } from './sharing.js';

/** Throws where the two sides could answer differently to a change between those edges. */
export function refuseUnseenTiming({ designs }: Miter, { inputs }: Sharing): void {
  if (inputs.length === 0) return;
  const early = SIDES.flatMap((side) => designs[side].warnings).find(({ code }) => code === 'early-enable');
  if (early !== undefined) {
    const message =
      'this clock gate samples its enable in the middle of a cycle, when a shared part may not have given it yet';
    throw new InputError({ ...early, code: 'gated-clock', message });
  }

  const resetByParts = bothSides((side) => {
    const { graph, registers } = designs[side];
    const given = new Set(
      support(
        graph,
        inputs.flatMap((port) => port[side].map(({ node }) => node)),
      ),
    );
    const resets = new Set(registers.flatMap(({ asyncReset }) => asyncReset?.active ?? []));
    const fromParts = new Set([...resets].filter((active) => support(graph, [active]).some((node) => given.has(node))));
    return new Set(registers.filter(({ asyncReset }) => asyncReset !== undefined && fromParts.has(asyncReset.active)));
  });
  for (const side of SIDES) {
    const others = resetByParts[otherSide(side)];
    const plain = new Set(
      designs[otherSide(side)].registers.filter((each) => !others.has(each)).map(({ name }) => name),
    );
    const hasMore = bitsIn(resetByParts[side]) > bitsIn(others);
    const own = [...resetByParts[side]];
    const lone = own.find(({ name }) => plain.has(name)) ?? (hasMore ? own.at(-1) : undefined);
    if (lone === undefined) continue;
    const message = `a shared part resets registers such as '${lone.name}' asynchronously in ${side}, and not all of them on the other side; it can do so between two clock edges`;
    throw new InputError({ code: 'reset-pulse', message, ...lone.location });
  }
}

function bitsIn(registers: ReadonlySet<Register>): number {
  return [...registers].reduce((sum, { width }) => sum + width, 0);
}
