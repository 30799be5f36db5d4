// What the assumption of a goal says of single bits, written into the goal: an opcode becomes a constant, and an operand
// that is known to be short becomes an extension. The algebra can read that, and cannot read the assumption.
import { groupBy } from '../../../base/collections.js';
import { bitField, pow2 } from '../../../base/math/bits.js';
import { evaluateNode, type Assignment } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { anyOf, bitsOf, Formula } from '../../system/formula.js';
import type { Solver } from '../../system/solver.js';

/** Each bit may cost a question. */
const MOST_BITS = 1024;

/** For some variables, a word that equals the variable wherever the condition holds. */
export function impliedWords(condition: Node, solver: Solver): Map<Node, Node> {
  const { graph } = solver;
  const formula = new Formula(graph, [condition]);
  const variables = formula.variables();
  const size = variables.reduce((sum, variable) => sum + graph.width(variable), 0);
  if (size > MOST_BITS || solver.canHold([condition]) !== true) return new Map();

  // A bit that can change alone is tied to nothing.
  const solution = solver.assignment(variables);
  const isTied = (variable: Node, position: number): boolean =>
    !holds(graph, formula, new Map(solution).set(variable, solution.get(variable)! ^ pow2(position)));
  const bits = variables.flatMap((variable) => bitsOf(graph, variable).filter((_, i) => isTied(variable, i)));
  const leaders = leadersOf(bits, variables, condition, solver);
  const wordOf = (variable: Node): Node => graph.concat(bitsOf(graph, variable).map((bit) => leaders.get(bit) ?? bit));
  return new Map(variables.map((variable) => [variable, wordOf(variable)] as const).filter(([a, b]) => a !== b));
}

function holds(graph: Graph, { nodes }: Formula, values: Map<Node, bigint>): boolean {
  const valueOf = (node: Node): bigint => values.get(node)!;
  for (const node of nodes) if (graph.op(node) !== Op.Input) values.set(node, evaluateNode(graph, node, valueOf));
  return valueOf(nodes.at(-1)!) === 1n;
}

/** Partition refinement: each solution splits the classes, until the solver shows that none can split one. */
function leadersOf(bits: Node[], variables: Node[], condition: Node, solver: Solver): Map<Node, Node> {
  const { graph } = solver;
  const leaders = new Map<Node, Node>();
  let classes = [[graph.zero(1), graph.ones(1), ...bits]];
  while (classes.length > 0) {
    const [leader, ...others] = classes[0];
    const differences = others.map((other) => graph.xor(leader, other));
    const canDiffer = solver.canHold([condition, anyOf(graph, differences)]);
    if (canDiffer === false) for (const other of others) leaders.set(other, leader);
    classes = canDiffer ? refined(graph, classes, solver.assignment(variables)) : classes.slice(1);
  }
  return leaders;
}

function refined(graph: Graph, classes: readonly Node[][], solution: Assignment): Node[][] {
  const valueOf = (bit: Node): number => {
    const [word, low] = graph.op(bit) === Op.Slice ? [graph.operand(bit, 0), graph.low(bit)] : [bit, 0];
    return Number(bitField(graph.value(word) ?? solution.get(word)!, low, 1));
  };
  return classes.flatMap((members) => groupBy(members, valueOf)).filter((members) => members.length > 1);
}
