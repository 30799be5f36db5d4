import { LimitReached, type Budget } from '../../../base/budget.js';
import type { Gate } from '../../netlist/netlist.js';
import { PROOF_LOGS } from '../../netlist/proof-log.js';
import type { Cover } from '../adder-recovery/cover.js';
import type { Simulated } from '../region.js';
import { Identities } from './identities.js';
import type { Monomial, Polynomial, Terms, Variable } from './polynomial.js';
import { RelationSteps, type RelationLimits } from './relation-steps.js';

export interface RewritingLimits {
  /** The terms by which the polynomial may grow. */
  growth: number;
  /** Without these, no relations are searched for. */
  relations?: RelationLimits;
}

/**
 * Backward rewriting: takes each variable out of the polynomial in turn, from the highest down, until it is 0 or over the
 * cover's leaves alone. It stays short as long as it stays linear in the signals of the tree.
 */
export class Rewriting {
  private readonly identities: Identities;
  private readonly relations?: RelationSteps;
  private readonly mostTerms: number;
  private next: Variable;

  constructor(
    private readonly simulated: Simulated,
    readonly cover: Cover,
    readonly polynomial: Polynomial,
    limits: RewritingLimits,
  ) {
    this.identities = new Identities(cover, polynomial);
    this.relations = limits.relations && new RelationSteps(simulated, cover, polynomial, limits.relations);
    this.mostTerms = polynomial.size + limits.growth;
    this.next = cover.gates.length - 1;
  }

  /** Goes on from where the budget last ran out. Every step keeps the polynomial's value. */
  finish(onProgress?: (fraction: number) => void): void {
    const { cover, polynomial } = this;
    for (; this.next > cover.lastLeaf && polynomial.size > 0; this.next--) {
      if (this.next % 8192 === 0) onProgress?.(1 - this.next / cover.gates.length);
      this.eliminate(this.next, this.simulated.budget);
    }
  }

  private eliminate(variable: Variable, budget: Budget): void {
    const { polynomial, relations, identities } = this;
    let terms = polynomial.termsUnder(variable);
    if (relations?.removeProducts(variable, terms)) terms = polynomial.termsUnder(variable);
    if (terms.length === 0) return;
    const gate = this.cover.gates[variable];
    let value = this.usualValue(gate, terms);
    if (value === undefined && relations?.removeVariable(variable, terms)) return;
    value ??= identities.cell(gate);
    PROOF_LOGS.get(this.simulated.netlist)?.substituted(gate, value);
    for (const monomial of terms) {
      budget.spend(value.length);
      polynomial.addProduct(polynomial.take(monomial), polynomial.rest(monomial), value);
      if (polynomial.size > this.mostTerms)
        throw new LimitReached(`backward rewriting grew to ${polynomial.size} terms`);
    }
  }

  /** For what a multiplier consists of: adders and partial products. */
  private usualValue(gate: Gate, terms: readonly Monomial[]): Terms | undefined {
    const { cover, identities, polynomial } = this;
    if (cover.carryOf(gate) !== 0) return identities.sum(gate);
    if (cover.operands(gate).every((operand) => cover.isLeaf(operand))) return identities.cell(gate);
    const isByOperand = (term: Monomial): boolean => polynomial.top(polynomial.rest(term)) <= cover.lastLeaf;
    return cover.isProduct(gate) || terms.every(isByOperand) ? identities.partialProduct(gate) : undefined;
  }
}
