// Goals that are made from another. A counterexample to one is translated back, and counts only if it refutes the first.
import { createHash } from 'node:crypto';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import { evaluate, type Assignment } from '../../graph/evaluate.js';
import { Graph, type Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { pack, unpack } from '../../graph/pack.js';
import { rebuild } from '../../graph/rebuild.js';
import type { Goal } from './goal.js';

/** Another claim in the goal's graph. Any inputs that it has beyond the goal's are lost on the way back. */
export function withClaim(goal: Goal, { left, right, assume }: Claim): Goal {
  return { ...goal, left, right, assume, key: undefined, residues: [], remainders: [] };
}

/** The goal with nodes replaced by others. Where those are inputs, a counterexample gives them the others' values. */
export function substituted(goal: Goal, replacements: ReadonlyMap<Node, Node>): Goal {
  const { graph } = goal;
  const inputs = [...replacements].filter(([node]) => graph.op(node) === Op.Input);
  return mapped(goal, graph, rebuild(graph, nodesOf(goal), graph, replacements), (candidate) => {
    const values = inputs.map(([, value]) => value);
    const valueOf = evaluate(graph, values, candidate);
    return new Map([...candidate, ...inputs.map(([input, value]) => [input, valueOf(value)] as const)]);
  });
}

/** The goal in a graph that holds nothing else, and with a key. `image` gives the copy of each of its nodes, and of the `others`. */
export function isolated(goal: Goal, others: readonly Node[] = []): Goal & { image: (node: Node) => Node } {
  const nodes = cone(goal.graph, [...nodesOf(goal), ...others]);
  const packed = pack(goal.graph, nodes);
  const graph = new Graph();
  const copies = unpack(packed, graph);
  const images = new Int32Array(goal.graph.size).fill(-1);
  nodes.forEach((node, place) => (images[node] = copies[place]));
  const image = (node: Node): Node => images[node] ?? -1;
  const inputs = nodes.filter((node) => goal.graph.op(node) === Op.Input);
  const copy = mapped(
    goal,
    graph,
    image,
    (candidate) => new Map(inputs.map((input) => [input, candidate.get(image(input)) ?? 0n])),
  );
  const roots = rootsOf(goal).map((root) => nodes.lastIndexOf(root));
  const key = createHash('sha256')
    .update(packed.code)
    .update(`${roots.join()} ${packed.constants.join()}`)
    .digest('base64');
  return { ...copy, key, image };
}

/** `image` is −1 for a node that has none. */
function mapped(
  goal: Goal,
  graph: Graph,
  image: (node: Node) => Node,
  back: (candidate: Assignment) => Assignment,
): Goal {
  const [left, right, assume] = rootsOf(goal).map(image);
  const size = goal.graph.size;
  const nameOf = (node: Node): string | undefined => {
    for (let source = 0; source < size; source++) {
      const name = image(source) === node ? goal.nameOf(source) : undefined;
      if (name !== undefined) return name;
    }
    return undefined;
  };
  const splits = goal.splits.map(image).filter((word) => graph.op(word) !== Op.Const);
  const confirm: Goal['confirm'] = (candidate) => goal.confirm(back(candidate));
  return { graph, left, right, assume, confirm, nameOf, splits, residues: [], remainders: [] };
}

function nodesOf(goal: Goal): Node[] {
  return [...rootsOf(goal), ...goal.splits];
}
