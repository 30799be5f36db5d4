// An equation that defines a name becomes a node: `x = t ∧ F(x)` is satisfiable exactly when `F(t)` is, if t is free of x.
import { append } from '../../base/collections.js';
import { conjuncts } from '../../graph/conjuncts.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { copyNode } from '../../graph/rebuild.js';

type Equation = [Node, Node];
type Definitions = Map<Node, Node>;

/** One round takes a whole netlist. A further one is for what folding has uncovered, or for words that were cut up. */
const MOST_ROUNDS = 6;

/** The images of a condition and of some other nodes, over the inputs that the condition leaves undefined. */
export function substituteDefinitions(graph: Graph, condition: Node, others: readonly Node[]): Node[] {
  let roots = [condition, ...others];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const equations = conjuncts(graph, roots[0]).flatMap(({ node, value }) => equationsOf(graph, node, value));
    const images = substitute(graph, roots, new Map([...cuts(graph, equations), ...definitionsOf(graph, equations)]));
    if (images[0] === roots[0]) break;
    roots = images;
  }
  return roots;
}

/** What holds where a one-bit node has this value. A concatenation of names is taken apart. */
function equationsOf(graph: Graph, node: Node, value: boolean): Equation[] {
  const [a, b] = graph.operands(node);
  if (graph.op(node) === Op.Eq && value) return partsOf(graph, a, b) ?? partsOf(graph, b, a) ?? [[a, b]];
  if (graph.op(node) !== Op.Xor) return [[node, graph.constant(value ? 1n : 0n, 1)]];
  if (!value) return [[a, b]];
  return [isName(graph, a) ? [a, graph.not(b)] : [b, graph.not(a)]];
}

function partsOf(graph: Graph, whole: Node, value: Node): Equation[] | undefined {
  if (graph.op(whole) !== Op.Concat || graph.op(value) === Op.Input) return undefined;
  const [parts, offsets] = [graph.operands(whole), graph.offsets(whole)];
  if (!parts.every((part) => isName(graph, part))) return undefined;
  return parts.map((part, i) => [part, graph.slice(value, offsets[i], graph.width(part))]);
}

/** An input, or a slice of one. */
function isName(graph: Graph, node: Node): boolean {
  return graph.op(graph.op(node) === Op.Slice ? graph.operand(node, 0) : node) === Op.Input;
}

/** Equations between two inputs come last, so that they do not use up an input that has a term of its own. */
function definitionsOf(graph: Graph, equations: readonly Equation[]): Definitions {
  const isInput = (node: Node): boolean => graph.op(node) === Op.Input;
  const definitions: Definitions = new Map();
  for (const [a, b] of equations) {
    const [input, term] = isInput(a) ? [a, b] : [b, a];
    if (isInput(input) && !isInput(term) && !definitions.has(input)) definitions.set(input, term);
  }
  const aliases: Definitions = new Map();
  const find = (input: Node): Node => {
    let root = input;
    while (aliases.has(root)) root = aliases.get(root)!;
    if (root !== input) aliases.set(input, root);
    return root;
  };
  for (const pair of equations.filter((equation) => equation.every(isInput))) {
    const [a, b] = pair.map(find).sort((p, q) => p - q);
    if (a === b) continue;
    if (!definitions.has(b)) aliases.set(b, a);
    else if (!definitions.has(a)) aliases.set(a, b);
  }
  return new Map([...definitions, ...aliases]);
}

/** A word that is defined slice by slice becomes a concatenation of new inputs, which the next round can define. */
function cuts(graph: Graph, equations: readonly Equation[]): Definitions {
  const ends = new Map<Node, number[]>();
  for (const equation of equations) {
    if (equation.some((side) => graph.op(side) === Op.Input)) continue;
    const slice = equation.find((side) => isName(graph, side));
    if (slice === undefined) continue;
    for (const end of [0, graph.width(slice)]) append(ends, graph.operand(slice, 0), graph.low(slice) + end);
  }
  const cut = (input: Node, inner: number[]): Node => {
    const all = [...new Set([0, graph.width(input), ...inner])].sort((a, b) => a - b);
    return graph.concat(all.slice(1).map((end, i) => graph.input(graph.name(input), end - all[i])));
  };
  return new Map([...ends].map(([input, inner]) => [input, cut(input, inner)]));
}

/** A depth-first walk through the definitions. One that closes a cycle is dropped, and stays an equation. */
function substitute(graph: Graph, roots: readonly Node[], definitions: Definitions): Node[] {
  if (definitions.size === 0) return [...roots];
  const [NEW, OPEN] = [-1, -2];
  const images = new Int32Array(graph.size).fill(NEW);
  const path: { node: Node; below: Node[] }[] = [];
  const enter = (node: Node): void => {
    images[node] = OPEN;
    path.push({ node, below: definitions.has(node) ? [definitions.get(node)!] : [...graph.operands(node)] });
  };
  const leave = (node: Node): void => {
    const term = definitions.get(node);
    images[node] = term === undefined ? copyNode(graph, node, graph, (operand) => images[operand]) : images[term];
    path.pop();
  };
  const dropLatestDefinition = (): void => {
    while (!definitions.delete(path.at(-1)!.node)) images[path.pop()!.node] = NEW;
  };
  for (const root of roots) {
    if (images[root] === NEW) enter(root);
    while (path.length > 0) {
      const { node, below } = path.at(-1)!;
      const next = below.pop();
      if (next === undefined) leave(node);
      else if (images[next] === NEW) enter(next);
      else if (images[next] === OPEN) dropLatestDefinition();
    }
  }
  return roots.map((root) => images[root]);
}
