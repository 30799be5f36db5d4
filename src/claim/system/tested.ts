import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import type { Inputs } from '../miter/miter.js';
import { Formula } from './formula.js';

/** The one-bit nodes over inputs alone that logic with state reads, and the comparisons among them, such as of an opcode. */
export function testedConditions(graph: Graph, roots: readonly Node[], inputs: Inputs): Node[] {
  const ofInputs = new Set(inputs);
  const tested = new Set<Node>();
  for (const node of new Formula(graph, roots).nodes) {
    const operands = graph.operands(node);
    if (graph.op(node) !== Op.Input && operands.every((operand) => ofInputs.has(operand))) {
      ofInputs.add(node);
      if (graph.op(node) === Op.Eq) tested.add(node);
    } else {
      for (const operand of operands) if (ofInputs.has(operand) && graph.width(operand) === 1) tested.add(operand);
    }
  }
  for (const root of roots) if (ofInputs.has(root) && graph.width(root) === 1) tested.add(root);
  return [...tested].filter((node) => graph.op(node) !== Op.Const);
}
