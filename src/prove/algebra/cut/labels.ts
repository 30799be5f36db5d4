// The P/N labels of Drane and Constantinides, "Leap in the Formal Verification of Datapath".
import { bitLength, pow2 } from '../../../base/math/bits.js';
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { isBitwise, Op } from '../../../graph/operator.js';
import { fieldsOf, inputCuts, type Field } from '../input-fields.js';
import { smarandache } from '../polynomial/falling-factorial.js';
import { widen, type Obligation, type Opaque } from './widening.js';

export interface LabelledField extends Field {
  /** The operator or narrow wire that makes the field N; absent for a field that is strictly polynomial. */
  blocker?: Node;
  /** The width that is left after the cut. */
  kept: number;
}

export interface Discovery {
  /** SF(2^n), for outputs of n bits: polynomials that agree below it agree everywhere. */
  sf: number;
  /** ⌈log₂ SF⌉ */
  lambda: number;
  fields: LabelledField[];
  /** A′ for each root. It equals the root on every input. */
  widened: Node[];
  /** Whether every use of a node is polynomial. */
  isPolynomial(node: Node): boolean;
  /** The narrow wires that would pass P on, were they proved to fit. */
  open: Obligation[];
}

/**
 * Labels the inputs of roots of one width. Whatever `conditions` (such as an assumption) read is N.
 * `isProved` may vouch for a narrow wire that ranges cannot decide.
 */
export function discover(
  graph: Graph,
  roots: readonly Node[],
  conditions: readonly Node[] = [],
  isProved?: (obligation: Obligation) => boolean,
): Discovery {
  const cuts = inputCuts(graph, [...roots, ...conditions]);
  const widening = widen(graph, roots, { cuts, isProved });
  const blockers = spreadBlame(graph, cuts, [...widening.opaque, ...conditions.map((node) => ({ node, cause: node }))]);
  const sf = smarandache(pow2(graph.width(roots[0])));
  const lambda = bitLength(BigInt(sf - 1));
  const blockerOfField = new Map<string, Node>();
  for (const [node, cause] of blockers) {
    for (const { input, low } of fieldsOf(graph, cuts, node) ?? []) blockerOfField.set(`${input},${low}`, cause);
  }
  const fields = [...cuts.keys()]
    .sort((a, b) => a - b)
    .flatMap((input) => fieldsOf(graph, cuts, input)!)
    .map((field) => {
      const blocker = blockerOfField.get(`${field.input},${field.low}`);
      return { ...field, blocker, kept: blocker === undefined ? Math.min(field.width, lambda) : field.width };
    });
  const isPolynomial = (node: Node): boolean =>
    !blockers.has(node) && (widening.polynomial.has(node) || graph.width(node) === 1 || cuts.has(node));
  return { sf, lambda, fields, widened: widening.roots, isPolynomial, open: widening.open };
}

/** All that an opaque node reads is N. Single-bit logic is polynomial in its bits, so it only hands the question on. */
function spreadBlame(
  graph: Graph,
  cuts: ReadonlyMap<Node, readonly number[]>,
  opaque: readonly Opaque[],
): Map<Node, Node> {
  const blockers = new Map<Node, Node>();
  for (const { node, cause } of opaque) if (cause !== undefined) blockers.set(node, cause);
  const isField = (node: Node): boolean => fieldsOf(graph, cuts, node) !== undefined;
  for (const node of cone(
    graph,
    opaque.map((entry) => entry.node),
    isField,
  ).reverse()) {
    if (isField(node)) continue;
    const isBitLogic = graph.width(node) === 1 && (isBitwise(graph.op(node)) || graph.op(node) === Op.Mux);
    const cause = blockers.get(node) ?? (isBitLogic ? undefined : node);
    if (cause === undefined) continue;
    for (const operand of graph.operands(node)) if (!blockers.has(operand)) blockers.set(operand, cause);
  }
  return blockers;
}
