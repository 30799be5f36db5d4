// Faults of width and sign. Both show where a value is extended: the new bits are not those that it should have.
import { groupBy } from '../../../base/collections.js';
import { isSameLine, type Diagnostic, type Location } from '../../../base/diagnostic.js';
import { bitLength, mask } from '../../../base/math/bits.js';
import type { NamedSignal } from '../../../graph/design.js';
import { evaluateNode } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { Experiment, Repair } from './experiment.js';
import { idealValue, type Reading } from './ideal-value.js';
import { momentOf, type Moment, type Patch, type Sample, type Simulator } from './simulator.js';

/** A part of a concatenation with zeros, or copies of its sign, above it. */
interface Extension {
  concat: Node;
  part: Node;
  offset: number;
  /** Of the part and its new bits together. */
  width: number;
  signed: boolean;
}

const READINGS: Reading[] = [false, true].flatMap((deep) => [false, true].map((signed) => ({ deep, signed })));

export function* extensionRepairs(experiment: Experiment, simulator: Simulator): Iterable<Repair> {
  const { graph, sources } = simulator;
  const extensions = simulator.relevant.flatMap((node) => extensionsIn(graph, node));
  const byValue = groupBy(extensions, ({ part }) => topOf(graph, part));
  for (const group of byValue) for (const reading of READINGS) yield widening(experiment, simulator, group, reading);
  // One unsigned operand makes a whole expression unsigned, so the operands of a line are also tried together.
  const wide = extensions.filter(({ part }) => graph.width(part) > 1);
  const byLine = groupBy(
    wide,
    ({ concat, signed }) => `${signed} ${sources.locate(concat)?.file} ${sources.locate(concat)?.line}`,
  );
  const declaredSigned = byLine.map((group) => group.filter(({ part }) => sources.signalOf(part)?.signed));
  const groups = [
    ...groupBy(wide, ({ part, signed }) => `${signed} ${topOf(graph, part)}`),
    ...declaredSigned,
    ...byLine,
  ];
  for (const group of groups) if (group.length > 0) yield otherSign(simulator, group);
}

function extensionsIn(graph: Graph, concat: Node): Extension[] {
  if (graph.op(concat) !== Op.Concat) return [];
  const parts = graph.operands(concat);
  return parts.slice(0, -1).flatMap((part, i) => {
    const above = parts[i + 1];
    const signed = (graph.op(above) === Op.Repeat ? graph.operand(above, 0) : above) === graph.topBit(part);
    if (graph.op(part) === Op.Const || !(signed || graph.isZero(above))) return [];
    return [{ concat, part, offset: graph.offsets(concat)[i], width: graph.width(part) + graph.width(above), signed }];
  });
}

/** Equal for nodes that end in the same bit of one value, such as a wire and its upper half. */
function topOf(graph: Graph, node: Node): string {
  const top = graph.op(node) === Op.Concat ? graph.operands(node).at(-1)! : node;
  return graph.op(top) === Op.Slice
    ? `${graph.operand(top, 0)} ${graph.low(top) + graph.width(top)}`
    : `${top} ${graph.width(top)}`;
}

function patchOf(
  graph: Graph,
  extensions: readonly Extension[],
  valueOf: (extension: Extension, at: Moment) => bigint,
): Patch {
  function compute(ofOneConcat: Extension[], at: Moment): bigint {
    let word = evaluateNode(graph, ofOneConcat[0].concat, (node) => at.value(node));
    for (const extension of ofOneConcat) {
      const offset = BigInt(extension.offset);
      const field = mask(extension.width) << offset;
      word = (word & ~field) | ((valueOf(extension, at) << offset) & field);
    }
    return word;
  }
  return new Map(groupBy(extensions, ({ concat }) => concat).map((own) => [own[0].concat, (at) => compute(own, at)]));
}

function widening(experiment: Experiment, simulator: Simulator, extensions: Extension[], reading: Reading): Repair {
  return {
    side: simulator.side,
    weight: reading.deep ? 0.95 : 1,
    patch: patchOf(simulator.graph, extensions, ({ part }, at) => idealValue(simulator, part, at, reading)),
    explain: (outcome) => lostBits(simulator, experiment.samples[0], extensions[0], reading, outcome),
  };
}

