// A design as boxes and wires, in as much detail as a person can take in: by operator, by source line, or as one block.
import type { Location } from '../input/diagnostic.js';
import { hex } from '../ir/bits.js';
import { cone } from '../ir/cone.js';
import type { Design } from '../ir/design.js';
import type { Graph, Node } from '../ir/graph.js';
import { isBinary, Op } from '../ir/operator.js';
import { groupBy } from './group-by.js';
import { listingsOf } from './listing.js';
import { OPERATOR_SIGNS } from './operator-signs.js';
import type { Box, Drawing, Wire } from './result.js';
import { SourceMap } from './source-map.js';
import { unextended } from './unextended.js';
import { wireLabels } from './wire-labels.js';

const MOST_BOXES = 40;
const MOST_WIRES = 140;
const MOST_PORTS = 16;
/** Above this, not even the source lines are looked at. */
const MOST_NODES = 50_000;

/** A box, the nodes whose values leave it, and the nodes that it reads other than through their operands. */
interface Part extends Box {
  nodes: Node[];
  reads?: Node[];
}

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
  const block: Part = { kind: 'block', label: design.top, caption: countOperators(graph, nodes), location: design.location, nodes };
  const levels = isSmall ? [operatorParts(sources, roots), lineParts(sources, nodes)] : [];

  const connect = (inner: Part[]): Omit<Drawing, 'listings'> => {
    const parts = [...terminals, ...inner];
    const boxes = parts.map(({ kind, label, caption, location }) => ({ kind, label, caption, location }));
    return { top: design.top, boxes, wires: wiresBetween(graph, parts, labelOf, valueOf) };
  };
  const detailed = levels.filter((inner) => inner.length <= MOST_BOXES).map(connect).find(({ wires }) => wires.length <= MOST_WIRES);
  const drawing = detailed ?? connect([block]);
  return { ...drawing, listings: listingsOf(sources, [...marked, ...drawing.boxes.flatMap(({ location }) => location ?? [])]) };
}

function terminalParts({ inputs, outputs, registers }: Design): Part[] {
  const kinds: Part[][] = [
    inputs.filter(({ node }) => !registers.some(({ clock }) => clock.signal === node)).map(({ name, location, node }) => ({ kind: 'input', label: name, location, nodes: [node] })),
    registers.map(({ name, location, state, next }) => ({ kind: 'register', label: name, caption: 'register', location, nodes: [state.value], reads: [next.value] })),
    outputs.map(({ name, location, value }) => ({ kind: 'output', label: name, location, nodes: [], reads: [value] })),
  ];
  return kinds.flatMap((parts) => (parts.length <= MOST_PORTS ? parts : [{
    kind: parts[0].kind,
    label: `${parts.length.toLocaleString('en-US')} ${parts[0].kind}s`,
    location: parts[0].location,
    nodes: parts.flatMap((part) => part.nodes),
    reads: parts.flatMap((part) => part.reads ?? []),
  }]));
}

/** An extension has no box, and nor has the sign bit that only it reads: they belong to the wire. */
function operatorParts(sources: SourceMap, roots: readonly Node[]): Part[] {
  const { graph } = sources.design;
  const found = new Set(roots);
  for (const node of found) {
    for (const operand of unextended(graph, node) === node ? graph.operands(node) : [unextended(graph, node)]) found.add(operand);
  }
  const shown = [...found].filter((node) => graph.op(node) > Op.Input && unextended(graph, node) === node).sort((a, b) => a - b);
  return shown.map((node) => ({ kind: 'operator', label: operatorLabel(graph, node), caption: sources.signalOf(node)?.name, location: sources.locate(node), nodes: [node] }));
}

function operatorLabel(graph: Graph, node: Node): string {
  const op = graph.op(node);
  const operands = graph.operands(node);
  const [first, second, third] = operands.map((operand) => constantText(graph, operand));
  if (isBinary(op)) return [first, op === Op.Mul ? '×' : op === Op.Sub ? '−' : OPERATOR_SIGNS[op], second].filter((text) => text !== undefined).join(' ');
  switch (op) {
    case Op.Not: return '~';
    case Op.Mux: return `? ${second ?? '·'} : ${third ?? '·'}`;
    case Op.Slice: return graph.width(node) === 1 ? `[${graph.low(node)}]` : `[${graph.low(node) + graph.width(node) - 1}:${graph.low(node)}]`;
    case Op.Repeat: return `{${graph.width(node)}{·}}`;
    default: return graph.isZero(operands[0]) && (operands.length === 2 || (operands.length === 3 && graph.isZero(operands[2]))) ? `<< ${graph.width(operands[0])}` : '{ , }';
  }
}

function constantText(graph: Graph, node: Node): string | undefined {
  const value = graph.value(node);
  return value === undefined ? undefined : value < 256n ? String(value) : hex(value);
}

function lineParts(sources: SourceMap, nodes: readonly Node[]): Part[] {
  const { graph } = sources.design;
  const locations = new Map(nodes.map((node) => [node, sources.locate(node)]));
  // Wiring that no expression made goes with its user.
  for (const node of nodes.toReversed()) {
    for (const operand of graph.operands(node)) if (locations.get(operand) === undefined) locations.set(operand, locations.get(node));
  }
  return groupBy(nodes, (node) => `${locations.get(node)?.file} ${locations.get(node)?.line}`).map((own) => {
    const location = locations.get(own[0]);
    const names = new Set(own.flatMap((node) => sources.signalOf(node)?.name.replace(/^.*\.|\[.*/g, '') ?? []));
    const label = location === undefined ? sources.design.top : `line ${location.line}${names.size === 0 ? '' : `: ${[...names].slice(0, 2).join(', ')}`}`;
    return { kind: 'block', label, caption: countOperators(graph, own), location, nodes: own };
  });
}

function countOperators(graph: Graph, nodes: readonly Node[]): string {
  const count = nodes.filter((node) => isBinary(graph.op(node)) || graph.op(node) === Op.Mux).length;
  return count === 0 ? 'wiring' : `${count.toLocaleString('en-US')} ${count === 1 ? 'operator' : 'operators'}`;
}

/** One wire for each pair of boxes. It has a width and a value if it carries one node. */
function wiresBetween(graph: Graph, parts: readonly Part[], labelOf: (node: Node, user?: Node) => Wire['label'], valueOf?: (node: Node) => bigint): Wire[] {
  const owners = new Int32Array(graph.size).fill(-1);
  parts.forEach(({ nodes }, index) => nodes.forEach((node) => (owners[node] = index)));
  const links: { from: number; to: number; node: Node; label: Wire['label'] }[] = [];
  const link = (operand: Node, to: number, user?: Node): void => {
    let node = operand;
    while (owners[node] < 0 && graph.op(node) > Op.Input) node = graph.operands(node)[0];
    if (owners[node] >= 0 && (owners[node] !== to || user === undefined)) links.push({ from: owners[node], to, node, label: labelOf(operand, user) });
  };
  for (const [to, { nodes, reads = [] }] of parts.entries()) {
    for (const node of reads) link(node, to);
    for (const user of nodes) for (const operand of graph.operands(user)) link(operand, to, user);
  }
  return groupBy(links, ({ from, to }) => from * parts.length + to).map((own) => {
    const [{ from, to, node }] = own;
    const label = own.some((other) => other.label === 'N') ? 'N' : own[0].label;
    return own.every((other) => other.node === node) ? { from, to, label, width: graph.width(node), value: valueOf && hex(valueOf(node)) } : { from, to, label };
  });
}
