// Bounded variable elimination with subsumption (Eén and Biere, 2005). On circuits it makes the search three times as fast.
import type { Budget } from '../../base/budget.js';

/** A variable goes if that adds at most this many clauses; each pass takes the next. */
const GROWTHS = [0, 2];
/** Beyond these, the resolvents cost more to find or to propagate than the variable does. */
const MOST_PAIRS = 400;
const LONGEST_RESOLVENT = 20;
const LONGEST_SCAN = 300;

type Clause = number[];

/** A formula that is satisfiable exactly when the given one is. */
export class Elimination {
  /** A clause that is gone is undefined. */
  private readonly clauses: (Clause | undefined)[] = [];
  /** For each clause, a bit for each of its variables mod 32. */
  private readonly signatures: number[] = [];
  private readonly occurrences: number[][];
  /** The clauses of the variables that went, each with that variable's literal first. */
  private readonly removed: Clause[] = [];
  private readonly marks: Uint8Array;
  /** Clauses that may subsume or shorten others. */
  private fresh: number[] = [];
  private readonly isTouched: Uint8Array;

  constructor(
    private readonly variables: number,
    clauses: readonly Clause[],
  ) {
    this.occurrences = Array.from({ length: 2 * variables }, () => []);
    this.marks = new Uint8Array(2 * variables);
    this.isTouched = new Uint8Array(variables);
    for (const clause of clauses) this.add(clause);
  }

  /** It may be called again after the budget ran out. */
  simplify(budget: Budget): Clause[] {
    for (const growth of GROWTHS) {
      this.isTouched.fill(1);
      while (this.pass(growth, budget));
    }
    return this.clauses.filter((clause) => clause !== undefined);
  }

  /** Turns a solution of the simplified formula into one of the given. `values` holds 0 or 1 for each variable. */
  extend(values: Uint8Array): void {
    for (const clause of this.removed.toReversed()) {
      if (clause.every((literal) => values[literal >> 1] === (literal & 1))) values[clause[0] >> 1] ^= 1;
    }
  }

  /** Tries the variables whose clauses have changed, the rarest first. Returns whether any went. */
  private pass(growth: number, budget: Budget): boolean {
    this.subsume(budget);
    const pairs = (variable: number): number =>
      this.clausesWith(2 * variable).length * this.clausesWith(2 * variable + 1).length;
    const candidates = [...this.isTouched.keys()].filter((variable) => this.isTouched[variable] === 1);
    const costs = new Int32Array(this.variables);
    for (const variable of candidates) costs[variable] = pairs(variable);
    let hasChanged = false;
    for (const variable of candidates.sort((a, b) => costs[a] - costs[b])) {
      budget.spend(8);
      this.isTouched[variable] = 0;
      if (pairs(variable) > MOST_PAIRS || !this.eliminate(variable, growth)) continue;
      hasChanged = true;
      this.subsume(budget);
    }
    return hasChanged;
  }

  private eliminate(variable: number, growth: number): boolean {
    const positive = this.clausesWith(2 * variable);
    const negative = this.clausesWith(2 * variable + 1);
    const count = positive.length + negative.length;
    if (count === 0) return false;
    const gate = this.gateOf(2 * variable, positive, negative) ?? this.gateOf(2 * variable + 1, negative, positive);
    const resolvents: Clause[] = [];
    for (const p of positive) {
      for (const n of negative) {
        // Where some clauses define the variable, the resolvents among those and among the others follow from the rest.
        if (gate !== undefined && gate.includes(p) === gate.includes(n)) continue;
        const resolvent = this.resolve(this.clauses[p]!, this.clauses[n]!, variable);
        if (resolvent === undefined) continue;
        if (resolvents.push(resolvent) > count + growth || resolvent.length > LONGEST_RESOLVENT) return false;
      }
    }
    for (const [literal, indices] of [
      [2 * variable, positive],
      [2 * variable + 1, negative],
    ] as const) {
      for (const index of indices) {
        this.removed.push([literal, ...this.clauses[index]!.filter((other) => other !== literal)]);
        this.remove(index);
      }
    }
    for (const resolvent of resolvents) this.add(resolvent);
    return true;
  }

  /** The clauses (y ∨ ¬a ∨ ¬b ∨ …), (¬y ∨ a), (¬y ∨ b), … that make the literal y an and. */
  private gateOf(literal: number, own: readonly number[], opposite: readonly number[]): number[] | undefined {
    const { clauses } = this;
    const binaries = opposite.filter((index) => clauses[index]!.length === 2);
    const binaryFor = (negated: number): number | undefined =>
      binaries.find((index) => clauses[index]!.includes(negated ^ 1));
    for (const index of binaries.length === 0 ? [] : own) {
      const clause = clauses[index]!;
      if (clause.length < 2 || clause.some((other) => other !== literal && binaryFor(other) === undefined)) continue;
      return clause.map((other) => (other === literal ? index : binaryFor(other)!));
    }
    return undefined;
  }

  /** Undefined for a tautology. */
  private resolve(a: Clause, b: Clause, variable: number): Clause | undefined {
    for (const literal of b) if (literal >> 1 !== variable && a.includes(literal ^ 1)) return undefined;
    const resolvent: Clause = [];
    for (const literal of a) if (literal >> 1 !== variable) resolvent.push(literal);
    for (const literal of b) if (literal >> 1 !== variable && !a.includes(literal)) resolvent.push(literal);
    return resolvent;
  }

  /** Each fresh clause removes those that hold all its literals, and shortens those that hold all but one negated. */
  private subsume(budget: Budget): void {
    const { clauses, signatures, occurrences, marks, fresh } = this;
    const countOf = (literal: number): number => occurrences[literal].length + occurrences[literal ^ 1].length;
    while (fresh.length > 0) {
      budget.spend(4);
      const index = fresh.pop()!;
      const clause = clauses[index];
      if (clause === undefined || clause.length === 0) continue;
      const rarest = clause.reduce((best, literal) => (countOf(literal) < countOf(best) ? literal : best));
      if (clause.length > 1 && countOf(rarest) > LONGEST_SCAN) continue;
      for (const literal of clause) marks[literal] = 1;
      for (const other of [...occurrences[rarest], ...occurrences[rarest ^ 1]]) {
        const longer = clauses[other];
        if (other === index || longer === undefined || (signatures[index] & ~signatures[other]) !== 0) continue;
        let [same, negated, pivot] = [0, 0, 0];
        for (const literal of longer) {
          same += marks[literal];
          if (marks[literal ^ 1] === 1) [negated, pivot] = [negated + 1, literal];
        }
        if (same + negated < clause.length || negated > 1) continue;
        this.remove(other);
        if (negated === 1) this.add(longer.filter((literal) => literal !== pivot));
      }
      for (const literal of clause) marks[literal] = 0;
    }
  }

  private clausesWith(literal: number): number[] {
    const list = this.occurrences[literal];
    let kept = 0;
    for (const index of list) if (this.clauses[index] !== undefined) list[kept++] = index;
    if (kept < list.length) list.length = kept;
    return list;
  }

  private add(clause: Clause): void {
    const index = this.clauses.push(clause) - 1;
    let signature = 0;
    for (const literal of clause) {
      this.occurrences[literal].push(index);
      signature |= 1 << (literal >> 1);
    }
    this.signatures.push(signature);
    this.fresh.push(index);
  }

  private remove(index: number): void {
    for (const literal of this.clauses[index]!) this.isTouched[literal >> 1] = 1;
    this.clauses[index] = undefined;
  }
}
