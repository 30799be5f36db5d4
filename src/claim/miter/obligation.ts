import { bothSides, SIDES, type Sides } from '../../base/result/spec-impl.js';
import type { Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import type { Register, Signal } from '../../graph/design.js';
import { evaluate, type Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import { isBitwise, Op } from '../../graph/operator.js';
import { copyNode } from '../../graph/rebuild.js';
import { nodesOf, type Inputs, type Miter, type State } from './miter.js';
import type { Run } from './unrolling.js';
import { readSignals, type Bits, type Observation, type Witness } from './witness.js';

/** A witness whose values are still nodes of the miter. */
export interface Scenario extends Observation {
  trace: readonly Inputs[];
  start: Sides<State>;
}

/** Wherever `assume` holds, impl is defined and equals spec in every bit where spec is defined. */
export interface Obligation extends Sides<Signal> {
  name: string;
  assume: Node;
  /** How to show it if it fails. */
  scenario: Scenario;
}

/** An obligation for each probe, which a run of both designs from cycle 0 would show. */
export function observe(miter: Miter, runs: Sides<Run>, observation: Observation, assume: Node): Obligation[] {
  const { probes, cycle } = observation;
  const images = bothSides((side) => runs[side].at(cycle[side], nodesOf(probes.flatMap((probe) => probe[side]))));
  const scenario = {
    ...observation,
    trace: Array.from({ length: Math.max(cycle.spec, cycle.impl) + 1 }, (_, i) => runs.impl.inputs(i)),
    start: bothSides((side) => runs[side].state(0)),
  };
  return probes.map((probe) => ({
    name: probe.name,
    ...bothSides((side) => miter.join(probe[side], images[side])),
    assume,
    scenario,
  }));
}

/** The claims that together are the obligation. Without `x` that is the two values as they stand, so words stay words. */
export function claimsOf(graph: Graph, { spec, impl, assume }: Obligation): Claim[] {
  const zero = graph.zero(graph.width(spec.value));
  const wholeWord = wholeWordCondition(graph, spec.unknown);
  const defined = (node: Node): Node => (wholeWord === undefined ? graph.and(node, graph.not(spec.unknown)) : node);
  const where = wholeWord === undefined ? assume : graph.and(assume, graph.not(wholeWord));
  const values = { left: defined(spec.value), right: defined(impl.value), assume: where };
  if (graph.isZero(impl.unknown) || impl.unknown === spec.unknown) return [values];
  return [values, { left: zero, right: defined(impl.unknown), assume: where }];
}

/** The one bit that says whether the whole word is `x`, if its bits are never `x` apart. */
function wholeWordCondition(graph: Graph, unknown: Node): Node | undefined {
  const isWordLogic = (node: Node): boolean =>
    graph.width(node) > 1 && (isBitwise(graph.op(node)) || graph.op(node) === Op.Mux);
  if (!isWordLogic(unknown)) return repeatedBit(graph, unknown);
  const bits = new Map<Node, Node>();
  const bitOf = (node: Node): Node => bits.get(node)!;
  for (const node of cone(graph, [unknown], (each) => !isWordLogic(each))) {
    const bit = isWordLogic(node) ? copyNode(graph, node, graph, bitOf) : repeatedBit(graph, node);
    if (bit === undefined) return undefined;
    bits.set(node, bit);
  }
  return bitOf(unknown);
}

/** The bit of which the word is made, if it has only one. */
function repeatedBit(graph: Graph, word: Node): Node | undefined {
  if (graph.width(word) === 1) return word;
  if (graph.isZero(word) || graph.isOnes(word)) return graph.bit(word, 0);
  return graph.op(word) === Op.Repeat ? graph.operand(word, 0) : undefined;
}

export function witnessOf(miter: Miter, scenario: Scenario, assignment: Assignment): Witness {
  const roots = [...scenario.trace.flat(), ...SIDES.flatMap((side) => nodesOf([...scenario.start[side].values()]))];
  const valueOf = evaluate(miter.graph, roots, assignment);
  const valuesOf = (state: State): Map<Register, Bits> =>
    new Map([...state].map(([register, signal]) => [register, readSignals(miter, [signal], valueOf)]));
  return {
    ...scenario,
    trace: scenario.trace.map((inputs) => inputs.map(valueOf)),
    start: bothSides((side) => valuesOf(scenario.start[side])),
  };
}
