import { bitLength } from '../../base/math/bits.js';
import { negate, signedShiftRight } from '../../graph/derived.js';
import type { Graph, Node } from '../../graph/graph.js';
import type { Facts } from './facts.js';
import { floorDiv, magnitudeBits } from './polynomial/interval.js';
import { addConstant, sortedTerms, type Polynomial, type Variable } from './polynomial/polynomial.js';

/** Builds polynomials as nodes again, so that a solver sees only what the algebra left. Right where the facts hold. */
export class GraphWriter {
  /** In two's complement, wide enough for the exact value. */
  private readonly variables = new Map<Variable, Node>();

  constructor(
    private readonly graph: Graph,
    private readonly facts: Facts,
  ) {}

  /** p mod 2^width. */
  wrapped(p: Polynomial, width: number): Node {
    const { graph } = this;
    this.facts.ring.budget.spend(p.size);
    let total = graph.zero(width);
    for (const [{ variables, exponents }, coefficient] of sortedTerms(p)) {
      let product = graph.constant(1n, width);
      variables.forEach((variable, i) => {
        for (let k = 0; k < exponents[i]; k++)
          product = graph.mul(product, graph.resize(this.variable(variable), width, true));
      });
      const magnitude = graph.mul(product, graph.constant(coefficient < 0n ? -coefficient : coefficient, width));
      total = coefficient < 0n ? graph.sub(total, magnitude) : graph.add(total, magnitude);
    }
    return total;
  }

  private widthOf(p: Polynomial): number {
    return magnitudeBits(this.facts.range(p)) + 1;
  }

  private variable(variable: Variable): Node {
    if (!this.variables.has(variable)) {
      const { graph } = this;
      const range = this.facts.rangeOf(variable);
      const bits = Math.max(1, magnitudeBits(range));
      const value = graph.resize(this.define(variable), bits + 1, true);
      this.variables.set(variable, range.lo >= 0n ? graph.resize(graph.slice(value, 0, bits), bits + 1) : value);
    }
    return this.variables.get(variable)!;
  }

  private define(variable: Variable): Node {
    const { graph } = this;
    const atom = this.facts.atoms.get(variable);
    const unsigned = (node: Node): Node => graph.resize(node, graph.width(node) + 1);
    const signed = (p: Polynomial): Node => this.wrapped(p, this.widthOf(p));
    switch (atom.kind) {
      case 'field':
        return unsigned(graph.slice(atom.input, atom.low, atom.width));
      case 'alias':
        return signed(atom.argument);
      case 'negative':
        return unsigned(graph.topBit(signed(atom.argument)));
      case 'zero':
        return unsigned(graph.eq(signed(atom.argument), graph.zero(this.widthOf(atom.argument))));
      case 'power':
        return unsigned(graph.shl(graph.constant(1n, atom.width), signed(atom.argument)));
      case 'floor': {
        // Adding a multiple of the divisor makes the argument non-negative.
        const turns = -floorDiv(this.facts.range(atom.argument).lo, atom.divisor);
        const argument = addConstant(atom.argument, turns * atom.divisor);
        const width = Math.max(this.widthOf(argument), bitLength(atom.divisor), this.widthOf(atom.argument)) + 1;
        const quotient = graph.div(this.wrapped(argument, width), graph.constant(atom.divisor, width));
        return graph.add(quotient, negate(graph, graph.constant(turns, width)));
      }
      default: {
        const width = Math.max(...atom.operands.map((operand) => this.widthOf(operand)));
        const operands = atom.operands.map((operand) => this.wrapped(operand, width));
        if (atom.kind === 'and') return operands.reduce((a, b) => graph.and(a, b));
        return atom.kind === 'shift'
          ? signedShiftRight(graph, operands[0], operands[1])
          : graph.div(operands[0], operands[1]);
      }
    }
  }
}
