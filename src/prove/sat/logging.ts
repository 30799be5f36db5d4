// The solver with a derivation for each clause that it learns. The plain one pays nothing for this.
import type { Budget } from '../../base/budget.js';
import type { Derivation } from '../netlist/proof-log.js';
import { Sat, type SatResult } from './cdcl.js';
import { NO_CLAUSE } from './propagator.js';

/** Its clauses must be satisfiable, as the definitions of gates are, so that only assumptions are ever refuted. */
export class LoggingSat extends Sat {
  /** After 'unsat': the clause that some of the assumptions are false. */
  conclusion?: Derivation;
  /** By their place in the arena. They keep the literals that the solver drops as false for good. */
  private derivations = new Map<number, Derivation>();
  private moved = new Map<number, Derivation>();
  /** For each variable that is fixed for good, its clause of one literal. */
  private readonly units: Derivation[] = [];
  /** The clause that is being added, if it is not a learnt one. */
  private adding?: Derivation;
  private conflict = NO_CLAUSE;
  private readonly visited: number[] = [];
  private visit = 0;

  override addClause(literals: readonly number[]): void {
    const { conclusion } = this;
    const isConcluded = conclusion?.literals.every((literal) => literals.includes(literal));
    this.adding = isConcluded ? conclusion : { literals };
    super.addClause(literals);
    this.adding = undefined;
  }

  override solve(assumptions: readonly number[], conflictLimit: number, budget: Budget): SatResult {
    const result = super.solve(assumptions, conflictLimit, budget);
    if (result !== 'unsat') return result;
    // Each assumption has a level, so those before the one that failed are true.
    const literals = assumptions.slice(0, this.level + 1).map((literal) => literal ^ 1);
    const failed = assumptions[this.level] >> 1;
    if (this.levels[failed] === 0) this.conclusion = this.units[failed];
    else if (this.reasons[failed] === NO_CLAUSE) this.conclusion = undefined;
    else this.conclusion = this.derive(literals, this.derivations.get(this.reasons[failed])!);
    return result;
  }

  protected override attach(literals: ArrayLike<number>, size: number, glue: number): number {
    const own = Array.from({ length: size }, (_, i) => literals[i]);
    const derivation = this.adding ?? this.derive(own, this.derivations.get(this.conflict)!);
    const clause = super.attach(literals, size, glue);
    this.derivations.set(clause, derivation);
    return clause;
  }

  protected override assign(literal: number, reason: number): void {
    if (this.level === 0) this.fix(literal, this.adding ?? this.derivations.get(this.conflict)!);
    super.assign(literal, reason);
  }

  protected override propagate(): number {
    const start = this.trailEnd;
    this.conflict = super.propagate();
    for (let at = start; this.level === 0 && at < this.trailEnd; at++)
      this.fix(this.trail[at], this.derivations.get(this.reasons[this.trail[at] >> 1])!);
    return this.conflict;
  }

  protected override decisionsBehind(reason: number, implied: number): number[] {
    this.conflict = reason;
    return super.decisionsBehind(reason, implied);
  }

  protected override collectGarbage(): void {
    super.collectGarbage();
    [this.derivations, this.moved] = [this.moved, new Map<number, Derivation>()];
  }

  protected override onMove(from: number, to: number): void {
    this.moved.set(to, this.derivations.get(from)!);
  }

  private fix(literal: number, conflict: Derivation): void {
    this.units[literal >> 1] = conflict.literals.length === 1 ? conflict : this.derive([literal], conflict);
  }

  /**
   * Where the literals are false, the reasons between them and the conflict propagate to it. Backtracking leaves reasons and
   * levels as they are, so this may follow it.
   */
  private derive(literals: readonly number[], conflict: Derivation): Derivation {
    const { visited, levels, reasons } = this;
    const now = ++this.visit;
    while (visited.length < this.variables) visited.push(0);
    for (const literal of literals) visited[literal >> 1] = now;
    const hints: Derivation[] = [];
    const stack = [conflict];
    for (const places = [0]; stack.length > 0;) {
      const clause = stack[stack.length - 1];
      const place = places[places.length - 1]++;
      if (place === clause.literals.length) {
        hints.push(stack.pop()!);
        places.pop();
        continue;
      }
      const variable = clause.literals[place] >> 1;
      if (visited[variable] === now) continue;
      visited[variable] = now;
      stack.push(levels[variable] === 0 ? this.units[variable] : this.derivations.get(reasons[variable])!);
      places.push(0);
    }
    return { literals, hints };
  }
}
