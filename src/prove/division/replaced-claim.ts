// The claim that is left when recurrences are replaced by what they compute.
import type { Claim } from '../../graph/claim.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { FreeResult } from './free-result.js';
import { shifted, type RecurrenceCase } from './cases.js';
import { Replacements } from './proof/conclusion.js';
import { Recurrence, type Operation, type State } from './proof/recurrence.js';

/** It implies the claim where the case's condition holds. The graph has no operator for a root, so that is left free. */
export function withResults(
  graph: Graph,
  claim: Claim,
  recurrenceCase: RecurrenceCase,
): { claim: Claim; root?: FreeResult } {
  const { operation, shift, condition, proofs, nodes } = recurrenceCase;
  const recurrence = new Recurrence(graph, shifted(graph, operation, shift));
  const ends = proofs.map(({ plan }) => plan.steps.at(-1)!.row.position);
  // The shortest result is an operator, and each longer one is that with some rows of restoring division.
  const position = Math.max(0, ...ends);
  const { dividend, divisor } = recurrence.operation;
  const low = recurrence.degree * position;
  const shortest = { dividend: graph.slice(dividend, low, graph.width(dividend) - low), divisor };
  const root = divisor === undefined ? new FreeResult(graph, shortest) : undefined;
  const { result, remainder } = root ?? (position === 0 ? divided(graph, operation, shift) : divided(graph, shortest));
  const first = recurrence.stateOf(position, result, remainder);
  const stateAt = (end: number): State => {
    let state = first;
    while (state.position > end) state = recurrence.restoring(state);
    return state;
  };

  const replacements = new Replacements(graph);
  proofs.forEach((proof, i) => replacements.addProof(proof, stateAt(ends[i])));
  for (const node of position > 0 ? nodes : []) {
    const whole = stateAt(0);
    replacements.setWord(
      node,
      graph.op(node) === Op.Div ? whole.result : graph.shr(whole.remainder, shift ?? graph.zero(1)),
    );
  }
  // The rows have shown that the quotient has no bits above their first, and the remainder none above the divisor's.
  for (const node of position === 0 ? nodes : []) {
    const bits = graph.op(node) === Op.Div ? proofs[0].plan.steps[0].row.position : graph.width(divisor!);
    if (bits > 0 && bits < graph.width(node)) replacements.setWord(node, graph.slice(node, 0, bits));
  }
  const [left, right] = replacements.applyTo([claim.left, claim.right]);
  return { claim: { left, right, assume: graph.and(claim.assume, condition) }, root };
}

/** The quotient, and the remainder of the operands shifted left by `shift`. */
function divided(graph: Graph, { dividend, divisor }: Operation, shift?: Node): { result: Node; remainder: Node } {
  const width = Math.max(graph.width(dividend), graph.width(divisor!));
  const [a, d] = [dividend, divisor!].map((word) => graph.resize(word, width));
  const remainder = graph.resize(graph.rem(a, d), graph.width(divisor!));
  return { result: graph.div(a, d), remainder: graph.shl(remainder, shift ?? graph.zero(1)) };
}
