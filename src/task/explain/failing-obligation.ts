import type { Budget } from '../../base/budget.js';
import { nodesOf, type Miter } from '../../claim/miter/miter.js';
import type { Obligation } from '../../claim/miter/obligation.js';
import { differingBits, readSignals } from '../../claim/miter/witness.js';
import { cone } from '../../graph/cone.js';
import { isOneBitGate } from '../../graph/derived.js';
import { evaluateNode, type Assignment } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';

/** `excluded`: the assumptions do not hold. */
export type Behaviour = 'fails' | 'passes' | 'excluded';

/** A one-bit gate costs this much of what a word costs. */
const GATE_WORK = 1 / 16;

/** A refuted obligation, ready to be tried on other inputs. Gates are kept apart from words, so that a netlist needs no bigints. */
export class FailingObligation {
  /** The inputs of the miter that it reads. */
  readonly variables: Node[];
  private readonly operators: Node[];
  private readonly words: bigint[];
  private readonly bits: Uint8Array;
  private readonly work: number;

  constructor(
    readonly miter: Miter,
    readonly obligation: Obligation,
  ) {
    const { graph } = miter;
    const nodes = cone(graph, [obligation.assume, ...nodesOf([obligation.spec, obligation.impl])]);
    this.variables = nodes.filter((node) => graph.op(node) === Op.Input);
    this.operators = nodes.filter((node) => graph.op(node) !== Op.Input);
    this.words = new Array<bigint>(graph.size);
    this.bits = new Uint8Array(graph.size);
    this.work = nodes.reduce((sum, node) => sum + (isOneBitGate(graph, node) ? GATE_WORK : 1), 0);
  }

  /** In nodes. */
  get size(): number {
    return this.variables.length + this.operators.length;
  }

  behaviour(inputs: Assignment, budget: Budget): Behaviour {
    const { miter, obligation, words, bits } = this;
    const { graph } = miter;
    budget.spend(this.work);
    const valueOf = (node: Node): bigint => (graph.width(node) === 1 ? BigInt(bits[node]) : words[node]);
    const set = (node: Node, value: bigint): void => {
      if (graph.width(node) === 1) bits[node] = Number(value);
      else words[node] = value;
    };
    for (const node of this.variables) set(node, inputs.get(node) ?? 0n);
    for (const node of this.operators) {
      if (isOneBitGate(graph, node))
        bits[node] = gate(graph.op(node), bits[graph.operand(node, 0)], bits[graph.operand(node, 1)]);
      else set(node, evaluateNode(graph, node, valueOf));
    }
    if (valueOf(obligation.assume) === 0n) return 'excluded';
    const [spec, impl] = [obligation.spec, obligation.impl].map((signal) => readSignals(miter, [signal], valueOf));
    return differingBits(spec, impl) === 0n ? 'passes' : 'fails';
  }
}

function gate(op: Op, a: number, b: number): number {
  switch (op) {
    case Op.Not:
      return a ^ 1;
    case Op.And:
      return a & b;
    case Op.Or:
      return a | b;
    default:
      return a ^ b;
  }
}
