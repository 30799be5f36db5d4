// What was proved about operations, in words.
import type { Miter } from '../miter/miter.js';
import { listed } from '../parts/sharing.js';
import { cycles } from '../state/registers/circuit.js';
import type { Handshake } from './handshake.js';
import type { Monitor } from './monitor/monitor.js';

export function describeProof({ miter, unit: { handshake }, opening }: Monitor): string[] {
  const { start, done, within, reset, overlap } = handshake.protocol;
  const from =
    reset === undefined
      ? 'From power-up with the initial values'
      : `After a reset (${reset}) of ${cycles(opening.cycles)} or more, in any state`;
  const time = within.min === within.max ? cycles(within.max) : `${within.min} to ${cycles(within.max)}`;
  const stalls = !miter.graph.isOnes(handshake.done.possible);
  return [
    `${from}, each operation that starts (${start}) ends (${done}) ${time} later, with what spec gives for the inputs at its start.`,
    ...(stalls ? ['A cycle in which the inputs alone rule out the end does not count.'] : []),
    ...(overlap ? ['Several may be pending; they end in their order, and nothing else ends.'] : []),
    ...describeCaller(miter, handshake),
  ];
}

function describeCaller(miter: Miter, { protocol, start, held, isHeldRequest }: Handshake): string[] {
  const names = miter.ports.inputs.filter((_, i) => held.includes(miter.inputs()[i])).map(({ name }) => name);
  const waits = start.outputs.size === 0 && !isHeldRequest && !protocol.overlap;
  const duties = [
    ...(names.length > 0 ? [`keeps ${listed(names)} from start to end`] : []),
    ...(isHeldRequest ? ['makes no new request before the cycle after the end'] : []),
    ...(waits ? ['starts nothing while an operation is pending'] : []),
    ...(protocol.gap > 0 ? [`starts nothing at an end or for ${cycles(protocol.gap)} after it`] : []),
  ];
  return duties.length === 0 ? [] : [`The caller ${duties.join(', and ')}.`];
}

export const NO_PROOF = {
  message: 'No run was found that breaks the claim, but the states of the unit could not be shown to keep it.',
  suggestions: [
    '--hold for inputs that the unit reads after the start',
    '--assume that modes and enables which spec does not have are fixed',
    'smaller widths with -P, to see whether a bug shows there',
  ],
};
