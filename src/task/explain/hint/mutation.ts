// Small slips, undone one at a time: a wrong operator, constant, index, operand or cycle.
import type { NamedSignal } from '../../../graph/design.js';
import { evaluateNode } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { applyBinary, isBinary, Op } from '../../../graph/operator.js';
import { extendedPart, unextended } from '../../../prove/algebra/input-fields.js';
import { numberText } from '../verilog/syntax.js';
import type { Moment, Simulator } from './simulator.js';

export interface Mutation {
  /** Completes "With …, the designs agree". */
  change: string;
  weight: number;
  /** The constant that it replaces. */
  constant?: bigint;
  compute(at: Moment): bigint;
}

type Variant = [change: string, compute: (a: bigint, b: bigint, width: number) => bigint];

const AND: Variant = ["'&' for this operator", (a, b) => a & b];
const OR: Variant = ["'|' for this operator", (a, b) => a | b];
const XOR: Variant = ["'^' for this operator", (a, b) => a ^ b];
const PLUS: Variant = ["'+' for this operator", (a, b) => a + b];
const LONGEST_SHIFT = 1n << 16n;
const MOST_FLIPPED_BITS = 64;
const MOST_RIVALS = 12;

const VARIANTS: Partial<Record<Op, Variant[]>> = {
  [Op.Add]: [
    ['a subtraction for this addition', (a, b) => a - b],
    ['a subtraction for this addition', (a, b) => b - a],
    ["'*' for this operator", (a, b) => a * b],
    OR,
    XOR,
  ],
  [Op.Sub]: [
    ['an addition for this subtraction', (a, b) => a + b],
    ['the operands of this subtraction swapped', (a, b) => b - a],
  ],
  [Op.Mul]: [PLUS],
  [Op.And]: [OR, XOR],
  [Op.Or]: [AND, XOR, PLUS],
  [Op.Xor]: [AND, OR, PLUS],
  [Op.Div]: [["'%' for this operator", (a, b) => (b === 0n ? a : a % b)]],
  [Op.Rem]: [["'/' for this operator", (a, b) => (b === 0n ? 0n : a / b)]],
  [Op.Shl]: [['a shift to the right here', (a, b) => a >> b]],
  [Op.Shr]: [
    ['an arithmetic shift here', (a, b, width) => BigInt.asIntN(width, a) >> b],
    ['a shift to the left here', (a, b) => (b > LONGEST_SHIFT ? 0n : a << b)],
  ],
  [Op.Less]: [
    ['the other answer from this comparison for equal operands', (a, b) => BigInt(a <= b)],
    ['this comparison turned round', (a, b) => BigInt(a > b)],
    [
      'the other signedness for this comparison',
      (a, b, width) => BigInt(BigInt.asIntN(width, a) < BigInt.asIntN(width, b)),
    ],
  ],
};

/** `error` is impl − spec on the counterexample, which may be just what a constant lacks. */
export function mutationsOf(simulator: Simulator, node: Node, error: bigint): Mutation[] {
  const { graph } = simulator;
  if (graph.op(node) === Op.Const || graph.op(node) === Op.Input) return [];
  const operands = [...new Set(graph.operands(node))];
  return [
    ...operatorMutations(graph, node),
    ...(graph.op(node) === Op.Concat
      ? []
      : operands.flatMap((operand) => constantMutations(graph, node, operand, error))),
    ...graph
      .operands(node)
      .slice(0, MOST_RIVALS)
      .flatMap((operand, position) => operandMutations(simulator, node, operand, position)),
    ...resultMutations(graph, node),
  ];
}

function operatorMutations(graph: Graph, node: Node): Mutation[] {
  const op = graph.op(node);
  const [a, b, c] = graph.operands(node);
  const mutation = (change: string, compute: Mutation['compute'], weight = 0.9): Mutation => ({
    change,
    compute,
    weight,
  });
  if (op === Op.Not) return [mutation('no inversion here', (at) => at.value(a))];
  if (op === Op.Mux) return [mutation('this condition inverted', (at) => at.value(at.value(a) === 1n ? c : b))];
  if (op === Op.Slice) {
    return [1, -1].map((step) =>
      mutation(
        `the bits one place ${step > 0 ? 'higher' : 'lower'} taken here`,
        (at) => at.value(a) >> BigInt(graph.low(node) + step),
        0.85,
      ),
    );
  }
  if (!isBinary(op)) return [];
  const variants = (VARIANTS[op] ?? []).map(([change, compute]) =>
    mutation(change, (at) => compute(at.value(a), at.value(b), graph.width(a))),
  );
  const halves = op === Op.Eq || op === Op.Less ? [] : [a, b];
  return [
    ...variants,
    ...halves.map((kept) => mutation('only one operand of this operator', (at) => at.value(kept), 0.8)),
  ];
}

