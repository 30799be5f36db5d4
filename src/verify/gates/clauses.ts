// Clauses that hold. Each is given by the gates, or follows from others as in LRAT.
import { demand, itemOf } from '../step.js';
import { TRUE, type Gates, type Literal } from './gates.js';

/** Some literal of it is true. */
export type Clause = readonly Literal[];

export class Clauses {
  private readonly clauses: Clause[] = [];
  /** For each literal, the last derivation in which it was true. */
  private trueIn = new Int32Array(0);
  private derivation = 0;

  constructor(private readonly gates: Gates) {}

  give(clause: Clause): void {
    demand(this.isEquality(clause) || this.isDefinition(clause), 'the gates do not give this clause');
    this.clauses.push(clause);
  }

  derive(clause: Clause, hints: readonly number[]): void {
    this.requireImplied(clause, hints);
    this.clauses.push(clause);
  }

  /**
   * Reverse unit propagation. Suppose that the clause is false. Each hint in turn then has one literal left, which must be
   * true, until one has none left: so the clause cannot be false.
   */
  requireImplied(clause: Clause, hints: readonly number[]): void {
    const literals = 2 * this.gates.kinds.length;
    if (this.trueIn.length < literals) this.trueIn = new Int32Array(2 * literals);
    const { trueIn } = this;
    const now = ++this.derivation;
    for (const literal of clause) trueIn[literal ^ 1] = now;
    for (const hint of hints) {
      let left = -1;
      for (const literal of itemOf(this.clauses, hint)) {
        if (trueIn[literal ^ 1] === now) continue;
        demand(left < 0, 'a hint has two literals left');
        left = literal;
      }
      if (left < 0) return;
      trueIn[left] = now;
    }
    demand(false, 'the hints end without a conflict');
  }

  /** x where x is proved 1, or x ∨ y where y is proved to be ¬x. */
  private isEquality(clause: Clause): boolean {
    const { gates } = this;
    if (clause.length === 1) return gates.areEqual(clause[0], TRUE);
    return clause.length === 2 && gates.areEqual(clause[0], clause[1] ^ 1);
  }

  /** Tseitin's clauses: for each value of its operands, the first literal's gate has a value that makes some literal true. */
  private isDefinition(clause: Clause): boolean {
    const { kinds, first, second } = this.gates;
    const gate = clause[0] >> 1;
    if (clause.length === 0 || kinds[gate] === 'free') return false;
    return [0, 1, 2, 3].every((row) => {
      const [a, b] = [row & 1, row >> 1];
      const value = kinds[gate] === 'and' ? a & b : a ^ b;
      const trueLiterals = [first[gate] ^ a ^ 1, second[gate] ^ b ^ 1, 2 * gate + 1 - value];
      return trueLiterals.some((literal) => clause.includes(literal));
    });
  }
}
