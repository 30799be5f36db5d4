// Substitution at a cost that depends on the formula alone, for a graph that grows as cycles are unrolled in it.
import { withRoom } from '../../base/collections.js';
import type { Signal } from '../../graph/design.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { copyNode } from '../../graph/rebuild.js';

export type Image = (node: Node) => Node;

/** For each graph, the number of the walk that last came to each node. */
const visits = new WeakMap<Graph, { walks: number; last: Int32Array<ArrayBuffer> }>();

/** The logic under some roots, ready to be copied many times. */
export class Formula {
  /** Operands first. */
  readonly nodes: Int32Array;

  /** No node below `floor` is looked into. */
  constructor(
    private readonly graph: Graph,
    roots: readonly Node[],
    floor = 0,
  ) {
    const marks = visits.get(graph) ?? { walks: 0, last: new Int32Array(0) };
    visits.set(graph, marks);
    const walk = ++marks.walks;
    const last = (marks.last = withRoom(marks.last, graph.size));
    const found: Node[] = [];
    const visit = (node: Node): void => {
      if (last[node] !== walk && node >= floor) found.push(node);
      last[node] = walk;
    };
    for (const root of roots) visit(root);
    for (const node of found) for (const operand of graph.operands(node)) visit(operand);
    this.nodes = Int32Array.from(found).sort();
  }

  variables(): Node[] {
    return [...this.nodes.filter((node) => this.graph.op(node) === Op.Input)];
  }

  /** The image of each node, with some replaced. `fold` may put another node in the place of each image. */
  over(replacements: ReadonlyMap<Node, Node>, fold?: Image): Image {
    const { graph } = this;
    const changed = new Map<Node, Node>();
    const image: Image = (node) => changed.get(node) ?? node;
    const hasChanged = (node: Node): boolean => changed.has(node);
    for (const node of this.nodes) {
      const copy =
        replacements.get(node) ?? (graph.operands(node).some(hasChanged) ? copyNode(graph, node, graph, image) : node);
      const result = fold === undefined ? copy : fold(copy);
      if (result !== node) changed.set(node, result);
    }
    return image;
  }
}

export function substitute(graph: Graph, roots: readonly Node[], replacements: ReadonlyMap<Node, Node>): Image {
  let floor = graph.size;
  for (const node of replacements.keys()) floor = Math.min(floor, node);
  return new Formula(graph, roots, floor).over(replacements);
}

export function variablesOf(graph: Graph, roots: readonly Node[]): Node[] {
  return new Formula(graph, roots).variables();
}

export function signalIn(image: Image, { value, unknown }: Signal): Signal {
  return { value: image(value), unknown: image(unknown) };
}

/** A value without `x`. */
export function known(graph: Graph, value: Node): Signal {
  return { value, unknown: graph.zero(graph.width(value)) };
}

export function allOf(graph: Graph, conditions: readonly Node[]): Node {
  return conditions.reduce((a, b) => graph.and(a, b), graph.ones(1));
}

export function anyOf(graph: Graph, conditions: readonly Node[]): Node {
  return conditions.reduce((a, b) => graph.or(a, b), graph.zero(1));
}

export function bitsOf(graph: Graph, word: Node): Node[] {
  return Array.from({ length: graph.width(word) }, (_, i) => graph.bit(word, i));
}

/** The replacement that gives a one-bit node a value. The graph reads an inverted select as its operand. */
export function fixing(graph: Graph, bit: Node, value: boolean): [Node, Node] {
  if (graph.op(bit) === Op.Not) return fixing(graph, graph.operand(bit, 0), !value);
  return [bit, graph.constant(value ? 1n : 0n, 1)];
}

/** The bits of `ifOne` where a mask is 1, and those of `ifZero` elsewhere. */
export function merged(graph: Graph, mask: Node, ifOne: Node, ifZero: Node): Node {
  return graph.or(graph.and(ifZero, graph.not(mask)), graph.and(ifOne, mask));
}

export function chosen(graph: Graph, condition: Node, ifOne: Signal, ifZero: Signal): Signal {
  return {
    value: graph.mux(condition, ifOne.value, ifZero.value),
    unknown: graph.mux(condition, ifOne.unknown, ifZero.unknown),
  };
}

export function sliceOf(graph: Graph, { value, unknown }: Signal, low: number, width: number): Signal {
  return { value: graph.slice(value, low, width), unknown: graph.slice(unknown, low, width) };
}

/** Least significant part first. */
export function joined(graph: Graph, parts: readonly Signal[]): Signal {
  return {
    value: graph.concat(parts.map(({ value }) => value)),
    unknown: graph.concat(parts.map(({ unknown }) => unknown)),
  };
}

export function allUnknown(graph: Graph, width: number): Signal {
  return { value: graph.zero(width), unknown: graph.ones(width) };
}

/** A product, a quotient or a remainder, of which SAT can say little. */
export function isProductOf(graph: Graph, node: Node): boolean {
  return [Op.Mul, Op.Div, Op.Rem].includes(graph.op(node));
}
