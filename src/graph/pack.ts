// The cone of some nodes as plain data, to be sent to another thread or to be told apart from other cones.
import type { Graph, Node } from './graph.js';
import { Op } from './operator.js';

/** The inputs are numbered in their order, so two cones that differ only in the names of inputs have the same `code`. */
export interface PackedCone {
  /** For each node: its operator, its width, the number of its fields, and those fields. */
  code: Int32Array;
  constants: bigint[];
  inputNames: string[];
}

/** `nodes` is a cone, operands first. */
export function pack(graph: Graph, nodes: readonly Node[]): PackedCone {
  const places = new Int32Array(graph.size);
  const code: number[] = [];
  const constants: bigint[] = [];
  const inputNames: string[] = [];
  nodes.forEach((node, place) => {
    places[node] = place;
    const op = graph.op(node);
    const fields = graph.operands(node).map((operand) => places[operand]);
    if (op === Op.Const) constants.push(graph.value(node)!);
    if (op === Op.Input) inputNames.push(graph.name(node));
    if (op === Op.Slice) fields.push(graph.low(node));
    code.push(op, graph.width(node), fields.length);
    for (const field of fields) code.push(field);
  });
  return { code: Int32Array.from(code), constants, inputNames };
}

/** Builds the cone in a graph, and gives its nodes in the order in which they were packed. */
export function unpack({ code, constants, inputNames }: PackedCone, graph: Graph): Node[] {
  const nodes: Node[] = [];
  let [nextConstant, nextInput] = [0, 0];
  const build = (op: Op, width: number, fields: Int32Array): Node => {
    const [a, b, c] = [nodes[fields[0]], nodes[fields[1]], nodes[fields[2]]];
    switch (op) {
      case Op.Const:
        return graph.constant(constants[nextConstant++], width);
      case Op.Input:
        return graph.input(inputNames[nextInput++], width);
      case Op.Not:
        return graph.not(a);
      case Op.Mux:
        return graph.mux(a, b, c);
      case Op.Slice:
        return graph.slice(a, fields[1], width);
      case Op.Concat:
        return graph.concat(Array.from(fields, (place) => nodes[place]));
      case Op.Repeat:
        return graph.repeat(a, width);
      default:
        return graph.binary(op, a, b);
    }
  };
  for (let at = 0; at < code.length; at += 3 + code[at + 2]) {
    nodes.push(build(code[at], code[at + 1], code.subarray(at + 3, at + 3 + code[at + 2])));
  }
  return nodes;
}