/** Blames the first named signal that is too narrow for its value, or else the extended part itself. */
function lostBits(
  simulator: Simulator,
  sample: Sample,
  { part, signed }: Extension,
  reading: Reading,
  outcome: string,
): Diagnostic[] {
  const { graph, sources, side } = simulator;
  if (graph.op(part) === Op.Input && !simulator.registers.some(({ state }) => state.value === part)) return [];
  const moments = Array.from({ length: simulator.lastCycle + 1 }, (_, cycle) =>
    momentOf(sample.waveforms[side], sample, cycle),
  ).reverse();
  const visited = new Set<Node>();
  for (const at of moments) idealValue(simulator, part, at, reading, visited);
  const inner = [...visited]
    .sort((a, b) => a - b)
    .flatMap((node) => sources.signalOf(node) ?? [])
    .filter(({ node }) => node !== part);
  const top = topOf(graph, part);
  const named = sources.signals.filter(({ node }) => topOf(graph, node) === top);
  const overflowOf = (node: Node, isSigned: boolean): bigint | undefined =>
    moments
      .map((at) => idealValue(simulator, node, at, reading))
      .find((value) => bitsNeeded(value, isSigned) > graph.width(node));

  for (const signal of [...inner, ...named.sort((a, b) => graph.width(b.node) - graph.width(a.node))]) {
    // A wire needs a bit for its sign if it is declared signed, or is read so here.
    const hasSign = signal.signed || (signed && named.includes(signal));
    const value = overflowOf(signal.node, hasSign);
    if (value !== undefined) return narrowWire(simulator, { ...signal, signed: hasSign }, value, outcome);
  }
  const value = overflowOf(part, signed);
  const location = sources.locate(part);
  if (value === undefined || location === undefined) return [];
  const loss = `the value ${value} is cut to ${graph.width(part)} bits before it is extended`;
  return [sources.diagnostic('lost-bits', `bits are lost here: ${loss}. With all its bits, ${outcome}.`, location)];
}

function narrowWire({ graph, sources }: Simulator, signal: NamedSignal, value: bigint, outcome: string): Diagnostic[] {
  const { name, node, signed, location, declaration } = signal;
  const sizes = `it has ${graph.width(node)} bits, and its value here, ${value}, needs ${bitsNeeded(value, signed)}`;
  const hint = sources.diagnostic(
    'narrow-wire',
    `'${name}' is too narrow: ${sizes}. With the lost bits, ${outcome}.`,
    declaration,
  );
  if (isSameLine(location, declaration)) return [hint];
  return [hint, sources.diagnostic('lost-bits', `the bits are lost in this assignment to '${name}'.`, location)];
}

function bitsNeeded(value: bigint, signed: boolean): number {
  return value < 0n ? bitLength(~value) + 1 : bitLength(value) + Number(signed);
}

function otherSign({ graph, sources, side }: Simulator, extensions: Extension[]): Repair {
  const { concat, part, signed } = extensions[0];
  const explain = (outcome: string): Diagnostic[] => {
    const signals = [...new Set(extensions.flatMap((extension) => sources.signalOf(extension.part) ?? []))];
    const subject = signals.length === 0 ? 'a value' : signals.map(({ name }) => `'${name}'`).join(' and ');
    const verb = signals.length > 1 ? 'are' : 'is';
    const location: Location | undefined = sources.locate(concat) ?? sources.locate(part);
    const code = signed ? 'stray-sign' : 'lost-sign';
    const message = signed
      ? `${subject} ${verb} sign-extended here. Extended with zeros, ${outcome}.`
      : `a sign is lost: ${subject} ${verb} extended with zeros here. Sign-extended, ${outcome}.`;
    const culprit = signals.find((signal) => signal.signed === signed && !isSameLine(signal.declaration, location));
    if (location === undefined) return [];
    const hint = sources.diagnostic(code, message, location);
    if (culprit === undefined) return [hint];
    return [
      hint,
      sources.diagnostic(
        code,
        `'${culprit.name}' is declared ${signed ? 'signed' : 'unsigned'} here.`,
        culprit.declaration,
      ),
    ];
  };
  const valueOf = (extension: Extension, at: Moment): bigint =>
    signed ? at.value(extension.part) : BigInt.asIntN(graph.width(extension.part), at.value(extension.part));
  return { side, weight: 0.97, patch: patchOf(graph, extensions, valueOf), explain };
}
