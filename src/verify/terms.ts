// The words that a certificate speaks of.
import type { Graph, Node } from '../graph/graph.js';
import { isBinary, Op } from '../graph/operator.js';
import { demand, integerOf, itemOf, numberOf, type Step } from './step.js';

/** A word exactly as the certificate writes it. The gates and the algebra read this form. */
export interface Term {
  /** Terms are numbered in the order of their definition. */
  index: number;
  op: Op;
  width: number;
  operands: Term[];
  /** The lowest bit that a slice takes. */
  low: number;
  /** Of a constant. */
  value: bigint;
  /** The same word in the graph, where words that are written alike are one node. Claims are kept by their nodes. */
  node: Node;
}

/** Left and right are equal on every input that makes `assume` 1. */
export interface TermClaim {
  left: Term;
  right: Term;
  assume: Term;
}

/** These names are part of the format. */
export const OPERATORS: ReadonlyMap<string, Op> = new Map(
  Object.entries({
    ...{ const: Op.Const, input: Op.Input, not: Op.Not, and: Op.And, or: Op.Or, xor: Op.Xor },
    ...{ add: Op.Add, sub: Op.Sub, mul: Op.Mul, div: Op.Div, rem: Op.Rem, shl: Op.Shl, shr: Op.Shr },
    ...{ eq: Op.Eq, less: Op.Less, mux: Op.Mux, slice: Op.Slice, concat: Op.Concat, repeat: Op.Repeat },
  }),
);

/** Wider than any word of a design. */
const WIDEST = 2 ** 24;

export class Terms {
  private readonly terms: Term[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly inputs: readonly Node[],
  ) {}

  readonly at = (index: number): Term => itemOf(this.terms, index);

  /** The first list of a step that is about a claim. */
  claimOf(step: Step): TermClaim {
    const [left, right, assume] = step.numbers(0, 3).map(this.at);
    demand(left.width === right.width && assume.width === 1, 'the widths of the claim do not fit');
    return { left, right, assume };
  }

  /** `term OPERATOR WIDTH PARAMETER | OPERANDS` */
  define(step: Step): void {
    const [name, digits, parameter] = step.words(0);
    const op = OPERATORS.get(name);
    const width = numberOf(digits);
    demand(op !== undefined && width >= 1 && width <= WIDEST, 'there is no such operator or width');
    const operands = step.numbers(1).map(this.at);
    const low = op === Op.Slice || op === Op.Input ? numberOf(parameter) : 0;
    const value = op === Op.Const ? BigInt.asUintN(width, integerOf(parameter)) : 0n;
    const term = { index: this.terms.length, op, width, operands, low, value, node: -1 };
    demand(isWellFormed(term), 'the operands do not fit the operator');
    term.node = this.nodeOf(term);
    demand(this.graph.width(term.node) === width, 'the term has another width');
    this.terms.push(term);
  }

  private nodeOf({ op, width, operands, low, value }: Term): Node {
    const { graph } = this;
    const nodes = operands.map(({ node }) => node);
    if (isBinary(op)) return graph.binary(op, nodes[0], nodes[1]);
    switch (op) {
      case Op.Const:
        return graph.constant(value, width);
      case Op.Input:
        return itemOf(this.inputs, low);
      case Op.Not:
        return graph.not(nodes[0]);
      case Op.Mux:
        return graph.mux(nodes[0], nodes[1], nodes[2]);
      case Op.Slice:
        return graph.slice(nodes[0], low, width);
      case Op.Concat:
        return graph.concat(nodes);
      case Op.Repeat:
        return graph.repeat(nodes[0], width);
    }
  }
}

function isWellFormed({ op, width, operands, low }: Term): boolean {
  const [a, b, c] = operands;
  const count = operands.length;
  if (isBinary(op)) return count === 2 && (a.width === b.width || op === Op.Shl || op === Op.Shr);
  switch (op) {
    case Op.Const:
    case Op.Input:
      return count === 0;
    case Op.Not:
      return count === 1;
    case Op.Mux:
      return count === 3 && a.width === 1 && b.width === c.width;
    case Op.Slice:
      return count === 1 && low + width <= a.width;
    case Op.Concat:
      return count >= 2 && operands.reduce((sum, part) => sum + part.width, 0) === width;
    case Op.Repeat:
      return count === 1 && a.width === 1;
  }
}
