import { bitLength } from '../../base/math/bits.js';
import { cone } from '../../graph/cone.js';
import { conjuncts } from '../../graph/conjuncts.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import type { Goal } from './goal.js';
import { substituted } from './subgoal.js';

/** A round may solve only one equation, and each rebuilds the goal. */
const MOST_ROUNDS = 8;

/** Puts what the assumption says of input bits, such as `!rst`, `a < 256` or `b == a + 1`, into the designs themselves. */
export function fixAssumedInputs(start: Goal): Goal {
  let goal = start;
  for (let round = 0; round < MOST_ROUNDS && goal.graph.op(goal.assume) !== Op.Const; round++) {
    const { graph } = goal;
    const replacements = new Map<Node, Node>();
    for (const [bits, value] of conjuncts(graph, goal.assume).flatMap((literal) =>
      equations(graph, literal.node, literal.value),
    )) {
      const [input, low] = graph.op(bits) === Op.Slice ? [graph.operand(bits, 0), graph.low(bits)] : [bits, 0];
      // Every input that satisfies the assumption is its own image, so none is lost.
      if (graph.op(input) === Op.Input && !cone(graph, [value]).includes(input)) {
        replacements.set(input, overwrite(graph, replacements.get(input) ?? input, low, value));
      }
    }
    if (replacements.size === 0) break;
    const isConstant = (input: Node): boolean =>
      cone(graph, [replacements.get(input)!]).every((node) => node === input || graph.op(node) !== Op.Input);
    const constants = [...replacements].filter(([input]) => isConstant(input));
    goal = substituted(goal, new Map(constants.length > 0 ? constants : [...replacements].slice(0, 1)));
  }
  return goal;
}

/** Pairs of nodes that are equal where the one-bit node has this value. */
function equations(graph: Graph, node: Node, value: boolean): [Node, Node][] {
  const [a, b] = graph.operands(node);
  if (graph.op(node) === Op.Eq && value)
    return [
      [a, b],
      [b, a],
    ];
  if (graph.op(node) !== Op.Less) return [[node, graph.constant(value ? 1n : 0n, 1)]];
  const [word, limit] = value ? [a, graph.value(b)] : [b, graph.value(a)];
  if (limit === undefined) return [];
  const used = bitLength(value ? limit - 1n : limit);
  return used < graph.width(word)
    ? [[graph.slice(word, used, graph.width(word) - used), graph.zero(graph.width(word) - used)]]
    : [];
}

function overwrite(graph: Graph, word: Node, low: number, value: Node): Node {
  const end = low + graph.width(value);
  const below = low > 0 ? [graph.slice(word, 0, low)] : [];
  const above = end < graph.width(word) ? [graph.slice(word, end, graph.width(word) - end)] : [];
  return graph.concat([...below, value, ...above]);
}
