// A clock gate is an enable if its latches follow their data while it holds the clock still, and then stay shut.
import { cone } from '../../../../graph/cone.js';
import type { Signal } from '../../../../graph/design.js';
import type { Graph, Node } from '../../../../graph/graph.js';
import { isBitwise, Op } from '../../../../graph/operator.js';
import { copyNode, rebuild } from '../../../../graph/rebuild.js';

/** Every value of a gate's latches is tried. Gates in series have one each. */
const MOST_LATCHES = 6;
/** A gate and its latch are a few operators deep; what lies further back is the enable's own logic. */
const DEEPEST_GATE = 24;

export interface ClockGate {
  /** The clock as it would be if the gate were always open. */
  clock: Node;
  enable: Signal;
  /** The level of the gated clock while the latches follow their data. */
  restingLevel: boolean;
  /** The outputs of its latches. */
  latches: Node[];
}

/** `nextOf` gives the next value of the latch with that output, if there is one. Undefined unless the gate is free of glitches. */
export function clockGateOf(
  graph: Graph,
  gated: Node,
  nextOf: (output: Node) => Signal | undefined,
): ClockGate | undefined {
  const bitOf = bitSelector(graph);
  const logic = bitOf(gated, 0);
  const isGate = (node: Node): boolean => isBitwise(graph.op(node)) || graph.op(node) === Op.Mux;
  const leaves = cone(graph, [logic], (node) => !isGate(node)).filter((node) => !isGate(node));
  const latches = leaves.flatMap((leaf) => {
    const [output, index] = graph.op(leaf) === Op.Slice ? [graph.operand(leaf, 0), graph.low(leaf)] : [leaf, 0];
    const next = nextOf(output);
    return next ? { leaf, output, value: bitOf(next.value, index), unknown: bitOf(next.unknown, index) } : [];
  });
  if (latches.length === 0 || latches.length > MOST_LATCHES || leaves.length !== latches.length + 1) return undefined;
  const root = leaves.find((leaf) => !latches.some((latch) => latch.leaf === leaf))!;
  const level = (isHigh: number): Node => graph.constant(BigInt(isHigh & 1), 1);

  /** The gate at one level of the clock, for each value of the latches. */
  const phaseAt = (clock: number) =>
    Array.from({ length: 2 ** latches.length }, (_, held) => {
      const values = new Map(latches.map(({ leaf }, i) => [leaf, level(held >> i)])).set(root, level(clock));
      return rebuild(graph, [logic, ...latches.flatMap(({ value, unknown }) => [value, unknown])], graph, values);
    });
  const phases = [phaseAt(0), phaseAt(1)];
  const ignoresLatches = (clock: number, node: Node): boolean =>
    phases[clock].every((image) => image(node) === phases[clock][0](node));
  const idle = [0, 1].find(
    (clock) => ignoresLatches(clock, logic) && latches.every(({ value }) => ignoresLatches(clock, value)),
  );
  if (idle === undefined) return undefined;

  // While the clock passes, a latch must keep its value, unless the gated clock does not depend on it.
  const passing = phases[1 - idle];
  const isSteady = passing.every((image, held) =>
    latches.every(
      ({ value }, i) => image(value) === level(held >> i) || passing[held ^ (1 << i)](logic) === image(logic),
    ),
  );
  if (!isSteady) return undefined;

  const inIdle = phases[idle][0];
  const sampled = new Map(latches.map(({ leaf, value }) => [leaf, inIdle(value)])).set(root, level(1 - idle));
  const resting = inIdle(logic);
  return {
    clock: resting === level(idle) ? root : graph.not(root),
    enable: {
      value: graph.xor(rebuild(graph, [logic], graph, sampled)(logic), resting),
      unknown: latches.reduce((any, { unknown }) => graph.or(any, inIdle(unknown)), graph.zero(1)),
    },
    restingLevel: graph.isOnes(resting),
    latches: latches.map(({ output }) => output),
  };
}

/** One bit of a word, as one-bit logic where the word is made bit by bit. */
function bitSelector(graph: Graph): (node: Node, index: number) => Node {
  const known = new Map<Node, Node>();
  function bitOf(word: Node, index: number, depth: number): Node {
    const bit = graph.bit(word, index);
    const [node, at] = graph.op(bit) === Op.Slice ? [graph.operand(bit, 0), graph.low(bit)] : [bit, 0];
    if (depth === DEEPEST_GATE || !(isBitwise(graph.op(node)) || graph.op(node) === Op.Mux)) return bit;
    const operandBit = (operand: Node): Node => bitOf(operand, graph.width(operand) === 1 ? 0 : at, depth + 1);
    if (!known.has(bit)) known.set(bit, copyNode(graph, node, graph, operandBit));
    return known.get(bit)!;
  }
  return (node, index) => bitOf(node, index, 0);
}
