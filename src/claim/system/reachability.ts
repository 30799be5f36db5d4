// Property-directed reachability (Bradley's IC3; Eén, Mishchenko and Brayton): clauses that hold in every cycle and
// rule out a failure. It needs no guess, and suits a small state.
import type { Budget } from '../../base/budget.js';
import type { Node } from '../../graph/graph.js';
import { FALSE, TRUE, type Literal, type Netlist } from '../../prove/netlist/netlist.js';
import { NetlistSolver } from '../../prove/sat/netlist-solver.js';
import { anyOf } from './formula.js';
import type { Gates } from './gates.js';

/** Literals of the state, in ascending order. */
type Cube = Literal[];

/** The facts of an invariant, or a number of cycles within which a goal fails. */
export type Reachability = { facts: Node[] } | { failsWithin: number };

/** Throws `LimitReached` when the budget is spent. */
export function searchReachability(gates: Gates, budget: Budget): Reachability {
  return new Search(gates, budget).run();
}

class Search {
  private readonly netlist: Netlist;
  private readonly solver: NetlistSolver;
  /** For each input that is a bit of the state: that bit as a node, after a step, and at first. */
  private readonly bits = new Map<number, { node(): Node; next: Literal; first: Literal }>();
  /** Level k has the cubes that no run meets within k steps, and a literal that turns their clauses on. */
  private readonly levels: { cubes: Cube[]; isOn: Literal }[];
  private readonly fails: Literal;

  constructor(
    private readonly gates: Gates,
    budget: Budget,
  ) {
    const { netlist, state, first, step } = gates;
    this.netlist = netlist;
    this.solver = new NetlistSolver(netlist, budget);
    let isFirst = first.assume;
    for (const rail of ['value', 'unknown'] as const) {
      state[rail].forEach((literal, bit) => {
        if (literal === FALSE) return;
        const node = (): Node => gates.nodeOf(bit, rail);
        this.bits.set(literal >> 1, { node, next: step.held[rail][bit], first: first.held[rail][bit] });
        isFirst = netlist.and(isFirst, netlist.xor(literal, first.held[rail][bit]) ^ 1);
      });
    }
    this.levels = [{ cubes: [], isOn: isFirst }];
    this.fails = gates.violations.reduce((any, literal) => netlist.or(any, literal), FALSE);
  }

  run(): Reachability {
    for (let top = 0; ; top++) {
      for (let cube; (cube = this.predecessor(top, [this.fails])) !== undefined;) {
        const steps = top === 0 ? 0 : this.block(cube, top);
        if (steps !== undefined) return { failsWithin: steps + 1 };
      }
      this.levels.push({ cubes: [], isOn: this.netlist.input() });
      for (let level = 1; level <= top; level++) {
        for (const cube of [...this.levels[level].cubes])
          if (this.isUnreached(cube, level + 1)) this.add(cube, level + 1);
        if (this.levels[level].cubes.length === 0) return { facts: this.factsFrom(level + 1) };
      }
    }
  }

  /** The steps of a run to the cube; undefined once it is ruled out at this level. */
  private block(bad: Cube, top: number): number | undefined {
    for (const pending = [{ cube: bad, level: top, steps: 0 }]; pending.length > 0;) {
      const { cube, level, steps } = pending.at(-1)!;
      if (level === 0 || this.meetsStart(cube)) return steps;
      const before = this.predecessor(level - 1, this.after(cube, 'next'), cube);
      if (before !== undefined) {
        pending.push({ cube: before, level: level - 1, steps: steps + 1 });
        continue;
      }
      pending.pop();
      const general = this.generalised(cube, level);
      let highest = level;
      while (highest < top && this.isUnreached(general, highest + 1)) highest++;
      this.add(general, highest);
    }
    return undefined;
  }

  private generalised(cube: Cube, level: number): Cube {
    return cube.reduce((kept, literal) => {
      const smaller = kept.filter((other) => other !== literal);
      return !this.meetsStart(smaller) && this.isUnreached(smaller, level) ? smaller : kept;
    }, cube);
  }

  private add(cube: Cube, level: number): void {
    for (const each of this.levels.slice(1, level + 1))
      each.cubes = each.cubes.filter((other) => !cube.every((literal) => other.includes(literal)));
    this.levels[level].cubes.push(cube);
    this.solver.assert(this.all([...cube, this.levels[level].isOn]) ^ 1);
  }

  private meetsStart(cube: Cube): boolean {
    return this.solver.solve([this.gates.first.assume, ...this.after(cube, 'first')], Infinity) === 'sat';
  }

  /** No step leads into the cube from a state outside it at the level below. */
  private isUnreached(cube: Cube, level: number): boolean {
    return !this.canHold(level - 1, this.after(cube, 'next'), cube);
  }

  private canHold(level: number, targets: readonly Literal[], outside?: Cube): boolean {
    const levels = level === 0 ? this.levels.slice(0, 1) : this.levels.slice(level);
    const conditions = [
      ...levels.map(({ isOn }) => isOn),
      outside ? this.all(outside) ^ 1 : TRUE,
      this.gates.step.assume,
    ];
    return this.solver.solve([...conditions, ...targets], Infinity) === 'sat';
  }

  /** States at a level from which some inputs make the targets true: the bits that the solution's gates rest on. */
  private predecessor(level: number, targets: readonly Literal[], outside?: Cube): Cube | undefined {
    if (!this.canHold(level, targets, outside)) return undefined;
    const { netlist, solver } = this;
    const isTrue = (literal: Literal): boolean => solver.value(literal >> 1) !== ((literal & 1) === 1);
    const needed = new Set([...targets, this.gates.step.assume].map((literal) => literal >> 1));
    for (const gate of needed) {
      if (!netlist.isGate(gate)) continue;
      const operands = [netlist.first[gate], netlist.second[gate]];
      const deciding = netlist.isAnd(gate) ? operands.filter((operand) => !isTrue(operand)) : [];
      if (deciding.some((operand) => needed.has(operand >> 1))) continue;
      for (const operand of deciding.length > 0 ? deciding.slice(0, 1) : operands) needed.add(operand >> 1);
    }
    const ofState = [...needed].filter((gate) => this.bits.has(gate)).sort((a, b) => a - b);
    return ofState.map((gate) => 2 * gate + Number(!solver.value(gate)));
  }

  private after(cube: Cube, when: 'next' | 'first'): Literal[] {
    return cube.map((literal) => this.bits.get(literal >> 1)![when] ^ (literal & 1));
  }

  private all(literals: readonly Literal[]): Literal {
    return literals.reduce((a, b) => this.netlist.and(a, b), TRUE);
  }

  private factsFrom(level: number): Node[] {
    const { graph } = this.gates.blaster;
    const opposite = (literal: Literal): Node => {
      const node = this.bits.get(literal >> 1)!.node();
      return literal & 1 ? node : graph.not(node);
    };
    return this.levels.slice(level).flatMap(({ cubes }) => cubes.map((cube) => anyOf(graph, cube.map(opposite))));
  }
}
