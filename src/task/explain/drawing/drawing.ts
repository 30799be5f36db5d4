// A design as boxes and wires, in as much detail as a person can take in: by operator, by source line, or as one block.
import { groupBy } from '../../../base/collections.js';
import type { Location } from '../../../base/diagnostic.js';
import type { Drawing } from '../../../base/result/explanation.js';
import { cone } from '../../../graph/cone.js';
import type { Design } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { isBinary, Op } from '../../../graph/operator.js';
import { unextended } from '../../../prove/algebra/input-fields.js';
import { SourceMap } from '../source-map.js';
import { numberText, OPERATOR_SIGNS } from '../verilog/syntax.js';
import { listingsOf } from './listing.js';
import { wireLabels } from './wire-labels.js';
import { wiresBetween, type Part } from './wires.js';

const MOST_BOXES = 40;
const MOST_WIRES = 140;
const MOST_PORTS = 16;
/** Above this, not even the source lines are looked at. */
const MOST_NODES = 50_000;
const TYPESET_SIGNS: Partial<Record<Op, string>> = { [Op.Mul]: '×', [Op.Sub]: '−' };

/** The values under some nodes of the design, on the counterexample. */
export type Probe = (roots: readonly Node[]) => (node: Node) => bigint;

export function drawDesign(design: Design, marked: readonly Partial<Location>[] = [], probe?: Probe): Drawing {
  const { graph, outputs, registers } = design;
  const roots = [...outputs.map(({ value }) => value), ...registers.map(({ next }) => next.value)];
  const nodes = cone(graph, roots).filter((node) => graph.op(node) > Op.Input);
  const isSmall = nodes.length <= MOST_NODES;
  const sources = new SourceMap(isSmall ? design : { ...design, signals: () => [], origin: () => undefined });
  const labelOf = wireLabels(graph, roots);
  const valueOf = probe?.(roots);
  const terminals = terminalParts(design);
  const block: Part = {
    kind: 'block',
    label: design.top,
    caption: countOperators(graph, nodes),
    location: design.location,
    nodes,
  };
  const levels = isSmall ? [operatorParts(sources, roots), lineParts(sources, nodes)] : [];

  const connect = (inner: Part[]): Omit<Drawing, 'listings'> => {
    const parts = [...terminals, ...inner];
    const boxes = parts.map(({ kind, label, caption, location }) => ({ kind, label, caption, location }));
    return { top: design.top, boxes, wires: wiresBetween(graph, parts, labelOf, valueOf) };
  };
  const detailed = levels
    .filter((inner) => inner.length <= MOST_BOXES)
    .map(connect)
    .find(({ wires }) => wires.length <= MOST_WIRES);
  const drawing = detailed ?? connect([block]);
  return {
    ...drawing,
    listings: listingsOf(sources, [...marked, ...drawing.boxes.flatMap(({ location }) => location ?? [])]),
  };
}

function terminalParts({ inputs, outputs, registers }: Design): Part[] {
  const clocks = new Set(registers.map(({ clock }) => clock.signal));
  const data = inputs.filter(({ node }) => !clocks.has(node));
  // Registers come first, so that the layout breaks each loop at one.
  const kinds: Part[][] = [
    registers.map(({ name, location, state, next }) => ({
      kind: 'register',
      label: name,
      caption: 'register',
      location,
      nodes: [state.value],
      reads: [next.value],
    })),
    data.map(({ name, location, node }) => ({ kind: 'input', label: name, location, nodes: [node] })),
    outputs.map(({ name, location, value }) => ({ kind: 'output', label: name, location, nodes: [], reads: [value] })),
  ];
  return kinds.flatMap((parts) => (parts.length <= MOST_PORTS ? parts : asOnePart(parts)));
}

function asOnePart(parts: readonly Part[]): Part {
  const [{ kind, location }] = parts;
  return {
    kind,
    label: `${parts.length.toLocaleString('en-US')} ${kind}s`,
    location,
    nodes: parts.flatMap((part) => part.nodes),
    reads: parts.flatMap((part) => part.reads ?? []),
  };
}

