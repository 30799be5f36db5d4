// Resets that are a bit of a wider input, or that need several inputs, found from how a register's logic is written.
import { cone } from '../../../graph/cone.js';
import type { Register } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { isBitwise, Op } from '../../../graph/operator.js';
import type { Machine } from '../registers/machine.js';

/**
 * One bit of the design: its branches lead to a constant for the register, or for some of its bits while the rest stay.
 * Only branches that single bits of `pins` choose count. This finds resets that need several pins.
 */
export function constantBranch({ design }: Machine, register: Register, pins: ReadonlySet<Node>): Node {
  const { graph } = design;
  const known = new Map<Node, Node>();
  const isKept = (part: Node): boolean =>
    graph.op(part) === Op.Slice && graph.operand(part, 0) === register.state.value;

  function conditionOf(node: Node, top: boolean): Node {
    const operands = graph.operands(node);
    switch (graph.op(node)) {
      case Op.Const:
        return graph.constant(top ? 0n : 1n, 1);
      case Op.Slice:
        return conditionOf(operands[0], top);
      case Op.Concat: {
        const parts = operands.filter((part) => !isKept(part)).map((part) => conditionOf(part, top));
        return top
          ? parts.reduce((a, b) => graph.or(a, b), graph.zero(1))
          : parts.reduce((a, b) => graph.and(a, b), graph.constant(parts.length > 0 ? 1n : 0n, 1));
      }
      case Op.Mux:
        if (!isPinLogic(graph, operands[0], pins)) return graph.zero(1);
        if (!known.has(node))
          known.set(node, graph.mux(operands[0], conditionOf(operands[1], false), conditionOf(operands[2], false)));
        return known.get(node)!;
      case Op.And:
      case Op.Or: {
        // A mask of copies of one bit is a branch on that bit.
        const [copies, other] = graph.op(operands[0]) === Op.Repeat ? operands : operands.toReversed();
        const select = graph.op(copies) === Op.Repeat ? graph.operand(copies, 0) : undefined;
        if (select === undefined || !isPinLogic(graph, select, pins)) return graph.zero(1);
        if (!known.has(node))
          known.set(node, graph.or(graph.op(node) === Op.And ? graph.not(select) : select, conditionOf(other, false)));
        return known.get(node)!;
      }
      default:
        return graph.zero(1);
    }
  }

  return conditionOf(register.next.value, true);
}

/**
 * One bit of the design: single bits of `pins` force a register that is fed by gates, as every register of one bit is.
 * Gates do not tell a reset from a load, so this may be true of a load too.
 */
export function forcedByGates({ design }: Machine, { next }: Register, pins: ReadonlySet<Node>): Node {
  const { graph } = design;
  const parts = graph.op(next.value) === Op.Concat ? graph.operands(next.value) : [next.value];
  const bits = parts.filter((part) => graph.op(part) !== Op.Const);
  const never = graph.zero(1);
  if (bits.length === 0 || bits.some((part) => graph.width(part) > 1)) return never;

  const isGate = (node: Node): boolean => isBitwise(graph.op(node)) || graph.op(node) === Op.Mux;
  const pinLogic = new Set<Node>();
  const forced = new Map<Node, [low: Node, high: Node]>();
  const asData = (node: Node): [Node, Node] => forced.get(node) ?? [never, never];
  const asControl = (node: Node): [Node, Node] => (pinLogic.has(node) ? [graph.not(node), node] : asData(node));
  for (const node of cone(graph, bits, (leaf) => !isGate(leaf))) {
    const op = graph.op(node);
    const operands = graph.operands(node);
    if (
      isGate(node) ? operands.every((operand) => pinLogic.has(operand)) : pins.has(op === Op.Slice ? operands[0] : node)
    ) {
      pinLogic.add(node);
      continue;
    }
    const [a, b] = operands.map(asControl);
    const chosen = (level: 0 | 1): Node =>
      graph.or(graph.and(a[1], asData(operands[1])[level]), graph.and(a[0], asData(operands[2])[level]));
    if (op === Op.Not) forced.set(node, [a[1], a[0]]);
    else if (op === Op.And) forced.set(node, [graph.or(a[0], b[0]), graph.and(a[1], b[1])]);
    else if (op === Op.Or) forced.set(node, [graph.and(a[0], b[0]), graph.or(a[1], b[1])]);
    else if (op === Op.Mux) forced.set(node, [chosen(0), chosen(1)]);
  }
  return bits.map((bit) => graph.or(...asData(bit))).reduce((a, b) => graph.and(a, b));
}

function isPinLogic(graph: Graph, condition: Node, pins: ReadonlySet<Node>): boolean {
  const seen = new Set([condition]);
  for (const node of seen) {
    const op = graph.op(node);
    if (isBitwise(op) || [Op.Mux, Op.Slice, Op.Concat, Op.Repeat, Op.Const].includes(op))
      for (const operand of graph.operands(node)) seen.add(operand);
    else if (!pins.has(node)) return false;
  }
  return true;
}
