import { bitField } from '../../base/math/bits.js';
import { bothSides, type Side, type Sides } from '../../base/result/spec-impl.js';
import type { Design, Register, Signal } from '../../graph/design.js';
import { evaluate } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';
import { nodesOf, type Miter } from './miter.js';

/** Something to compare: signals in each design's own graph, least significant first. A shared output is one. */
export interface Probe extends Sides<readonly Signal[]> {
  name: string;
}

/** The value of a signal. `value` is 0 where `unknown` is 1. */
export interface Bits {
  value: bigint;
  unknown: bigint;
}

/** What a reader is told about a kind of difference. */
export interface Observation {
  probes: readonly Probe[];
  /** The cycle in which each side's probes are read, before its closing edge. */
  cycle: Sides<number>;
  notes: readonly string[];
}

/** A concrete run of both designs. A combinational one has one cycle and no registers. */
export interface Witness extends Observation {
  /** For each cycle, the value of each of `Ports.inputs`. */
  trace: bigint[][];
  start: Sides<ReadonlyMap<Register, Bits>>;
}

/** Runs the witness on the two designs as their front ends made them, and reads its probes. */
export function replay(miter: Miter, witness: Witness): Sides<Bits[]> {
  return bothSides((side) => {
    const design = miter.designs[side];
    const valueOf = simulate(miter, side, witness, nodesOf(witness.probes.flatMap((probe) => probe[side])));
    return witness.probes.map((probe) => readSignals(design, probe[side], valueOf));
  });
}

/** The bits where spec is defined and impl is `x` or has the other value. */
export function differingBits(spec: Bits, impl: Bits): bigint {
  return ((spec.value ^ impl.value) | impl.unknown) & ~spec.unknown;
}

export function showsDifference({ spec, impl }: Sides<Bits[]>): boolean {
  return spec.some((bits, i) => differingBits(bits, impl[i]) !== 0n);
}

/** The values under some nodes of one design, in the cycle in which the witness reads that side. */
export function simulate(miter: Miter, side: Side, witness: Witness, roots: readonly Node[]): (node: Node) => bigint {
  const design = miter.designs[side];
  const registers = [...witness.start[side].keys()];
  let state = witness.start[side];
  const evaluateCycle = (cycle: number, nodes: readonly Node[]): ((node: Node) => bigint) =>
    evaluate(design.graph, nodes, assignmentOf(miter, side, witness.trace[cycle], state));
  for (let cycle = 0; cycle < witness.cycle[side]; cycle++) {
    const valueOf = evaluateCycle(cycle, nodesOf(registers.map(({ next }) => next)));
    state = new Map(registers.map((register) => [register, readSignals(design, [register.next], valueOf)]));
  }
  return evaluateCycle(witness.cycle[side], roots);
}

export function readSignals(
  { graph }: Pick<Design, 'graph'>,
  signals: readonly Signal[],
  valueOf: (node: Node) => bigint,
): Bits {
  const read = (field: keyof Signal): bigint =>
    signals.reduceRight((high, signal) => (high << BigInt(graph.width(signal[field]))) | valueOf(signal[field]), 0n);
  const unknown = read('unknown');
  return { value: read('value') & ~unknown, unknown };
}

export function assignmentOf(
  miter: Miter,
  side: Side,
  inputs: readonly bigint[],
  state: ReadonlyMap<Register, Bits>,
): Map<Node, bigint> {
  const assignment = new Map<Node, bigint>();
  miter.ports.inputs.forEach((shared, i) => {
    let low = 0;
    for (const { node, width } of shared[side]) {
      assignment.set(node, bitField(inputs[i], low, width));
      low += width;
    }
  });
  for (const [register, { value, unknown }] of state) {
    assignment.set(register.state.value, value).set(register.state.unknown, unknown);
  }
  return assignment;
}