/** An extension has no box, and nor have its sign bit or the select inside a constant shift: they belong to the wire. */
function operatorParts(sources: SourceMap, roots: readonly Node[]): Part[] {
  const { graph } = sources.design;
  const found = new Set(roots);
  for (const node of found) {
    const through = unextended(graph, node) === node ? shiftedValue(graph, node) : unextended(graph, node);
    for (const operand of through === undefined ? graph.operands(node) : [through]) found.add(operand);
  }
  const shown = [...found]
    .filter((node) => graph.op(node) > Op.Input && unextended(graph, node) === node)
    .sort((a, b) => a - b);
  const outputs = new Set(sources.design.outputs.map(({ value }) => value));
  const nameOf = (node: Node): string | undefined => (outputs.has(node) ? undefined : sources.signalOf(node)?.name);
  return shown.map((node) => ({
    kind: 'operator',
    label: operatorLabel(graph, node),
    caption: nameOf(node),
    location: sources.locate(node),
    nodes: [node],
  }));
}

/** The a of {a[w−k−1:0], k zeros}, which is a << k. */
function shiftedValue(graph: Graph, node: Node): Node | undefined {
  const [zeros, top, ...rest] = graph.operands(node);
  const isShift =
    graph.op(node) === Op.Concat &&
    rest.length === 0 &&
    graph.isZero(zeros) &&
    graph.op(top) === Op.Slice &&
    graph.low(top) === 0;
  return isShift && graph.width(graph.operand(top, 0)) === graph.width(node) ? graph.operand(top, 0) : undefined;
}

function operatorLabel(graph: Graph, node: Node): string {
  const [op, width, operands] = [graph.op(node), graph.width(node), graph.operands(node)];
  const [first, second, third] = operands.map((operand) => constantText(graph, operand));
  const present = (...texts: (string | undefined)[]): string[] => texts.filter((text) => text !== undefined);
  if (isBinary(op)) return present(first, TYPESET_SIGNS[op] ?? OPERATOR_SIGNS[op], second).join(' ');
  switch (op) {
    case Op.Not:
      return '~';
    case Op.Mux:
      return present('mux', second && `then ${second}`, third && `else ${third}`).join(', ');
    case Op.Slice:
      return width === 1 ? `[${graph.low(node)}]` : `[${graph.low(node) + width - 1}:${graph.low(node)}]`;
    case Op.Repeat:
      return `{${width}{·}}`;
    default: {
      const isShift =
        graph.isZero(operands[0]) && (operands.length === 2 || (operands.length === 3 && graph.isZero(operands[2])));
      return isShift ? `<< ${graph.width(operands[0])}` : '{ , }';
    }
  }
}

function constantText(graph: Graph, node: Node): string | undefined {
  const value = graph.value(node);
  return value === undefined ? undefined : numberText(value);
}

function lineParts(sources: SourceMap, nodes: readonly Node[]): Part[] {
  const { graph } = sources.design;
  const locations = new Map(nodes.map((node) => [node, sources.locate(node)]));
  // Wiring that no expression made goes with its user.
  for (const node of nodes.toReversed()) {
    for (const operand of graph.operands(node))
      if (locations.get(operand) === undefined) locations.set(operand, locations.get(node));
  }
  return groupBy(nodes, (node) => `${locations.get(node)?.file} ${locations.get(node)?.line}`).map((own) => {
    const location = locations.get(own[0]);
    const names = new Set(own.flatMap((node) => sources.signalOf(node)?.name.replace(/^.*\.|\[.*/g, '') ?? []));
    const named = names.size === 0 ? '' : `: ${[...names].slice(0, 2).join(', ')}`;
    const label = location === undefined ? sources.design.top : `line ${location.line}${named}`;
    return { kind: 'block', label, caption: countOperators(graph, own), location, nodes: own };
  });
}

function countOperators(graph: Graph, nodes: readonly Node[]): string {
  const count = nodes.filter((node) => isBinary(graph.op(node)) || graph.op(node) === Op.Mux).length;
  return count === 0 ? 'wiring' : `${count.toLocaleString('en-US')} ${count === 1 ? 'operator' : 'operators'}`;
}
