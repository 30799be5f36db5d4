import { InputError } from '../../../base/diagnostic.js';
import { SIDES, type Side, type Sides } from '../../../base/result/spec-impl.js';
import { cone } from '../../../graph/cone.js';
import type { InputPort, Register } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { nodesOf, type Miter } from '../../miter/miter.js';
import type { SharedPort } from '../../ports/ports.js';
import type { Machine } from './machine.js';

export type Edge = Register['clock']['edge'];

export interface Clock {
  port: SharedPort<InputPort>;
  bit: number;
  /** The edge of the input on which each register moves; an inverter on the way turns it. */
  edges: Map<Register, Edge>;
}

/** The one clock of both designs. Throws if there are several, or if it is gated or read as data. */
export function findClock(miter: Miter, machines: Sides<Machine>): Clock {
  let clock: (Clock & { side: Side; first: Register }) | undefined;
  for (const side of SIDES) {
    for (const register of machines[side].registers) {
      const { port, bit, edge } = clockOf(miter, side, register);
      clock ??= { port, bit, edges: new Map(), side, first: register };
      if (port !== clock.port || bit !== clock.bit) {
        const renamed = side !== clock.side && clock.port.impl.length === 0 && port.spec.length === 0;
        const advice = renamed
          ? `if they are the same, pass --map ${clock.port.name}=${port.name}`
          : 'polyeq checks designs with one clock';
        const first = `'${clock.first.name}' of ${clock.side} by '${nameOfBit(clock.port, clock.bit)}'`;
        const message = `'${register.name}' is clocked by '${nameOfBit(port, bit)}', but ${first}; ${advice}`;
        throw new InputError({ code: 'several-clocks', message, ...register.location });
      }
      clock.edges.set(register, edge);
    }
  }
  for (const side of SIDES) refuseClockAsData(miter, side, machines[side], clock!);
  return clock!;
}

/** Throws unless all of these registers move on one edge. */
export function requireOneEdge({ edges }: Clock, registers: readonly Register[]): void {
  const odd = registers.find((register) => edges.get(register) !== edges.get(registers[0]));
  if (odd === undefined) return;
  const first = `'${registers[0].name}' on its ${edges.get(registers[0])}`;
  const message = `'${odd.name}' moves on the ${edges.get(odd)} of the clock, but ${first}; polyeq checks designs that use one edge`;
  throw new InputError({ code: 'several-clock-edges', message, ...odd.location });
}

function clockOf(
  { designs, ports }: Miter,
  side: Side,
  register: Register,
): { port: SharedPort<InputPort>; bit: number; edge: Edge } {
  const { graph } = designs[side];
  const { signal, edge } = register.clock;
  const inverted = graph.op(signal) === Op.Not;
  const pin = inverted ? graph.operand(signal, 0) : signal;
  const [input, bit] = graph.op(pin) === Op.Slice ? [graph.operand(pin, 0), graph.low(pin)] : [pin, 0];
  const port = ports.inputs.find((shared) => shared[side].length === 1 && shared[side][0].node === input);
  if (port !== undefined) return { port, bit, edge: inverted === (edge === 'posedge') ? 'negedge' : 'posedge' };
  const message = `the clock of '${register.name}' is not an input: a gated or derived clock cannot be checked; use an enable instead`;
  throw new InputError({ code: 'gated-clock', message, ...register.location });
}

/** A cycle has no one value of the clock, so nothing but a shared part may read it. */
function refuseClockAsData(miter: Miter, side: Side, { design, registers }: Machine, { port, bit }: Clock): void {
  const input = port[side].at(0);
  if (input === undefined) return;
  const outputs = miter.ports.outputs.filter((output) => !miter.parts.ports.has(output));
  const signals = [...outputs.flatMap((output) => output[side]), ...registers.map(({ next }) => next)];
  if (!readsBit(design.graph, nodesOf(signals), input.node, bit)) return;
  const message = `${side} reads the clock '${nameOfBit(port, bit)}' as data, which a check by cycles cannot follow`;
  throw new InputError({ code: 'clock-as-data', message, ...input.location });
}

function readsBit(graph: Graph, roots: readonly Node[], input: Node, bit: number): boolean {
  const isOtherBits = (node: Node): boolean =>
    graph.op(node) === Op.Slice &&
    graph.operand(node, 0) === input &&
    (bit < graph.low(node) || bit >= graph.low(node) + graph.width(node));
  return cone(graph, roots, isOtherBits).includes(input);
}

export function nameOfBit({ name, width }: SharedPort<InputPort>, bit: number): string {
  return width === 1 ? name : `bit ${bit} of ${name}`;
}
