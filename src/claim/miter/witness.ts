import { bitField } from '../../base/math/bits.js';
import type { HandshakeFault } from '../../base/result/check.js';
import { bothSides, type Side, type Sides } from '../../base/result/spec-impl.js';
import type { Design, OutputPort, Register, Signal } from '../../graph/design.js';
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
  /** For a unit with a start and a done. spec's cycle is then the start of the operation that fails. */
  handshake?: HandshakeRun;
}

/** `--start` or `--done`. */
export interface HandshakeCondition {
  /** One bit of impl's graph. */
  signal: Signal;
  /** The outputs that it names, and a variable of the miter for each. */
  outputs: ReadonlyMap<OutputPort, Node>;
  /** In the miter, over the inputs and those variables. */
  written: Node;
}

export interface HandshakeCycle extends Record<'start' | 'done', Bits> {
  isReset: boolean;
  /** An operation starts; one ends; the cycle counts towards `--within`. */
  starts: boolean;
  finishes: boolean;
  counts: boolean;
}

export interface HandshakeRun extends Record<'start' | 'done', HandshakeCondition> {
  fault: HandshakeFault;
  cycles: readonly HandshakeCycle[];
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
  let last!: (node: Node) => bigint;
  for (const valueOf of cyclesOf(miter, side, witness, roots, witness.cycle[side])) last = valueOf;
  return last;
}

/** The values under some nodes of one design in each cycle up to the last. */
export function* cyclesOf(
  miter: Miter,
  side: Side,
  witness: Witness,
  roots: readonly Node[],
  last = witness.trace.length - 1,
): Generator<(node: Node) => bigint> {
  const design = miter.designs[side];
  const registers = [...witness.start[side].keys()];
  const nodes = [...roots, ...nodesOf(registers.map(({ next }) => next))];
  let state = witness.start[side];
  for (let cycle = 0; cycle <= last; cycle++) {
    const valueOf = evaluate(design.graph, nodes, assignmentOf(miter, side, witness.trace[cycle], state));
    yield valueOf;
    state = new Map(registers.map((register) => [register, readSignals(design, [register.next], valueOf)]));
  }
}

/** Whether impl, as its front end made it, starts and ends in the cycles in which the witness says that it does. */
export function replaysHandshake(miter: Miter, witness: Witness, { start, done, cycles }: HandshakeRun): boolean {
  const run = [...cyclesOf(miter, 'impl', witness, nodesOf([start.signal, done.signal]))];
  const shows = (cycle: number, signal: Signal, said: Bits): boolean => {
    const { value, unknown } = readSignals(miter.designs.impl, [signal], run[cycle]);
    return value === said.value && unknown === said.unknown;
  };
  return cycles.every(
    (said, cycle) => said.isReset || (shows(cycle, start.signal, said.start) && shows(cycle, done.signal, said.done)),
  );
}

/** The outputs of impl that only the handshake reads. */
export function namedOutputs({ handshake, probes }: Witness): OutputPort[] {
  const named = handshake === undefined ? [] : [...handshake.start.outputs.keys(), ...handshake.done.outputs.keys()];
  return [...new Set(named)].filter((port) => !probes.some(({ impl }) => impl.includes(port)));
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
