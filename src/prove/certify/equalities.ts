// Steps that show two gates equal.
import type { Budget } from '../../base/budget.js';
import type { Gates } from '../../verify/gates/gates.js';
import { Table } from '../../verify/gates/table.js';
import { FALSE, TRUE, type Gate, type Literal, type Netlist } from '../netlist/netlist.js';
import type { Derivation } from '../netlist/proof-log.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import type { List, Writer } from './writer.js';

/** Of the tables that are tried. A larger one takes longer than SAT. */
const MOST_LEAVES = 11;
/** The gates under two that are opened for a table. A cell and the adders that it was rebuilt from have fewer. */
const MOST_OPENED = 80;
/** Then SAT is asked about this many of the nearest gates. */
const WINDOWS = [150, 1500, 15_000];
const CONFLICTS = 5000;

/** The checker numbers the gates as the netlist does. */
export class Equalities {
  readonly gates: Gates;
  private clauses = 0;

  constructor(
    private readonly writer: Writer,
    readonly netlist: Netlist,
    readonly budget: Budget,
  ) {
    this.gates = writer.checker.bitLevel.gates;
  }

  /** After the gates that the netlist has gained. */
  step(kind: string, ...lists: List[]): boolean {
    this.defineGates();
    return this.writer.step(kind, ...lists);
  }

  defineGates(): void {
    const { netlist, gates, writer } = this;
    for (let gate = gates.kinds.length; gate < netlist.size; gate++)
      writer.step(netlist.isXor(gate) ? 'xor' : 'and', [netlist.first[gate], netlist.second[gate]]);
  }

  areKnownEqual(a: Literal, b: Literal): boolean {
    this.defineGates();
    return this.gates.areEqual(a, b);
  }

  /** A new gate that equals the literal. The netlist takes it for an input, so what is built on it shares no gate. */
  aliasOf(literal: Literal): Literal {
    this.step('and', [literal, TRUE]);
    const alias = this.netlist.input();
    this.step('table', [alias, literal], [literal >> 1]);
    return alias;
  }

  /** From the gates near them. */
  show(a: Literal, b: Literal): boolean {
    return a === b || this.areKnownEqual(a, b) || this.byTable(a, b) || WINDOWS.some((size) => this.bySat(a, b, size));
  }

  /** What follows for the operands of a goal that is 0: those of an xor are equal, and x is 0 in x ∧ 1. */
  passDown(goal: Literal): void {
    const { netlist } = this;
    if (!netlist.isGate(goal >> 1)) return;
    const [x, y] = [netlist.first[goal >> 1], netlist.second[goal >> 1]];
    const conclude = (a: Literal, b: Literal): boolean =>
      this.areKnownEqual(a, b) || this.step('table', [a, b], [x >> 1, y >> 1], [goal]);
    if (netlist.isXor(goal >> 1)) return void conclude(x, y ^ (goal & 1));
    const rest = goal & 1 ? undefined : this.isTrue(y) ? x : this.isTrue(x) ? y : undefined;
    if (rest !== undefined && conclude(rest, FALSE)) this.passDown(rest);
  }

  /** Writes the clauses that the two rest on, each after its hints. */
  derived(a: Literal, b: Literal, clauses: readonly Derivation[], literalOf: (literal: number) => Literal): void {
    if (this.areKnownEqual(a, b)) return;
    for (const stack = [...clauses]; stack.length > 0;) {
      const clause = stack[stack.length - 1];
      const waiting = clause.hints?.filter(({ id }) => id === undefined) ?? [];
      for (const hint of waiting) stack.push(hint);
      if (waiting.length > 0 || stack.pop()!.id !== undefined) continue;
      const literals = clause.literals.map(literalOf);
      const hints = clause.hints?.map(({ id }) => id!);
      if (!(hints === undefined ? this.step('given', literals) : this.step('lemma', literals, hints))) return;
      clause.id = this.clauses++;
      clause.hints = undefined;
    }
    this.step('equal', [a, b], ...clauses.map(({ id }) => [id!]));
  }

  /** Whether it is known to be 1, or an and of such. */
  private isTrue(literal: Literal, depth = 32): boolean {
    const { netlist } = this;
    if (this.areKnownEqual(literal, TRUE)) return true;
    if (depth === 0 || literal & 1 || !netlist.isAnd(literal >> 1)) return false;
    const [x, y] = [netlist.first[literal >> 1], netlist.second[literal >> 1]];
    const rest = this.areKnownEqual(x, TRUE) ? y : this.areKnownEqual(y, TRUE) ? x : undefined;
    return rest !== undefined && this.isTrue(rest, depth - 1) && this.step('table', [literal, TRUE], [x >> 1, y >> 1]);
  }

  /** Opens the two, and then the highest leaf that has no equal among the others, until the tables agree. */
  private byTable(a: Literal, b: Literal): boolean {
    const { netlist, gates } = this;
    const leaves = new Set([a >> 1, b >> 1].filter((gate) => gate !== 0));
    const opened = new Set<Gate>();
    while (opened.size < MOST_OPENED) {
      const counts = new Map<Gate, number>([[0, 1]]);
      const classOf = (leaf: Gate): Gate => gates.leaderOf(2 * leaf) >> 1;
      for (const leaf of leaves) counts.set(classOf(leaf), (counts.get(classOf(leaf)) ?? 0) + 1);
      if (counts.size > 2 * MOST_LEAVES) return false;
      const closed = [...leaves].filter((leaf) => netlist.isGate(leaf));
      const isWorthTrying =
        (opened.size >= 2 || closed.length === 0 || counts.size <= 3) && counts.size <= MOST_LEAVES + 1;
      if (isWorthTrying && opened.size > 0 && new Table(gates, [...leaves], [a, b], this.budget).areEqual(a, b))
        return this.step('table', [a, b], [...leaves]);
      if (closed.length === 0) return false;
      const rank = (leaf: Gate): number => netlist.level[leaf] + (counts.get(classOf(leaf)) === 1 ? netlist.size : 0);
      const root = [a >> 1, b >> 1].find((gate) => closed.includes(gate) && counts.get(classOf(gate)) === 1);
      const next = root ?? closed.reduce((best, leaf) => (rank(leaf) > rank(best) ? leaf : best));
      leaves.delete(next);
      opened.add(next);
      for (const operand of [netlist.first[next] >> 1, netlist.second[next] >> 1])
        if (!opened.has(operand)) leaves.add(operand);
    }
    return false;
  }

  private bySat(a: Literal, b: Literal, size: number): boolean {
    const { netlist, gates } = this;
    const near = new Set([0, a >> 1, b >> 1]);
    const opened = new Set<Gate>();
    for (const gate of near) {
      if (opened.size === size || !netlist.isGate(gate)) continue;
      opened.add(gate);
      near.add(netlist.first[gate] >> 1).add(netlist.second[gate] >> 1);
    }
    const solver = new NetlistSolver(netlist, this.budget, (gate) => !opened.has(gate));
    const firsts = new Map<Gate, Literal>();
    for (const gate of near) {
      const leader = gates.leaderOf(2 * gate);
      const literal = 2 * gate + (leader & 1);
      if (firsts.has(leader >> 1)) solver.assertEqual(literal, firsts.get(leader >> 1)!);
      else firsts.set(leader >> 1, literal);
    }
    return solver.canDiffer(a, b, CONFLICTS) === 'unsat' && this.areKnownEqual(a, b);
  }
}