function constantMutations(graph: Graph, node: Node, operand: Node, error: bigint): Mutation[] {
  const value = graph.value(operand);
  if (value === undefined) return [];
  const width = graph.width(operand);
  const flipped = Array.from({ length: Math.min(width, MOST_FLIPPED_BITS) }, (_, bit) => value ^ (1n << BigInt(bit)));
  const others = [value + 1n, value - 1n, value - error, value + error, value << 1n, value >> 1n, ...flipped].map(
    (other) => BigInt.asUintN(width, other),
  );
  return [...new Set(others)].map((other) => ({
    change: `${numberText(other)} for the constant ${numberText(value)}`,
    // Any other constant in a test for equality takes the failing inputs out of it, right or not.
    weight: graph.op(node) === Op.Eq ? 0.8 : 0.88,
    constant: value,
    compute: (at) => withOperand(graph, node, operand, other, at),
  }));
}

/** Another signal of the same width, or the same signal inverted or in another cycle. */
function operandMutations(simulator: Simulator, node: Node, operand: Node, position: number): Mutation[] {
  const { graph, sources, lastCycle, registers } = simulator;
  const read = unextended(graph, operand);
  const name = sources.signalOf(read)?.name;
  if (name === undefined || graph.op(read) === Op.Const) return [];

  function withRead(replacement: bigint, at: Moment): bigint {
    const extended =
      extendedPart(graph, operand) === read ? BigInt.asIntN(graph.width(read), replacement) : replacement;
    const value = BigInt.asUintN(graph.width(operand), extended);
    const op = graph.op(node);
    if (!isBinary(op)) return withOperand(graph, node, operand, value, at);
    const [a, b] = graph
      .operands(node)
      .map((other) => at.value(other))
      .with(position, value);
    return applyBinary(op, a, b, graph.width(graph.operand(node, 0)));
  }

  const mutation = (change: string, weight: number, valueOf: (at: Moment) => bigint): Mutation => ({
    change,
    weight,
    compute: (at) => withRead(valueOf(at), at),
  });
  const rivals = rivalsOf(simulator, read)
    .filter((rival) => !simulator.dependsOn(rival.node, node))
    .map((rival) => mutation(`'${rival.name}' for '${name}' here`, 0.82, (at) => at.value(rival.node)));
  rivals.push(mutation(`'${name}' inverted here`, 0.8, (at) => BigInt.asUintN(graph.width(read), ~at.value(read))));
  if (lastCycle === 0) return rivals;
  const register = registers.find(({ state }) => state.value === read);
  return [
    mutation(`'${name}' delayed by one more cycle here`, 0.92, (at) => at.value(read, 1)),
    ...(register
      ? [mutation(`'${name}' taken before its register here`, 0.8, (at) => at.value(register.next.value))]
      : []),
    ...rivals,
  ];
}

/** The signals of the same width that stand nearest in the graph. */
function rivalsOf({ graph, sources }: Simulator, node: Node): NamedSignal[] {
  const alike = sources.signalsOfWidth(graph.width(node));
  const at = alike.findIndex((signal) => signal.node === node);
  return alike.slice(Math.max(0, at - MOST_RIVALS), at + MOST_RIVALS).filter((signal) => signal.node !== node);
}

function resultMutations(graph: Graph, node: Node): Mutation[] {
  const changed = (change: string, weight: number, compute: (value: bigint) => bigint): Mutation => ({
    change,
    weight,
    compute: (at) => compute(evaluateNode(graph, node, (operand) => at.value(operand))),
  });
  if (unextended(graph, node) !== node) return [];
  if (graph.width(node) === 1) {
    return [
      changed('this bit inverted', 0.78, (value) => value ^ 1n),
      changed('this bit always 0', 0.84, () => 0n),
      changed('this bit always 1', 0.76, () => 1n),
    ];
  }
  return [
    changed('this value shifted one place further left', 0.75, (value) => value << 1n),
    changed('this value shifted one place further right', 0.75, (value) => value >> 1n),
    changed('this value inverted', 0.72, (value) => ~value),
    changed('this value negated', 0.72, (value) => -value),
    changed('1 added to this value', 0.7, (value) => value + 1n),
    changed('1 subtracted from this value', 0.7, (value) => value - 1n),
  ];
}

function withOperand(graph: Graph, node: Node, operand: Node, value: bigint, at: Moment): bigint {
  return evaluateNode(graph, node, (other) => (other === operand ? value : at.value(other)));
}
