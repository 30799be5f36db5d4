// Hints that follow one wrong bit back from the output, for when no repair explains it.
import type { Diagnostic } from '../../../base/diagnostic.js';
import { trailingZeros } from '../../../base/math/bits.js';
import { differingBits } from '../../../claim/miter/witness.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { Experiment } from './experiment.js';

/** Each register whose initial value may be the fault costs one run. */
const MOST_SUSPECTS = 8;

/** Where impl's `x` comes from, if it has one where spec is defined. */
export function undefinedSource(experiment: Experiment): Diagnostic[] {
  const { graph, sources, relevant } = experiment.benches.impl;
  const { observed, waveforms } = experiment.samples[0];
  const bits = observed.impl.unknown & ~observed.spec.unknown;
  if (bits === 0n) return [];
  const isDivision = (node: Node): boolean => graph.op(node) === Op.Div || graph.op(node) === Op.Rem;
  const division = relevant.find(
    (node) => isDivision(node) && waveforms.impl.some((values) => values[graph.operand(node, 1)] === 0n),
  );
  const location = division === undefined ? undefined : sources.locate(division);
  if (location !== undefined)
    return [sources.diagnostic('undefined-value', 'this divides by zero here, which gives x.', location)];
  return sourceOfBit(
    experiment,
    trailingZeros(bits),
    'undefined-value',
    (bit) => `${bit} is x here, where spec defines it.`,
  );
}

/** A register whose initial value is the whole difference. */
export function startingValue({ benches, samples: [{ witness, observed }] }: Experiment): Diagnostic[] {
  const { graph, sources } = benches.impl;
  const ofSpec = new Map([...witness.start.spec].map(([{ name }, bits]) => [name, bits]));
  const suspects = [...witness.start.impl].filter(([{ name, initial }, { value }]) => {
    const isInitial = initial !== undefined && graph.value(initial.value) === value;
    return isInitial && ofSpec.has(name) && ofSpec.get(name)!.value !== value;
  });
  const [register] =
    suspects.slice(0, MOST_SUSPECTS).find(([suspect]) => {
      const impl = new Map(witness.start.impl).set(suspect, ofSpec.get(suspect.name)!);
      const waveform = benches.impl.run({ ...witness, start: { ...witness.start, impl } });
      return differingBits(observed.spec, benches.impl.observe(waveform)) === 0n;
    }) ?? [];
  if (register === undefined) return [];
  const declaration = sources.signals.find(({ name }) => name === register.name)?.declaration ?? register.location;
  return [sources.diagnostic('initial-value', `'${register.name}' starts with another value in spec.`, declaration)];
}

export function lowestWrongBit(experiment: Experiment): Diagnostic[] {
  const { spec, impl } = experiment.samples[0].observed;
  const describe = (bit: string): string => `${bit} is wrong, and comes from here; no small repair was found.`;
  return sourceOfBit(experiment, trailingZeros(differingBits(spec, impl)), 'wrong-bit', describe);
}

/** The last place that a bit passes on its way back through wiring and through the arms that muxes chose. */
function sourceOfBit(
  { benches, samples, name }: Experiment,
  index: number,
  code: string,
  describe: (bit: string) => string,
): Diagnostic[] {
  const { graph, sources, observed, registers, lastCycle } = benches.impl;
  if (observed.length > 1) return [];
  let location = sources.signals.findLast(({ node }) => node === observed[0].value)?.location;
  let cycle = lastCycle;
  for (let bit: Bit | undefined = { node: observed[0].value, index }; bit !== undefined;) {
    const node: Node = bit.node;
    if (graph.op(node) > Op.Input) location = sources.locate(node) ?? location;
    const register = cycle > 0 ? registers.find(({ state }) => state.value === node) : undefined;
    if (register !== undefined) cycle--;
    bit = register
      ? { node: register.next.value, index: bit.index }
      : passedBit(graph, bit, samples[0].waveforms.impl[cycle]);
  }
  const bit = graph.width(observed[0].value) === 1 ? `'${name}'` : `bit ${index} of '${name}'`;
  return location === undefined ? [] : [sources.diagnostic(code, describe(bit), location)];
}

interface Bit {
  node: Node;
  index: number;
}

function passedBit(graph: Graph, { node, index }: Bit, values: readonly bigint[]): Bit | undefined {
  const operands = graph.operands(node);
  switch (graph.op(node)) {
    case Op.Slice:
      return { node: operands[0], index: index + graph.low(node) };
    case Op.Mux:
      return { node: operands[values[operands[0]] === 1n ? 1 : 2], index };
    case Op.Concat: {
      const part = graph.offsets(node).findLastIndex((offset) => offset <= index);
      return { node: operands[part], index: index - graph.offsets(node)[part] };
    }
    default:
      return undefined;
  }
}
