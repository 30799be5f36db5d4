import type { Register } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';

/** A register's next value, taken apart into the branches that keep its value and the rest. */
export interface Hold {
  /** The next value, with a new input wherever a branch only keeps the old one. What it still reads is a true dependency. */
  update: Node;
  /** One bit. Where it is 1, the whole register keeps its value. */
  when: Node;
  /** Some branch keeps some bits. */
  keeps: boolean;
  /** Some branch gives a value that is not a constant. A register that keeps but never loads is a flag, not a stage. */
  loads: boolean;
}

export interface RegisterHold extends Hold {
  /** `when` for each stretch of bits that is written as one. */
  stretches(): Node[];
}

export function holdOf(graph: Graph, register: Register): RegisterHold {
  const kept = graph.input(`${register.name} kept`, register.width);
  const [never, always] = [graph.zero(1), graph.ones(1)];
  const known = new Map<string, Hold>();
  const cuts = new Set([0, register.width]);

  /** `width` bits of a node from `low`, which go to the register's bits from `place`. */
  function split(node: Node, low: number, width: number, place: number): Hold {
    const key = `${node} ${low} ${width} ${place}`;
    cuts.add(place);
    if (!known.has(key)) known.set(key, splitOnce(node, low, width, place));
    return known.get(key)!;
  }

  function splitOnce(node: Node, low: number, width: number, place: number): Hold {
    if (node === register.state.value && low === place)
      return { update: graph.slice(kept, low, width), when: always, keeps: true, loads: false };
    const op = graph.op(node);
    const operands = graph.operands(node);
    if (op === Op.Slice) return split(operands[0], graph.low(node) + low, width, place);
    if (op === Op.Mux) {
      const [a, b] = operands.slice(1).map((branch) => split(branch, low, width, place));
      return merged([a, b], graph.mux(operands[0], a.update, b.update), graph.mux(operands[0], a.when, b.when));
    }
    if (op === Op.Concat) {
      const parts = operands.flatMap((part, i) => {
        const offset = graph.offsets(node)[i];
        const [from, to] = [Math.max(low, offset), Math.min(low + width, offset + graph.width(part))];
        return from < to ? [split(part, from - offset, to - from, place + from - low)] : [];
      });
      return merged(
        parts,
        graph.concat(parts.map(({ update }) => update)),
        parts.reduce((all, { when }) => graph.and(all, when), always),
      );
    }
    const gated =
      (op === Op.And || op === Op.Or) && graph.width(node) === 1 ? splitGate(op, operands, place) : undefined;
    return gated ?? { update: graph.slice(node, low, width), when: never, keeps: false, loads: op !== Op.Const };
  }

  /** The graph writes the one-bit `c ? x : 0` as `c & x`, and `c ? 1 : x` as `c | x`. */
  function splitGate(op: Op.And | Op.Or, operands: readonly Node[], place: number): Hold | undefined {
    const holds = operands.map((operand) => split(operand, 0, 1, place));
    const index = holds.findIndex(({ keeps }) => keeps);
    if (index < 0) return undefined;
    const [branch, condition] = [holds[index], operands[1 - index]];
    const passes = op === Op.And ? condition : graph.not(condition);
    return { ...branch, update: graph.binary(op, branch.update, condition), when: graph.and(passes, branch.when) };
  }

  function stretches(): Node[] {
    const places = [...cuts].sort((a, b) => a - b);
    return places.slice(1).map((end, i) => split(register.next.value, places[i], end - places[i], places[i]).when);
  }

  return { ...split(register.next.value, 0, register.width, 0), stretches };
}

function merged(parts: readonly Hold[], update: Node, when: Node): Hold {
  return { update, when, keeps: parts.some(({ keeps }) => keeps), loads: parts.some(({ loads }) => loads) };
}
