// Enables: when a register keeps its value, whether a branch or gates say so.
import type { Register } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { isBitwise, Op } from '../../../graph/operator.js';
import { copyNode } from '../../../graph/rebuild.js';

/** An enable and a reset that were mapped to gates lie no further than this from the register's input. */
const DEEPEST_GATE = 10;

/** A register's next value, taken apart into the branches that keep its value and the rest. */
interface Split {
  /** The next value, with 0 wherever it only keeps the old one. What it still reads is a true dependency. */
  update: Node;
  /** One bit. Where it is 1, the whole register keeps its value. */
  when: Node;
  /** Some branch keeps some bits. */
  keeps: boolean;
  /** Some branch gives a value that is not a constant. A register that keeps but never loads is a flag, not a stage. */
  loads: boolean;
}

/** Bits that are written as one, and when they keep their value. */
export interface Stretch {
  low: number;
  width: number;
  when: Node;
}

/** What some gates give if the bits that they feed are all 0, and all 1. They are an enable only if a solver says so. */
export type Cofactors = [ifZero: Node, ifOne: Node];

export interface Hold extends Split {
  stretches(): Stretch[];
  gates: Cofactors[];
}

export function holdOf(graph: Graph, register: Pick<Register, 'width' | 'state' | 'next'>): Hold {
  const [never, always] = [graph.zero(1), graph.ones(1)];
  const known = new Map<string, Split>();
  const cuts = new Set([0, register.width]);
  const gates: Cofactors[] = [];

  /** `width` bits of a node from `low`, which go to the register's bits from `place`. */
  function split(node: Node, low: number, width: number, place: number): Split {
    const key = `${node} ${low} ${width} ${place}`;
    cuts.add(place);
    if (!known.has(key)) known.set(key, splitOnce(node, low, width, place));
    return known.get(key)!;
  }

  function splitOnce(node: Node, low: number, width: number, place: number): Split {
    if (node === register.state.value && low === place)
      return { update: graph.zero(width), when: always, keeps: true, loads: false };
    const op = graph.op(node);
    const operands = graph.operands(node);
    if (op === Op.Slice) return split(operands[0], graph.low(node) + low, width, place);
    if (op === Op.Mux && graph.width(node) > 1) {
      const [a, b] = operands.slice(1).map((branch) => split(branch, low, width, place));
      return merged([a, b], graph.mux(operands[0], a.update, b.update), graph.mux(operands[0], a.when, b.when));
    }
    if (op === Op.Concat) {
      const parts = operands.flatMap((part, i) => {
        const offset = graph.offsets(node)[i];
        const [from, to] = [Math.max(low, offset), Math.min(low + width, offset + graph.width(part))];
        return from < to ? [split(part, from - offset, to - from, place + from - low)] : [];
      });
      const when = parts.reduce((all, part) => graph.and(all, part.when), always);
      return merged(parts, graph.concat(parts.map(({ update }) => update)), when);
    }
    const value = graph.slice(node, low, width);
    const [ifZero, ifOne] = cofactorsOf(graph, value, graph.slice(register.state.value, place, width));
    if (ifZero === ifOne) return { update: value, when: never, keeps: false, loads: op !== Op.Const };
    gates.push([ifZero, ifOne]);
    const when = graph.eq(graph.and(ifOne, graph.not(ifZero)), graph.ones(width));
    return { update: ifZero, when, keeps: true, loads: true };
  }

  function stretches(): Stretch[] {
    const places = [...cuts].sort((a, b) => a - b);
    return places.slice(1).map((end, i) => {
      const [low, width] = [places[i], end - places[i]];
      return { low, width, when: split(register.next.value, low, width, low).when };
    });
  }

  return { ...split(register.next.value, 0, register.width, 0), stretches, gates };
}

function merged(parts: readonly Split[], update: Node, when: Node): Split {
  return { update, when, keeps: parts.some(({ keeps }) => keeps), loads: parts.some(({ loads }) => loads) };
}

/** `own` is replaced only where bitwise logic near the root reads it, so that each bit reads only itself. */
function cofactorsOf(graph: Graph, root: Node, own: Node): Cofactors {
  const width = graph.width(own);
  const known = new Map<Node, Cofactors>([[own, [graph.zero(width), graph.ones(width)]]]);
  function visit(bits: Node, depth: number): Cofactors {
    const [node, low] = graph.op(bits) === Op.Slice ? [graph.operand(bits, 0), graph.low(bits)] : [bits, 0];
    const isMux = graph.op(node) === Op.Mux;
    if (known.has(bits) || depth === DEEPEST_GATE || !(isMux || isBitwise(graph.op(node))))
      return known.get(bits) ?? [bits, bits];
    const operands = graph.operands(node);
    const halves = operands.map((operand, i): Cofactors => {
      if (isMux && i === 0) return width === 1 ? visit(operand, depth + 1) : [operand, operand];
      return visit(graph.slice(operand, low, width), depth + 1);
    });
    const half = (level: 0 | 1): Node =>
      isMux
        ? graph.mux(halves[0][level], halves[1][level], halves[2][level])
        : copyNode(graph, node, graph, (operand) => halves[operands.indexOf(operand)][level]);
    known.set(bits, halves.every(([a, b]) => a === b) ? [bits, bits] : [half(0), half(1)]);
    return known.get(bits)!;
  }
  return visit(root, 0);
}
