import type { Budget } from '../../base/budget.js';
import { FALSE, TRUE, type Gate, type Literal, type Netlist } from '../netlist/netlist.js';
import { PROOF_LOGS, type Derivation, type ProofLog } from '../netlist/proof-log.js';
import { Sat, type SatResult } from './cdcl.js';
import { LoggingSat } from './logging.js';

/** How many gates nearest a question are decided first. */
const FOCUS = 48;

/** Asks a SAT solver about a netlist. Gates become clauses when a question first needs them; leaves stay free. */
export class NetlistSolver {
  private readonly sat: Sat;
  private readonly log?: ProofLog;
  /** The gate of each variable. */
  private readonly gates: Gate[] = [0];
  private readonly truth: Derivation = { literals: [TRUE] };
  private readonly variables = new Map<Gate, number>();

  constructor(
    private readonly netlist: Netlist,
    public budget: Budget,
    private readonly isLeaf?: (gate: Gate) => boolean,
  ) {
    this.log = PROOF_LOGS.get(netlist);
    this.sat = this.log === undefined ? new Sat() : new LoggingSat();
    this.variables.set(0, this.sat.newVariable());
    this.sat.addClause([this.encode(FALSE) ^ 1]);
  }

  /** Can all these literals be true at once? */
  solve(literals: readonly Literal[], conflictLimit: number): SatResult {
    const assumptions = literals.map((literal) => this.encode(literal));
    this.focus(literals);
    const result = this.sat.solve(assumptions, conflictLimit, this.budget);
    if (result === 'unsat' && literals.length === 1) this.logEqual(literals[0], FALSE, [this.conclusion(), this.truth]);
    return result;
  }

  /** 'unsat' if the two are equal, which the solver then remembers. */
  canDiffer(a: Literal, b: Literal, conflictLimit: number): SatResult {
    const clauses: (Derivation | undefined)[] = [];
    for (const literals of [
      [a, b ^ 1],
      [a ^ 1, b],
    ]) {
      const result = this.solve(literals, conflictLimit);
      if (result !== 'unsat') return result;
      clauses.push(this.conclusion());
      this.sat.addClause(literals.map((literal) => this.encode(literal) ^ 1));
    }
    this.logEqual(a, b, clauses);
    return 'unsat';
  }

  /** Makes the solver try this value of a gate first, if some question has needed the gate. */
  suggest(literal: Literal): void {
    const variable = this.variables.get(literal >> 1);
    if (variable !== undefined) this.sat.prefer(variable, 2 * variable + (literal & 1));
  }

  assert(literal: Literal): void {
    this.sat.addClause([this.encode(literal)]);
  }

  assertEqual(a: Literal, b: Literal): void {
    const [x, y] = [this.encode(a), this.encode(b)];
    this.sat.addClause([x ^ 1, y]);
    this.sat.addClause([x, y ^ 1]);
  }

  /** In the last solution; undefined for a gate that no question has needed. */
  value(gate: Gate): boolean | undefined {
    const variable = this.variables.get(gate);
    return variable === undefined ? undefined : this.sat.value(2 * variable);
  }

  private conclusion(): Derivation | undefined {
    return this.sat instanceof LoggingSat ? this.sat.conclusion : undefined;
  }

  private logEqual(a: Literal, b: Literal, [first, second]: readonly (Derivation | undefined)[]): void {
    if (first === undefined || second === undefined) return;
    this.log?.derived(a, b, [first, second], (literal) => 2 * this.gates[literal >> 1] + (literal & 1));
  }

  private isOpen(gate: Gate): boolean {
    return this.netlist.isGate(gate) && !this.isLeaf?.(gate);
  }

  private focus(literals: readonly Literal[]): void {
    const near = new Set(literals.map((literal) => literal >> 1));
    for (const gate of near) {
      this.sat.prefer(this.variables.get(gate)!);
      if (near.size < FOCUS && this.isOpen(gate))
        near.add(this.netlist.first[gate] >> 1).add(this.netlist.second[gate] >> 1);
    }
  }

  private encode(root: Literal): number {
    const { netlist, variables, sat } = this;
    const known = (literal: Literal): number => 2 * variables.get(literal >> 1)! + (literal & 1);
    for (const stack = [root >> 1]; stack.length > 0;) {
      const gate = stack.pop()!;
      if (variables.has(gate)) continue;
      const first = netlist.first[gate];
      const second = netlist.second[gate];
      if (this.isOpen(gate) && !(variables.has(first >> 1) && variables.has(second >> 1))) {
        stack.push(gate, first >> 1, second >> 1);
        continue;
      }
      this.budget.spend(4);
      variables.set(gate, sat.newVariable());
      this.gates.push(gate);
      if (!this.isOpen(gate)) continue;
      for (const clause of clausesOf(netlist, gate, known)) sat.addClause(clause);
    }
    return known(root);
  }
}

/** Tseitin's clauses for one gate. `encoded` turns the netlist's literals into the solver's. */
export function clausesOf(netlist: Netlist, gate: Gate, encoded: (literal: Literal) => number): number[][] {
  const y = encoded(2 * gate);
  const a = encoded(netlist.first[gate]);
  const b = encoded(netlist.second[gate]);
  // prettier-ignore
  return netlist.isXor(gate)
    ? [[y ^ 1, a, b], [y ^ 1, a ^ 1, b ^ 1], [y, a ^ 1, b], [y, a, b ^ 1]]
    : [[y ^ 1, a], [y ^ 1, b], [y, a ^ 1, b ^ 1]];
}
