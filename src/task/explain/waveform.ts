// The signals of a clocked counterexample in each of its cycles.
import type { Wave, Waveform } from '../../base/result/explanation.js';
import { SIDES, type Side } from '../../base/result/spec-impl.js';
import { nodesOf, type Miter } from '../../claim/miter/miter.js';
import { cyclesOf, namedOutputs, readSignals, type Bits, type Witness } from '../../claim/miter/witness.js';
import type { Signal } from '../../graph/design.js';

/** Beyond so many values the registers are left out, since a netlist can have a great many. */
const MOST_VALUES = 2_000_000;

interface Source extends Pick<Wave, 'name' | 'kind'> {
  /** Least significant first. */
  signals: readonly Signal[];
}

/** Undefined unless it is clocked. */
export function waveformOf(miter: Miter, witness: Witness): Waveform | undefined {
  const { trace, handshake, start } = witness;
  if (handshake === undefined && SIDES.every((side) => start[side].size === 0)) return undefined;
  const inputs = miter.ports.inputs.flatMap((port, i): Wave | [] => {
    const values = trace.map((row) => digitsOf({ value: row[i], unknown: 0n }, port.width));
    return port === miter.clock ? [] : { name: port.name, kind: 'input', values };
  });
  const events = (['starts', 'finishes'] as const).flatMap((event): Wave | [] => {
    const values = handshake?.cycles.map((cycle) => String(Number(cycle[event])));
    return values === undefined ? [] : { name: event, kind: 'event', values };
  });
  const waves = [...inputs, ...events, ...SIDES.flatMap((side) => wavesOf(miter, witness, side))];
  return { clock: miter.clock?.name, cycles: trace.length, read: witness.cycle, waves };
}

function wavesOf(miter: Miter, witness: Witness, side: Side): Wave[] {
  const design = miter.designs[side];
  const sources = sourcesOf(witness, side);
  const waves = sources.map(({ name, kind }): Wave => ({ name, kind, side, values: [] }));
  for (const valueOf of cyclesOf(miter, side, witness, nodesOf(sources.flatMap(({ signals }) => signals)))) {
    sources.forEach(({ signals }, i) => {
      const width = signals.reduce((sum, { value }) => sum + design.graph.width(value), 0);
      waves[i].values.push(digitsOf(readSignals(design, signals, valueOf), width));
    });
  }
  return waves;
}

function sourcesOf(witness: Witness, side: Side): Source[] {
  const { probes, start, trace } = witness;
  const named = side === 'impl' ? namedOutputs(witness) : [];
  const registers = start[side].size * trace.length > MOST_VALUES ? [] : [...start[side].keys()];
  return [
    ...named.map((port): Source => ({ name: port.name, kind: 'output', signals: [port] })),
    ...probes.map((probe): Source => ({ name: probe.name, kind: 'output', signals: probe[side] })),
    ...registers.map(({ name, state }): Source => ({ name, kind: 'register', signals: [state] })),
  ];
}

function digitsOf({ value, unknown }: Bits, width: number): string {
  const [digits, mask] = [value, unknown].map((word) => word.toString(2).padStart(width, '0'));
  return unknown === 0n ? digits : [...digits].map((digit, i) => (mask[i] === '1' ? 'x' : digit)).join('');
}
