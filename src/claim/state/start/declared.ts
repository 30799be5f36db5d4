// What the source itself says of resets: their names, and the events of a process.
import { SIDES } from '../../../base/result/spec-impl.js';
import type { IndexedPort } from '../../../graph/port-details.js';
import type { Miter } from '../../miter/miter.js';
import { substitute, variablesOf } from '../../system/formula.js';
import { range, type Circuit } from '../registers/circuit.js';
import { isNamedAsReset, isResetPort } from '../registers/reset-names.js';
import { withSetting, type Setting } from './levels.js';

/** The members of a wider port are not looked through for a reset. */
const WIDEST_STRUCT = 512;

/** Bits of an input that may be a reset, all at one level. */
export interface Candidate {
  index: number;
  bits: number[];
  resetName?: string;
}

/** The inputs of one bit, and the vectors and the members of structs that are named like resets. */
export function candidatesOf(miter: Miter): Candidate[] {
  return miter.ports.inputs.flatMap((port, index): Candidate[] => {
    if (port === miter.clock || miter.parts.ports.has(port)) return [];
    const bits = range(0, Math.min(port.width, WIDEST_STRUCT) - 1);
    if (isResetPort(port)) return [{ index, bits, resetName: port.name }];
    if (port.width === 1) return [{ index, bits }];
    const own: Partial<IndexedPort> | undefined = [...port.spec, ...port.impl].find(
      ({ width }) => width === port.width,
    );
    const members = bits.map((bit) => ({ index, bits: [bit], resetName: own?.selectOf?.(bit) ?? '' }));
    return members.filter(({ resetName }) => !resetName.endsWith(']') && isNamedAsReset(resetName));
  });
}

/** Each level of each bit that is named like a reset. */
export function namedSettings({ miter }: Circuit): Setting[] {
  return candidatesOf(miter)
    .filter(({ resetName }) => resetName !== undefined)
    .flatMap(({ index, bits }) => bits.flatMap((bit) => [true, false].map((high) => [{ index, bit, high }])));
}

/** Tells whether a setting alone makes an asynchronous reset active. */
export function asynchronousLevels(circuit: Circuit): (setting: Setting) => boolean {
  const { miter, machines } = circuit;
  const { graph } = miter;
  const actives = SIDES.flatMap((side) => {
    const own = [...new Set(machines[side].registers.flatMap(({ asyncReset }) => asyncReset?.active ?? []))];
    return own.map(miter.copy(side, own, miter.inputs(), circuit.stateOf(side)));
  }).filter((active) => !graph.isOnes(active));
  const read = new Set(variablesOf(graph, actives));
  return (setting) => {
    const [{ index }] = setting;
    const input = miter.inputs()[index];
    if (!read.has(input)) return false;
    const image = substitute(graph, actives, new Map([[input, withSetting(graph, miter.inputs(), setting)[index]]]));
    return actives.some((active) => graph.isOnes(image(active)));
  };
}
