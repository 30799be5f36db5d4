import type { Budget } from '../../../base/budget.js';
import { allBits, anyBit } from '../../../graph/derived.js';
import { registersByState, type Design, type Register } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { rebuild } from '../../../graph/rebuild.js';
import { nodesOf } from '../../miter/miter.js';
import { substitute, variablesOf } from '../../system/formula.js';
import { withSolvers, type Solver } from '../../system/solver.js';
import { components } from './components.js';
import { holdOf, type Cofactors, type Hold } from './hold.js';
import { influenceOf } from './influence.js';
import { isNamedAsReset } from './reset-names.js';

/** How the registers of one design hang together, as far as some nodes can see them. */
export class Machine {
  readonly registers: Register[];
  /** The registers that carry state: those in a feedback loop, and flags. The others are pipeline stages. */
  readonly loops: ReadonlySet<Register>;
  /** Those that the design's own logic may fill with `x`. */
  readonly mayHoldX: ReadonlySet<Register>;
  private readonly byState: ReadonlyMap<Node, Register>;
  private readonly holds: Map<Register, Hold>;

  constructor(
    readonly design: Design,
    private readonly observed: readonly Node[],
    budget: Budget,
  ) {
    this.byState = registersByState(design.registers);
    const live = this.feeding(observed);
    this.registers = design.registers.filter((register) => live.has(register));
    this.holds = new Map(this.registers.map((register) => [register, holdOf(design.graph, register)]));
    this.mayHoldX = this.findHoldersOfX();
    this.loops = this.findLoops(budget);
  }

  hold(register: Register): Hold {
    return this.holds.get(register)!;
  }

  /** The registers that some nodes read, in this cycle or through earlier ones. The walk ends at those in `boundary`. */
  feeding(roots: readonly Node[], boundary?: { has(register: Register): boolean }): Set<Register> {
    const { graph } = this.design;
    const found = new Set<Register>();
    const seen = new Uint8Array(graph.size);
    for (const pending = [...roots]; pending.length > 0;) {
      const node = pending.pop()!;
      if (seen[node] === 1) continue;
      seen[node] = 1;
      for (const operand of graph.operands(node)) pending.push(operand);
      const register = graph.op(node) === Op.Input ? this.byState.get(node) : undefined;
      if (register === undefined) continue;
      found.add(register);
      if (!boundary?.has(register)) pending.push(register.next.value, register.next.unknown);
    }
    return found;
  }

  /** How many enabled cycles it takes until some nodes no longer show what the stages started with. */
  depths(): (roots: readonly Node[]) => number {
    const stages = this.registers.filter((register) => !this.loops.has(register));
    const resets = this.registers.flatMap(({ asyncReset }) => (asyncReset ? [asyncReset.active] : []));
    const observed = [
      ...this.observed,
      ...resets,
      ...nodesOf(this.registers.flatMap(({ state, next }) => [state, next])),
    ];
    const { cycles } = influenceOf(this.design.graph, this.updatesOf(stages), observed);
    return (roots) => roots.reduce((most, root) => Math.max(most, cycles[root] ?? 0), 0);
  }

  private updatesOf(registers: readonly Register[]): Map<Register, Node> {
    return new Map(registers.map((register) => [register, this.hold(register).update]));
  }

  /** A register is in a loop if its start state lasts for ever by way of its own component. */
  private findLoops(budget: Budget): Set<Register> {
    const { graph } = this.design;
    const updates = new Map(this.registers.map((register) => [register.state.value, this.hold(register).update]));
    const successors = (node: Node): readonly Node[] =>
      graph.op(node) === Op.Input && updates.has(node) ? [updates.get(node)!] : graph.operands(node);
    const component = components(graph.size, [...updates.keys()], successors);
    const { lasting } = influenceOf(
      graph,
      this.updatesOf(this.registers),
      [],
      (operand, user) => component[operand] === component[user],
    );
    const resets = this.design.inputs.filter(({ name }) => isNamedAsReset(name)).map(({ node }) => node);
    const isFlag = (register: Register): boolean => {
      const { keeps, loads } = this.hold(register);
      // Loading an x is a load too, though the value under it stays.
      return keeps && !loads && !this.loadsX(register);
    };
    const loops = new Set(this.registers.filter((register) => lasting.has(register) || isFlag(register)));
    const questions = this.registers
      .filter((register) => !loops.has(register))
      .flatMap((register) => this.hold(register).gates.map((gates) => ({ register, cases: casesOf(graph, gates) })));
    for (const [{ register, cases }, solver] of withSolvers(
      graph,
      questions,
      (each) => Object.values(each.cases),
      budget,
    ))
      if (!loops.has(register) && !isEnable(solver, cases, resets)) loops.add(register);
    return new Set(this.registers.filter((register) => loops.has(register)));
  }

  /** Its own logic gives it an x even if no register holds one. */
  private loadsX(register: Register): boolean {
    const { graph } = this.design;
    const { unknown } = register.next;
    if (!this.mayHoldX.has(register)) return false;
    const masks = variablesOf(graph, [unknown]).filter((node) => this.byState.get(node)?.state.unknown === node);
    return !graph.isZero(
      substitute(graph, [unknown], new Map(masks.map((node) => [node, graph.zero(graph.width(node))])))(unknown),
    );
  }

  /** The least set such that the others stay free of `x` as long as they are. */
  private findHoldersOfX(): Set<Register> {
    const { graph } = this.design;
    const holders = new Set<Register>();
    for (;;) {
      const clean = this.registers.filter((register) => !holders.has(register));
      const zeros = new Map(clean.map(({ state, width }) => [state.unknown, graph.zero(width)]));
      const image = rebuild(
        graph,
        clean.map(({ next }) => next.unknown),
        graph,
        zeros,
      );
      const more = clean.filter(({ next }) => !graph.isZero(image(next.unknown)));
      if (more.length === 0) return holders;
      for (const register of more) holders.add(register);
    }
  }
}

/** One bit each, for what the gates before a register do with it. */
type Cases = Record<'keeps' | 'isOdd' | 'loadsOne' | 'loadsZero', Node>;

function casesOf(graph: Graph, [ifZero, ifOne]: Cofactors): Cases {
  const kept = graph.xor(ifZero, ifOne);
  const [keeps, loads] = [allBits(graph, kept), graph.not(anyBit(graph, kept))];
  return {
    keeps,
    isOdd: graph.or(anyBit(graph, graph.and(kept, ifZero)), graph.not(graph.or(keeps, loads))),
    loadsOne: graph.and(loads, anyBit(graph, ifZero)),
    loadsZero: graph.and(loads, anyBit(graph, graph.not(ifZero))),
  };
}

/** The gates never invert the old value, keep all its bits or none, and can load a 0 and a 1 without a reset. */
function isEnable(solver: Solver, { keeps, isOdd, loadsOne, loadsZero }: Cases, resets: readonly Node[]): boolean {
  const { graph } = solver;
  if (solver.canHold([isOdd]) !== false) return false;
  if (!solver.canHold([keeps])) return true;
  const atRest = [...solver.assignment(resets)].map(([pin, level]) =>
    graph.eq(pin, graph.constant(level, graph.width(pin))),
  );
  return [loadsOne, loadsZero].every((loads) => solver.canHold([...atRest, loads]) !== false);
}
