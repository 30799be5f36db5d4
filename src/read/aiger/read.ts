import { parse as parsePath } from 'node:path';
import type { Design, InputPort, Register, Signal } from '../../graph/design.js';
import { Graph, type Node } from '../../graph/graph.js';
import type { IndexedPort } from '../../graph/port-details.js';
import type { Bus } from '../bus.js';
import { isClockName } from '../formats.js';
import { busesOf } from './bus.js';
import { orderedGates } from './gate-order.js';
import { buildLogic, unknownsOf } from './logic.js';
import { parseAiger, type Aig, type Latch, type Terminal } from './parse.js';
import { withoutStartInputs } from './start-inputs.js';

/** Reads a binary or ASCII AIGER file. Latches become registers on the rising edge of one clock. */
export function readAiger(file: string, bytes: Uint8Array): Design {
  const parsed = parseAiger(file, bytes);
  const gates = orderedGates(file, parsed);
  const aig = withoutStartInputs(parsed, gates);
  const graph = new Graph();
  const nodes = new Int32Array(aig.variables + 1);
  nodes[0] = graph.zero(1);
  const portOf = ({ name, low, bits }: Bus<Terminal>): IndexedPort => ({
    name,
    width: bits.length,
    signed: false,
    location: { file, line: bits[0].line, column: 1 },
    selectOf: (position) => (low === undefined ? '' : `[${low + position}]`),
  });
  const declare = (bus: Bus<Terminal>): InputPort => {
    const node = graph.input(bus.name, bus.bits.length);
    bus.bits.forEach(({ literal }, i) => (nodes[literal >> 1] = graph.bit(node, i)));
    return { ...portOf(bus), node };
  };

  const inputBuses = busesOf(file, aig.inputs, 'i');
  const inputs = inputBuses.map(declare);
  const firstNamed = aig.latches.map((latch) => ({ ...latch, symbol: namesOf(latch).at(0) }));
  const latchBuses = busesOf(file, firstNamed, 'l');
  const states = latchBuses.map(declare);
  const roots = [...aig.outputs.map(({ literal }) => literal), ...aig.latches.map(({ next }) => next)];
  const nodeOf = buildLogic(graph, gates, nodes, roots);
  const unknowns = states.map(({ name, width }) => graph.input(`${name} is x`, width));
  const unknownOf = unknownsOf(graph, roots.map(nodeOf), new Map(states.map(({ node }, i) => [node, unknowns[i]])));
  const signalOf = (literals: readonly number[]): Signal => {
    const bits = literals.map(nodeOf);
    return { value: graph.concat(bits), unknown: graph.concat(bits.map(unknownOf)) };
  };
  const outputs = busesOf(file, aig.outputs, 'o').map((bus) => ({
    ...portOf(bus),
    ...signalOf(bus.bits.map(({ literal }) => literal)),
  }));

  const location = { file, line: 1, column: 1 };
  const registers: Register[] = [];
  let guessedClock: Design['guessedClock'];
  if (aig.latches.length > 0) {
    const live = liveVariables(aig, latchBuses);
    const isLive = ({ bits }: Bus<Terminal>): boolean => bits.some(({ literal }) => live[literal >> 1] === 1);
    let clock = inputs.find(({ name, width }, i) => width === 1 && isClockName(name) && !isLive(inputBuses[i]));
    const isAdded = clock === undefined;
    if (clock === undefined) {
      const name = [...inputs, ...outputs].some((port) => port.name === 'clk') ? 'aiger clock' : 'clk';
      inputs.push((clock = { name, width: 1, signed: false, location, node: graph.input(name, 1) }));
    }
    guessedClock = { port: clock, isAdded };
    for (const [i, bus] of latchBuses.entries()) {
      const { node, name, width, signed, location: place } = states[i];
      if (!isLive(bus)) continue;
      registers.push({
        name,
        width,
        signed,
        location: place,
        state: { value: node, unknown: unknowns[i] },
        next: signalOf(bus.bits.map(({ next }) => next)),
        clock: { signal: clock.node, edge: 'posedge' },
        initial: initialOf(graph, bus.bits),
      });
    }
  }

  return {
    top: parsePath(file.replace(/\.gz$/i, '')).name,
    location,
    graph,
    inputs,
    outputs,
    barePorts: [...aig.inputs, ...aig.outputs].every(({ symbol }) => symbol === undefined),
    registers,
    guessedClock,
    hazards: [],
    warnings: [],
    sources: new Map([[file, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1')]]),
    parameters: [],
    signals: () =>
      aig.latches.flatMap((latch) =>
        namesOf(latch).map((name) => {
          const place = { file, line: latch.line, column: 1 };
          const node = nodeOf(latch.literal ^ Number(name.startsWith('!')));
          return { name: name.replace(/^!/, ''), node, signed: false, location: place, declaration: place };
        }),
      ),
    origin: () => undefined,
  };
}

/** A latch may have several names, and `!` marks one that stands for its inverse. */
function namesOf({ symbol = '' }: Latch): string[] {
  return symbol.match(/\S+(?: \[-?\d+\])?/g)?.map((name) => name.replace(' ', '')) ?? [];
}

function initialOf(graph: Graph, latches: readonly Latch[]): Signal | undefined {
  if (latches.every(({ initial }) => initial === undefined)) return undefined;
  const startsAt = (initial: Latch['initial']): Node =>
    graph.concat(latches.map((latch) => graph.constant(latch.initial === initial ? 1n : 0n, 1)));
  return { value: startsAt(1), unknown: startsAt(undefined) };
}

/** Marks the variables that can reach an output. The latches of one register stand or fall together. */
function liveVariables({ variables, gates, outputs }: Aig, registers: Bus<Latch>[]): Uint8Array {
  const operands = new Int32Array(2 * variables + 2);
  for (let at = 0; at < gates.length; at += 3) {
    operands[gates[at]] = gates[at + 1];
    operands[gates[at] + 1] = gates[at + 2];
  }
  for (const { bits } of registers) {
    bits.forEach(({ literal, next }, i) => operands.set([next, bits[(i + 1) % bits.length].literal], literal));
  }
  const live = new Uint8Array(variables + 1);
  for (const pending = outputs.map(({ literal }) => literal); pending.length > 0;) {
    const variable = pending.pop()! >> 1;
    if (live[variable] === 0) pending.push(operands[2 * variable], operands[2 * variable + 1]);
    live[variable] = 1;
  }
  return live;
}
