// What has been proved of words, and the two rules that make one claim out of others.
import { rootsOf, type Claim } from '../graph/claim.js';
import { conjuncts } from '../graph/conjuncts.js';
import type { Graph, Node } from '../graph/graph.js';
import { Op } from '../graph/operator.js';
import { copyNode, rewriteCone } from '../graph/rebuild.js';
import { demand } from './step.js';

export class Claims {
  private readonly proved = new Set<string>();

  constructor(private readonly graph: Graph) {}

  add(claim: Claim): void {
    this.proved.add(keyOf(claim));
  }

  /** A word equals itself; all holds where the assumption never does; what holds always holds under any assumption. */
  has(claim: Claim): boolean {
    const { graph, proved } = this;
    if (claim.left === claim.right || graph.isZero(claim.assume)) return true;
    return proved.has(keyOf(claim)) || proved.has(keyOf({ ...claim, assume: graph.ones(1) }));
  }

  /** Every input makes the condition 1 or 0. */
  split(claim: Claim, condition: Node): void {
    demand(this.graph.width(condition) === 1, 'the condition is not one bit');
    const areProved = casesOf(this.graph, claim, condition).every((each) => this.has(each));
    demand(areProved, 'a case is not proved');
    this.add(claim);
  }

  /** Where the assumption holds, each word equals its replacement, so both sides keep their values. */
  merge(claim: Claim, replacements: ReadonlyMap<Node, Node>): void {
    const { graph } = this;
    const stated = statedBy(graph, claim.assume);
    for (const [left, right] of replacements) {
      demand(graph.width(left) === graph.width(right), 'a replacement has another width');
      const isEqual = stated.get(left) === right || this.has({ left, right, assume: claim.assume });
      demand(isEqual, 'a word is not proved equal to its replacement');
    }
    demand(this.has(merged(graph, claim, replacements)), 'the merged claim is not proved');
    this.add(claim);
  }
}

export function casesOf(graph: Graph, claim: Claim, condition: Node): Claim[] {
  return [condition, graph.not(condition)].map((holds) => ({ ...claim, assume: graph.and(claim.assume, holds) }));
}

/** Builds both sides again from the inputs up. A word is looked up once its operands have been replaced. */
export function merged(graph: Graph, claim: Claim, replacements: ReadonlyMap<Node, Node>): Claim {
  const image = rewriteCone(graph, [claim.left, claim.right], (node, earlier) => {
    const copy = copyNode(graph, node, graph, earlier);
    return replacements.get(node) ?? replacements.get(copy) ?? copy;
  });
  return { left: image(claim.left), right: image(claim.right), assume: claim.assume };
}

/** The constants that an assumption gives outright: to each bit of which it is the and, and to a word that such a bit compares. */
export function statedBy(graph: Graph, assume: Node): Map<Node, Node> {
  const constants = new Map<Node, Node>();
  for (const { node, value } of conjuncts(graph, assume)) {
    if (graph.op(node) !== Op.Const) constants.set(node, graph.constant(value ? 1n : 0n, 1));
    const [word, other] = graph.operands(node);
    if (value && graph.op(node) === Op.Eq && graph.op(other) === Op.Const) constants.set(word, other);
  }
  return constants;
}

function keyOf(claim: Claim): string {
  const [left, right, assume] = rootsOf(claim);
  return `${Math.min(left, right)} ${Math.max(left, right)} ${assume}`;
}
