import type { Budget } from '../ir/budget.js';
import { cone } from '../ir/cone.js';
import { evaluateNode, type Assignment } from '../ir/evaluate.js';
import type { Node } from '../ir/graph.js';
import { Op } from '../ir/operator.js';
import { nodesOf, type Miter } from '../miter/miter.js';
import type { Obligation } from '../miter/obligation.js';
import { differingBits, readSignals } from '../miter/witness.js';

/** `excluded`: the assumptions do not hold. */
export type Behaviour = 'fails' | 'passes' | 'excluded';

/** A refuted obligation, ready to be tried on other inputs. */
export class Failure {
  /** The inputs of the miter that it reads. */
  readonly variables: Node[];
  private readonly operators: Node[];
  private readonly values: bigint[];

  constructor(readonly miter: Miter, readonly obligation: Obligation) {
    const { graph } = miter;
    const nodes = cone(graph, [obligation.assume, ...nodesOf([obligation.spec, obligation.impl])]);
    this.variables = nodes.filter((node) => graph.op(node) === Op.Input);
    this.operators = nodes.filter((node) => graph.op(node) !== Op.Input);
    this.values = new Array<bigint>(graph.size);
  }

  /** The work of one evaluation. */
  get size(): number {
    return this.variables.length + this.operators.length;
  }

  behaviour(inputs: Assignment, budget: Budget): Behaviour {
    const { miter, obligation, values } = this;
    budget.spend(this.size);
    const valueOf = (node: Node): bigint => values[node];
    for (const node of this.variables) values[node] = inputs.get(node) ?? 0n;
    for (const node of this.operators) values[node] = evaluateNode(miter.graph, node, valueOf);
    if (values[obligation.assume] === 0n) return 'excluded';
    return differingBits(readSignals(miter, [obligation.spec], valueOf), readSignals(miter, [obligation.impl], valueOf)) === 0n ? 'passes' : 'fails';
  }
}
