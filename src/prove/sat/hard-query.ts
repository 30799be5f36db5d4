import type { Budget } from '../../base/budget.js';
import type { Gate, Literal, Netlist } from '../netlist/netlist.js';
import { Sat } from './cdcl.js';
import { Elimination } from './elimination.js';
import { clausesOf } from './netlist-solver.js';

/** One question about a netlist that may take long, and so is simplified first. It can be paused at any time. */
export class HardQuery {
  private readonly variables: Map<Gate, number>;
  private readonly elimination: Elimination;
  private search?: { sat: Sat; renamed: Int32Array };
  private solution?: Uint8Array;

  /** Can `goal` be true? It is not a constant. */
  constructor(netlist: Netlist, goal: Literal) {
    const gates = netlist.cone([goal]);
    this.variables = new Map(gates.map((gate, variable) => [gate, variable]));
    const encoded = (literal: Literal): number => 2 * this.variables.get(literal >> 1)! + (literal & 1);
    const clauses = gates.flatMap((gate) => (netlist.isGate(gate) ? clausesOf(netlist, gate, encoded) : []));
    this.elimination = new Elimination(gates.length, [...clauses, [encoded(goal)]]);
  }

  get conflicts(): number {
    return this.search?.sat.conflicts ?? 0;
  }

  /** Throws when the budget runs out, and goes on from there at the next call. */
  isSatisfiable(budget: Budget): boolean {
    const { sat, renamed } = (this.search ??= this.load(this.elimination.simplify(budget)));
    if (sat.solve([], Infinity, budget) === 'unsat') return false;
    this.solution = Uint8Array.from(renamed, (variable) => Number(variable >= 0 && sat.value(2 * variable)));
    this.elimination.extend(this.solution);
    return true;
  }

  /** In the solution; false for a gate that the goal does not read. */
  value(gate: Gate): boolean {
    return this.solution?.[this.variables.get(gate) ?? -1] === 1;
  }

  /** The variables that are left are numbered anew, so that they lie close in memory. */
  private load(clauses: readonly number[][]): { sat: Sat; renamed: Int32Array } {
    const sat = new Sat();
    const isLeft = new Uint8Array(this.variables.size);
    for (const clause of clauses) for (const literal of clause) isLeft[literal >> 1] = 1;
    const renamed = Int32Array.from(isLeft, (left) => (left === 1 ? sat.newVariable() : -1));
    for (const clause of clauses) sat.addClause(clause.map((literal) => 2 * renamed[literal >> 1] + (literal & 1)));
    return { sat, renamed };
  }
}
