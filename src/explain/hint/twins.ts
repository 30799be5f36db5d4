// Twins: inner values that the two designs have in common, found by simulation.
import type { Diagnostic } from '../../input/diagnostic.js';
import { hex } from '../../ir/bits.js';
import type { NamedSignal } from '../../ir/design.js';
import type { Node } from '../../ir/graph.js';
import { Op } from '../../ir/operator.js';
import type { Side } from '../../miter/sides.js';
import type { Experiment, Repair, Sample } from './experiment.js';

const HASH_PRIME = 35_184_372_088_777;
/** Fewer values than this on the passing samples could agree by chance. */
const TELLING_VALUES = 3;

function fingerprint(samples: readonly Sample[], side: Side, cycle: number, node: Node): number {
  return samples.reduce((hash, { waveforms }) => (131 * hash + Number(waveforms[side][cycle][node] % BigInt(HASH_PRIME))) % HASH_PRIME, 1);
}

function cyclesOf({ benches }: Experiment, side: Side): number[] {
  return Array.from({ length: benches[side].lastCycle + 1 }, (_, cycle) => cycle);
}

/** The nodes of impl that hold what some node of spec holds, on the failing samples too. They are unlikely to be at fault. */
export function twinnedNodes(experiment: Experiment): Set<Node> {
  const { benches, samples } = experiment;
  const fingerprints = (side: Side, node: Node): number[] => cyclesOf(experiment, side).map((cycle) => fingerprint(samples, side, cycle, node));
  const ofSpec = new Set(benches.spec.relevant.filter((node) => benches.spec.graph.op(node) !== Op.Const).flatMap((node) => fingerprints('spec', node)));
  return new Set(benches.impl.relevant.filter((node) => fingerprints('impl', node).some((print) => ofSpec.has(print))));
}

/** Signals of impl that differ from their twins on the counterexample, the earliest first. Each repair gives one its twin's value. */
export function* twinRepairs(experiment: Experiment): Iterable<Repair> {
  const { benches, samples } = experiment;
  const { impl, spec } = benches;
  const passing = samples.filter(({ fails }) => !fails);
  const isTelling = (cycle: number, node: Node): boolean => new Set(passing.map(({ waveforms }) => waveforms.impl[cycle][node])).size >= TELLING_VALUES;
  const specSignals = innerSignals(experiment, 'spec');
  const byName = new Map(specSignals.map((signal) => [signal.name, signal]));
  const byValues = new Map(cyclesOf(experiment, 'spec').flatMap((cycle) => specSignals.map((signal) => [fingerprint(passing, 'spec', cycle, signal.node), { signal, cycle }])));
  for (const signal of innerSignals(experiment, 'impl')) {
    for (const cycle of cyclesOf(experiment, 'impl')) {
      const namesake = byName.has(signal.name) && spec.lastCycle === impl.lastCycle ? { signal: byName.get(signal.name)!, cycle } : undefined;
      const twin = (isTelling(cycle, signal.node) ? byValues.get(fingerprint(passing, 'impl', cycle, signal.node)) : undefined) ?? namesake;
      if (twin === undefined) continue;
      const wanted = (sample: number): bigint => samples[sample].waveforms.spec[twin.cycle][twin.signal.node];
      const own = (sample: number): bigint => samples[sample].waveforms.impl[cycle][signal.node];
      if (wanted(0) === own(0)) continue;
      const message = `the designs first part at '${signal.name}': it is ${hex(own(0))} here, where '${twin.signal.name}' of spec `
        + `(line ${twin.signal.location.line}) is ${hex(wanted(0))}.`;
      yield {
        side: 'impl',
        weight: 0.65,
        patch: new Map([[signal.node, (at) => (at.cycle === cycle ? wanted(at.sample) : samples[at.sample].waveforms.impl[at.cycle][signal.node])]]),
        explain: () => [impl.sources.diagnostic('first-difference', message, signal.location)],
      };
    }
  }
}

/** Says something only where the designs are alike, so that a signal without a twin stands out. */
export function firstWithoutTwin(experiment: Experiment, twinned: ReadonlySet<Node>): Diagnostic[] {
  const signals = innerSignals(experiment, 'impl');
  const first = signals.findIndex(({ node }) => !twinned.has(node));
  const withTwins = signals.filter(({ node }) => twinned.has(node)).length;
  if (first < 0 || 2 * withTwins < signals.length) return [];
  const { name, location } = signals[first];
  return [experiment.benches.impl.sources.diagnostic('no-twin', `'${name}' is the first signal of impl whose values no part of spec has.`, location)];
}

/** The computed signals under the compared ones, in the graph's order. */
function innerSignals({ benches }: Experiment, side: Side): NamedSignal[] {
  const { graph, sources, relevant, observed } = benches[side];
  const isInner = (node: Node): boolean => graph.op(node) > Op.Input && !observed.some(({ value }) => value === node);
  return relevant.filter(isInner).flatMap((node) => sources.signalOf(node) ?? []);
}
