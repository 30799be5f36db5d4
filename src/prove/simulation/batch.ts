import { cone } from '../../graph/cone.js';
import { evaluateNode, type Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import { isBitwise, Op } from '../../graph/operator.js';

/** The bits of an integer in JavaScript. */
export const LANES = 32;

/** Evaluates a cone on 32 assignments at once. One-bit nodes take one machine word, so netlists are fast. */
export class Batch {
  /** Of one run, in evaluations of a word. */
  readonly cost: number;
  private readonly nodes: Node[];
  private readonly bits: Int32Array;
  private readonly words = new Map<Node, bigint[]>();

  constructor(
    private readonly graph: Graph,
    roots: readonly Node[],
  ) {
    this.nodes = cone(graph, roots);
    this.bits = new Int32Array(graph.size);
    this.cost = this.nodes.reduce(
      (cost, node) => cost + (this.isBitLogic(node) ? 0.1 : LANES * Math.max(1, graph.operands(node).length - 1)),
      0,
    );
  }

  run(assignments: readonly Assignment[]): void {
    const { graph, bits } = this;
    for (const node of this.nodes) {
      const op = graph.op(node);
      if (!this.isBitLogic(node)) {
        const values = op === Op.Input ? assignments.map((inputs) => inputs.get(node) ?? 0n) : this.evaluateLanes(node);
        if (graph.width(node) === 1)
          bits[node] = values.reduce((word, value, lane) => (value === 0n ? word : word | (1 << lane)), 0);
        else this.words.set(node, values);
      } else if (op !== Op.Mux) {
        const a = bits[graph.operand(node, 0)];
        const b = bits[graph.operand(node, 1)];
        bits[node] = op === Op.And ? a & b : op === Op.Not ? ~a : op === Op.Xor ? a ^ b : a | b;
      } else {
        const select = bits[graph.operand(node, 0)];
        bits[node] = (select & bits[graph.operand(node, 1)]) | (~select & bits[graph.operand(node, 2)]);
      }
    }
  }

  value(node: Node, lane: number): bigint {
    if (this.graph.width(node) > 1) return this.words.get(node)![lane];
    return (this.bits[node] >> lane) & 1 ? 1n : 0n;
  }

  private isBitLogic(node: Node): boolean {
    const op = this.graph.op(node);
    return this.graph.width(node) === 1 && (isBitwise(op) || op === Op.Mux);
  }

  private evaluateLanes(node: Node): bigint[] {
    const values: bigint[] = [];
    let lane = 0;
    const valueOf = (operand: Node): bigint => this.value(operand, lane);
    for (; lane < LANES; lane++) values.push(evaluateNode(this.graph, node, valueOf));
    return values;
  }
}

/** For each bit position, a word with that bit of each lane's value. */
export function transpose(values: readonly bigint[], width: number): Int32Array {
  const planes = new Int32Array(width);
  values.forEach((value, lane) => {
    for (let low = 0; low < width; low += 32) {
      const chunk = Number(BigInt.asUintN(32, value >> BigInt(low)));
      for (let bit = 0; bit < 32 && low + bit < width; bit++) planes[low + bit] |= ((chunk >>> bit) & 1) << lane;
    }
  });
  return planes;
}
