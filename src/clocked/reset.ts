// Verilog does not declare a synchronous reset, so it is known by what it does: it gives a register a constant.
import { support } from '../ir/cone.js';
import type { Register } from '../ir/design.js';
import type { Graph, Node } from '../ir/graph.js';
import { isBitwise, Op } from '../ir/operator.js';
import { SIDES } from '../miter/sides.js';
import type { Circuit } from './circuit.js';
import type { Machine } from './machine.js';

/** One value of a one-bit input, and what it does to the registers of both sides. */
export interface Pin {
  /** An index into the shared inputs. */
  index: number;
  high: boolean;
  /** The registers whose next value it makes a constant. */
  resets: Set<Register>;
  /** Those whose next value it frees from every loop. */
  loads: Set<Register>;
}

export function pinsOf(circuit: Circuit, indices: readonly number[]): Pin[] {
  const { miter, machines } = circuit;
  const { graph } = miter;
  const oneBit = indices.filter((index) => miter.ports.inputs[index].width === 1 && miter.ports.inputs[index] !== miter.clock);
  return oneBit.flatMap((index) => [true, false].map((high) => {
    const pin: Pin = { index, high, resets: new Set(), loads: new Set() };
    const inputs = miter.inputs().with(index, graph.constant(high ? 1n : 0n, 1));
    for (const side of SIDES) {
      const { registers, loops } = machines[side];
      const image = miter.copy(side, registers.map(({ next }) => next.value), inputs, circuit.stateOf(side));
      const states = new Set([...loops].map((register) => circuit.anyValue(side, register).value));
      for (const register of registers) {
        const next = image(register.next.value);
        if (graph.op(next) === Op.Const) pin.resets.add(register);
        else if (loops.has(register) && register.initial === undefined && !support(graph, [next]).some((node) => states.has(node))) pin.loads.add(register);
      }
    }
    return pin;
  }));
}

/** One bit of the miter: the pin has its value in this cycle. */
export function asserted({ miter }: Circuit, { index, high }: Pin, cycle: number): Node {
  const node = miter.inputs(cycle)[index];
  return high ? node : miter.graph.not(node);
}

export function describePin({ miter }: Circuit, { index, high }: Pin): string {
  return `${miter.ports.inputs[index].name} = ${high ? 1 : 0}`;
}

/** The indices of the inputs that the assumptions read. */
export function constrainedInputs({ miter }: Circuit): number[] {
  const read = new Set(support(miter.graph, [miter.assumed()]));
  return miter.inputs().flatMap((node, index) => (read.has(node) ? [index] : []));
}

/**
 * One bit of the design: its branches lead to a constant for the register, or for some of its bits while the rest stay.
 * With `pinsOnly`, only branches that single input bits choose count. This finds resets that need several pins.
 */
export function constantBranch({ design }: Machine, register: Register, pinsOnly: boolean): Node {
  const { graph } = design;
  const inputs = new Set(design.inputs.map(({ node }) => node));
  const known = new Map<Node, Node>();
  const isKept = (part: Node): boolean => graph.op(part) === Op.Slice && graph.operand(part, 0) === register.state.value;

  function conditionOf(node: Node, top: boolean): Node {
    const operands = graph.operands(node);
    switch (graph.op(node)) {
      case Op.Const: return graph.constant(top ? 0n : 1n, 1);
      case Op.Slice: return conditionOf(operands[0], top);
      case Op.Concat: {
        const parts = operands.filter((part) => !isKept(part)).map((part) => conditionOf(part, top));
        return top ? parts.reduce((a, b) => graph.or(a, b), graph.zero(1)) : parts.reduce((a, b) => graph.and(a, b), graph.constant(parts.length > 0 ? 1n : 0n, 1));
      }
      case Op.Mux:
        if (pinsOnly && !isPinLogic(graph, operands[0], inputs)) return graph.zero(1);
        if (!known.has(node)) known.set(node, graph.mux(operands[0], conditionOf(operands[1], false), conditionOf(operands[2], false)));
        return known.get(node)!;
      default: return graph.zero(1);
    }
  }

  return conditionOf(register.next.value, true);
}

function isPinLogic(graph: Graph, condition: Node, inputs: ReadonlySet<Node>): boolean {
  const seen = new Set([condition]);
  for (const node of seen) {
    const op = graph.op(node);
    if (isBitwise(op) || op === Op.Mux) for (const operand of graph.operands(node)) seen.add(operand);
    else if (!inputs.has(op === Op.Slice ? graph.operand(node, 0) : node)) return false;
  }
  return true;
}
