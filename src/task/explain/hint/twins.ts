// Twins: inner values that the two designs have in common, found by simulation.
import type { Diagnostic } from '../../../base/diagnostic.js';
import { hex } from '../../../base/math/bits.js';
import type { Side } from '../../../base/result/spec-impl.js';
import type { NamedSignal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { SourceMap } from '../source-map.js';
import type { Experiment, Repair } from './experiment.js';
import type { Sample } from './simulator.js';

const HASH_PRIME = 35_184_372_088_777;
/** Fewer values than this on the passing samples could agree by chance. */
const TELLING_VALUES = 3;
const TWIN_WEIGHT = 0.65;

function fingerprint(samples: readonly Sample[], side: Side, cycle: number, node: Node): number {
  return samples.reduce(
    (hash, { waveforms }) => (131 * hash + Number(waveforms[side][cycle][node] % BigInt(HASH_PRIME))) % HASH_PRIME,
    1,
  );
}

function cyclesOf({ benches }: Experiment, side: Side): number[] {
  return Array.from({ length: benches[side].lastCycle + 1 }, (_, cycle) => cycle);
}

/** The nodes of impl that hold what some node of spec holds, on the failing samples too. They are unlikely to be at fault. */
export function twinnedNodes(experiment: Experiment): Set<Node> {
  const { benches, samples } = experiment;
  const fingerprints = (side: Side, node: Node): number[] =>
    cyclesOf(experiment, side).map((cycle) => fingerprint(samples, side, cycle, node));
  const nodesOf = (side: Side): Node[] => [
    ...benches[side].relevant,
    ...benches[side].sources.signals.map(({ node }) => node),
  ];
  const ofSpec = new Set(
    nodesOf('spec')
      .filter((node) => benches.spec.graph.op(node) !== Op.Const)
      .flatMap((node) => fingerprints('spec', node)),
  );
  return new Set(nodesOf('impl').filter((node) => fingerprints('impl', node).some((print) => ofSpec.has(print))));
}

/**
 * Signals of impl that hold what one of spec holds wherever the designs agree, the earliest first. Each repair gives one
 * its twin's value.
 */
export function* twinRepairs(experiment: Experiment): Iterable<Repair> {
  const { benches, samples } = experiment;
  const passing = samples.filter(({ fails }) => !fails);
  const isTelling = (cycle: number, node: Node): boolean =>
    new Set(passing.map(({ waveforms }) => waveforms.impl[cycle][node])).size >= TELLING_VALUES;
  const specSignals = innerSignals(experiment, 'spec');
  const twins = new Map<number, { signal: NamedSignal; cycle: number }>();
  for (const cycle of cyclesOf(experiment, 'spec')) {
    for (const signal of specSignals) twins.set(fingerprint(passing, 'spec', cycle, signal.node), { signal, cycle });
  }
  for (const signal of innerSignals(experiment, 'impl')) {
    for (const cycle of cyclesOf(experiment, 'impl')) {
      const twin = isTelling(cycle, signal.node)
        ? twins.get(fingerprint(passing, 'impl', cycle, signal.node))
        : undefined;
      if (twin === undefined) continue;
      const wanted = ({ waveforms }: Sample): bigint => waveforms.spec[twin.cycle][twin.signal.node];
      const own = samples[0].waveforms.impl[cycle][signal.node];
      if (wanted(samples[0]) === own) continue;
      yield {
        side: 'impl',
        weight: TWIN_WEIGHT,
        patch: new Map([
          [
            signal.node,
            (at) => (at.cycle === cycle ? wanted(at.sample) : at.sample.waveforms.impl[at.cycle][signal.node]),
          ],
        ]),
        explain: () => [parting(benches.impl.sources, signal, own, twin.signal, wanted(samples[0]))],
      };
    }
  }
}

/** In two versions of one design, most signals have a namesake. The first that differs from it on the counterexample is where they part. */
export function firstDifferingNamesake(experiment: Experiment): Diagnostic[] {
  const {
    benches,
    samples: [{ waveforms }],
  } = experiment;
  const inSpec = new Map(innerSignals(experiment, 'spec').map((signal) => [signal.name, signal]));
  const signals = innerSignals(experiment, 'impl');
  const shared = signals.filter(({ name }) => inSpec.has(name));
  if (3 * shared.length < 2 * signals.length || benches.spec.lastCycle !== benches.impl.lastCycle) return [];
  for (const cycle of cyclesOf(experiment, 'impl')) {
    const valueOf = (side: Side, { node }: NamedSignal): bigint => waveforms[side][cycle][node];
    const numberOf = (side: Side, signal: NamedSignal): bigint =>
      BigInt.asIntN(benches[side].graph.width(signal.node) + Number(!signal.signed), valueOf(side, signal));
    for (const signal of shared) {
      const twin = inSpec.get(signal.name)!;
      if (valueOf('impl', signal) === valueOf('spec', twin) || numberOf('impl', signal) === numberOf('spec', twin))
        continue;
      return [parting(benches.impl.sources, signal, valueOf('impl', signal), twin, valueOf('spec', twin))];
    }
  }
  return [];
}

function parting(
  sources: SourceMap,
  signal: NamedSignal,
  value: bigint,
  twin: NamedSignal,
  twinValue: bigint,
): Diagnostic {
  const inSpec = `'${twin.name}' of spec (line ${twin.location.line}) is ${hex(twinValue)}`;
  const message = `the designs first part at '${signal.name}': it is ${hex(value)} here, where ${inSpec}.`;
  return sources.diagnostic('first-difference', message, signal.location);
}

/** Says something only where the designs are alike, so that a signal without a twin stands out. */
export function firstWithoutTwin(experiment: Experiment, twinned: ReadonlySet<Node>): Diagnostic[] {
  const signals = innerSignals(experiment, 'impl');
  const first = signals.findIndex(({ node }) => !twinned.has(node));
  const withTwins = signals.filter(({ node }) => twinned.has(node)).length;
  if (first < 0 || 2 * withTwins < signals.length) return [];
  const { name, location } = signals[first];
  const message = `'${name}' is the first signal of impl whose values no part of spec has.`;
  return [experiment.benches.impl.sources.diagnostic('no-twin', message, location)];
}

/**
 * The computed signals under the compared ones, the earliest first. Selects and concatenations fold into their users,
 * so a signal counts by the operators whose bits it holds.
 */
function innerSignals({ benches }: Experiment, side: Side): NamedSignal[] {
  const { graph, sources, relevant, observed } = benches[side];
  const isRelevant = new Set(relevant);
  const operatorsOf = (node: Node): Node[] =>
    graph.op(node) === Op.Concat || graph.op(node) === Op.Slice ? graph.operands(node).flatMap(operatorsOf) : [node];
  const timeOf = (node: Node): number =>
    operatorsOf(node).reduce((last, each) => (isRelevant.has(each) ? Math.max(last, each) : last), -1);
  const compared = new Set(observed.map(({ value }) => value));
  return sources.signals
    .filter(
      (signal) =>
        sources.signalOf(signal.node) === signal && !compared.has(signal.node) && graph.op(signal.node) > Op.Input,
    )
    .map((signal) => ({ signal, time: timeOf(signal.node) }))
    .filter(({ time }) => time >= 0)
    .sort((a, b) => a.time - b.time || a.signal.node - b.signal.node)
    .map(({ signal }) => signal);
}
