import type { Claim } from '../../src/graph/claim.js';
import { signedDiv, signedLess, signedRem, signedShiftRight } from '../../src/graph/derived.js';
import type { Assignment } from '../../src/graph/evaluate.js';
import { Graph, type Node } from '../../src/graph/graph.js';
import { folder, type Pair, type Term } from './term.js';
import { truthOf, type Truth } from './truth.js';

const DERIVED = { sdiv: signedDiv, srem: signedRem, sar: signedShiftRight, slt: signedLess };

/** A pair as the provers get it, beside the truth about it. */
export class Subject {
  readonly graph = new Graph();
  readonly claim: Claim;
  readonly nodeOf = folder<Node>((term, args) => this.build(term, args));
  private readonly inputs = new Map<string, Node>();
  private table?: Truth;

  constructor(readonly pair: Pair) {
    this.claim = { left: this.nodeOf(pair.left), right: this.nodeOf(pair.right), assume: this.nodeOf(pair.assume) };
  }

  get roots(): Node[] {
    return [this.claim.left, this.claim.right, this.claim.assume];
  }

  get truth(): Truth {
    return (this.table ??= truthOf(this.pair));
  }

  get isEquivalent(): boolean {
    return this.truth.differences.length === 0;
  }

  assignment(row: number): Assignment {
    return new Map(this.truth.inputs.map((term) => [this.nodeOf(term), BigInt(this.truth.column(term)[row])]));
  }

  rowOf(assignment: Assignment): number {
    return this.truth.inputs.reduceRight(
      (row, term) => (row << term.width) | Number(assignment.get(this.nodeOf(term)) ?? 0n),
      0,
    );
  }

  private build({ op, width, n, name }: Term, args: Node[]): Node {
    const { graph } = this;
    const [a, b] = args;
    switch (op) {
      case 'const':
        return graph.constant(BigInt(n), width);
      case 'input':
        return this.inputs.get(name!) ?? this.inputs.set(name!, graph.input(name!, width)).get(name!)!;
      case 'slice':
        return graph.slice(a, n, width);
      case 'cat':
        return graph.concat(args);
      case 'rep':
        return graph.repeat(a, width);
      case 'zext':
      case 'sext':
        return graph.resize(a, width, op === 'sext');
      case 'lt':
        return graph.less(a, b);
      default:
        return op in DERIVED ? DERIVED[op](graph, a, b) : graph[op](...args);
    }
  }
}
