import { hex } from '../base/math/bits.js';
import type { Counterexample, Values } from '../base/result/check.js';
import { bothSides, otherSide, SIDES, type Side } from '../base/result/spec-impl.js';
import { nodesOf, type Miter } from '../claim/miter/miter.js';
import {
  cyclesOf,
  differingBits,
  namedOutputs,
  readSignals,
  replay,
  replaysHandshake,
  showsDifference,
  type Bits,
  type HandshakeCycle,
  type Witness,
} from '../claim/miter/witness.js';

const X_NOTE =
  'impl is x here. Where an x comes from an if, a case, a write index or a two-state variable, a simulator may not show it: ' +
  'it takes the else branch or reads 0, and synthesis need not.';

/** A witness as users see it. Every value comes from a replay on the two designs, which must show the difference. */
export function counterexampleOf(miter: Miter, witness: Witness): Counterexample {
  const read = replay(miter, witness);
  const { handshake } = witness;
  const isOfResult = handshake === undefined || handshake.fault === 'result';
  const isFaithful = handshake === undefined || replaysHandshake(miter, witness, handshake);
  if (!isFaithful || (isOfResult && !showsDifference(read)))
    throw new Error('a counterexample did not replay on the designs');
  const valuesOf = (side: Side, field: keyof Bits): Values =>
    Object.fromEntries(witness.probes.map(({ name }, i) => [name, hex(read[side][i][field])]));
  const inputsOf = (values: readonly bigint[]): Values =>
    Object.fromEntries(
      miter.ports.inputs.flatMap((port, i) => (port === miter.clock ? [] : [[port.name, hex(values[i])]])),
    );
  const hasX = SIDES.some((side) => read[side].some(({ unknown }) => unknown !== 0n));
  const differsByX =
    isOfResult && read.spec.some((bits, i) => (differingBits(bits, read.impl[i]) & read.impl[i].unknown) !== 0n);
  const notes = [...witness.notes, ...(differsByX ? [X_NOTE] : [])];
  const clocked = handshake !== undefined || SIDES.some((side) => witness.start[side].size > 0);
  return {
    inputs: inputsOf(witness.trace[witness.cycle.spec]),
    ...bothSides((side) => valuesOf(side, 'value')),
    ...(hasX && { undefined: bothSides((side) => valuesOf(side, 'unknown')) }),
    ...(clocked && { state: stateOf(witness), trace: witness.trace.map(inputsOf), compared: 'outputs' as const }),
    ...(handshake && {
      events: handshake.cycles.map(eventsOf),
      responses: responsesOf(miter, witness),
      fault: handshake.fault,
    }),
    ...(notes.length > 0 && { notes }),
  };
}

function responsesOf(miter: Miter, witness: Witness): Values[] {
  const outputs = [...namedOutputs(witness).map((port) => ({ name: port.name, impl: [port] })), ...witness.probes];
  const roots = nodesOf(outputs.flatMap(({ impl }) => impl));
  return Array.from(cyclesOf(miter, 'impl', witness, roots), (valueOf) => {
    const read = outputs.map(({ name, impl }) => ({ name, ...readSignals(miter.designs.impl, impl, valueOf) }));
    return Object.fromEntries(
      read.filter(({ unknown }) => unknown === 0n).map(({ name, value }) => [name, hex(value)]),
    );
  });
}

function eventsOf({ isReset, starts, finishes }: HandshakeCycle): string[] {
  return [...(isReset ? ['reset'] : []), ...(finishes ? ['done'] : []), ...(starts ? ['start'] : [])];
}

function stateOf({ start }: Witness): Values {
  const held = bothSides((side) => new Map([...start[side]].map(([{ name }, { value }]) => [name, value])));
  const entriesOf = (side: Side): [string, string][] =>
    [...held[side]].map(([name, value]) => {
      const isCommon = held[otherSide(side)].get(name) === value;
      return [isCommon ? name : `${side}.${name}`, hex(value)];
    });
  return Object.fromEntries(SIDES.flatMap(entriesOf));
}
