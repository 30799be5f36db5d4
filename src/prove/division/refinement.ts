// Proves a claim with quotients and roots left free. A fact about them is added only when a false counterexample breaks it.
import type { Budget } from '../../base/budget.js';
import { leftOpen, rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import { evaluate } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { copyNode } from '../../graph/rebuild.js';
import { goalOf, refutation, type Goal } from '../tactic/goal.js';
import { isolated } from '../tactic/subgoal.js';
import type { Subsearch, TacticContext, TurnResult } from '../tactic/tactic.js';
import { isDivision, trimmed } from './divisions.js';
import { FreeResult } from './free-result.js';

export interface Abstraction {
  claim: Claim;
  facts: Node[];
}

/** The claim with each `/` and `%` free, and the products that can be compared with them or with the given roots. */
export function abstracted(graph: Graph, claim: Claim, roots: readonly FreeResult[] = []): Abstraction {
  const results = [...roots];
  const resultFor = (node: Node): FreeResult => {
    const [dividend, divisor] = graph.operands(node).map((operand) => trimmed(graph, operand));
    const known = results.find(({ operation }) => operation.dividend === dividend && operation.divisor === divisor);
    return known ?? results[results.push(new FreeResult(graph, { dividend, divisor })) - 1];
  };
  const withoutDivisions = rewritten(graph, rootsOf(claim), (node) => {
    if (!isDivision(graph, node)) return node;
    const { result, remainder } = resultFor(node);
    return graph.resize(graph.op(node) === Op.Div ? result : remainder, graph.width(node));
  });
  const compared = rewritten(graph, withoutDivisions, (node) =>
    results.reduce((kept, free) => free.comparison(kept) ?? kept, node),
  );
  const values = new Map<Node, Node>();
  for (const product of cone(graph, compared)) {
    for (const free of results) {
      const factor = free.factorOf(product);
      if (factor === undefined) continue;
      if (!values.has(product)) values.set(product, graph.input('product', graph.width(product)));
      free.relate(factor, values.get(product)!);
    }
  }
  const all = [...compared, ...results.flatMap(({ facts }) => facts)];
  const [left, right, assume, ...facts] = rewritten(graph, all, (copy, node) => values.get(node) ?? copy);
  return { claim: { left, right, assume }, facts };
}

/** `change` sees each node over the images of its operands, and the node as it was. */
function rewritten(graph: Graph, roots: readonly Node[], change: (copy: Node, node: Node) => Node): Node[] {
  const images = new Map<Node, Node>();
  for (const node of cone(graph, roots))
    images.set(
      node,
      change(
        copyNode(graph, node, graph, (operand) => images.get(operand)!),
        node,
      ),
    );
  return roots.map((root) => images.get(root)!);
}

export class Refinement {
  private assume: Node;
  private added = 0;
  private search?: Subsearch;

  /** The abstraction implies the goal, and is in its graph. */
  constructor(
    private readonly goal: Goal,
    private readonly abstraction: Abstraction,
    private readonly context: TacticContext,
  ) {
    this.assume = abstraction.claim.assume;
  }

  async advance(budget: Budget): Promise<TurnResult> {
    const { goal, context } = this;
    const { graph } = goal;
    const { claim, facts } = this.abstraction;
    for (;;) {
      this.search ??= context.search(isolated(goalOf(graph, { ...claim, assume: this.assume })), {
        without: ['rows', 'facts'],
      });
      const result = await this.search.advance(budget);
      const how = `with the result left free and ${this.added} fact${this.added === 1 ? '' : 's'} about it`;
      if (result.outcome !== 'refuted') return { ...result, detail: `${how}: ${result.detail}` };
      const real = refutation(goal, result.inputs, `${how}: ${result.detail}`);
      if (real !== undefined) return { ...real, stage: result.stage };
      const valueOf = evaluate(graph, facts, result.inputs);
      const broken = facts.find((fact) => valueOf(fact) === 0n);
      if (broken === undefined) return leftOpen('spurious', 'the facts about the result do not suffice');
      this.assume = graph.and(this.assume, broken);
      this.added++;
      this.search = undefined;
    }
  }
}
