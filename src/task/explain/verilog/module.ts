import { cone } from '../../../graph/cone.js';
import type { Signal } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { MARK } from '../../../report/generated-file.js';
import { comment, identifier, literal, OPERATOR_SIGNS, range } from './syntax.js';

/** A graph as Verilog-2001. Each operator drives a wire of its own width, so no rule of context applies. */
export function writeModule(graph: Graph, { name, comments, inputs, outputs }: ModuleText): string {
  const portNames = [...inputs.map((node) => graph.name(node)), ...outputs.map((output) => output.name)];
  let prefix = 't';
  while (portNames.some((port) => new RegExp(`^${prefix}\\d+$`).test(port))) prefix += '_';

  const texts = new Map<Node, string>();
  const wires: string[] = [];
  for (const node of cone(
    graph,
    outputs.flatMap(({ value, unknown }) => [value, unknown]),
  )) {
    const text = expression(graph, node, (operand) => texts.get(operand)!);
    const isInline = [Op.Const, Op.Input, Op.Slice].includes(graph.op(node));
    texts.set(node, isInline ? text : `${prefix}${wires.length}`);
    if (!isInline) wires.push(`  wire ${range(graph.width(node))}${texts.get(node)} = ${text};`);
  }
  const ports = [
    ...inputs.map((node) => `  input ${range(graph.width(node))}${identifier(graph.name(node))}`),
    ...outputs.map((output) => `  output ${range(graph.width(output.value))}${identifier(output.name)}`),
  ];
  const assignments = outputs.map(({ name: output, value, unknown }) => {
    const undefinedBits = graph.isZero(unknown) ? '' : ` ^ (${texts.get(unknown)} & {${graph.width(value)}{1'bx}})`;
    return `  assign ${identifier(output)} = ${texts.get(value)}${undefinedBits};`;
  });
  return [
    ...[MARK, ...comments].map(comment),
    `module ${identifier(name)} (`,
    ports.join(',\n'),
    ');',
    ...wires,
    ...assignments,
    'endmodule',
    '',
  ].join('\n');
}

function expression(graph: Graph, node: Node, textOf: (operand: Node) => string): string {
  const op = graph.op(node);
  const width = graph.width(node);
  const operands = graph.operands(node).map(textOf);
  const [a, b, c] = operands;
  switch (op) {
    case Op.Const:
      return literal(width, graph.value(node)!);
    case Op.Input:
      return identifier(graph.name(node));
    case Op.Not:
      return `~${a}`;
    case Op.Mux:
      return `${a} ? ${b} : ${c}`;
    case Op.Slice:
      return `${a}[${width === 1 ? '' : `${graph.low(node) + width - 1}:`}${graph.low(node)}]`;
    case Op.Concat:
      return `{${operands.reverse().join(', ')}}`;
    case Op.Repeat:
      return `{${width}{${a}}}`;
    // In the graph a division by zero has a value; in Verilog it is x.
    case Op.Div:
    case Op.Rem:
      return `${b} == 0 ? ${op === Op.Div ? literal(width, 0n) : a} : ${a} ${OPERATOR_SIGNS[op]} ${b}`;
    default:
      return `${a} ${OPERATOR_SIGNS[op]} ${b}`;
  }
}

/** A module to be written as Verilog, over the nodes of some graph. */
export interface ModuleText {
  name: string;
  comments: string[];
  /** Inputs of the graph, under their own names. */
  inputs: readonly Node[];
  outputs: readonly (Signal & { name: string })[];
}
