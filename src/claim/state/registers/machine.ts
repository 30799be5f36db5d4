import { registersByState, type Design, type Register } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { rebuild } from '../../../graph/rebuild.js';
import { nodesOf } from '../../miter/miter.js';
import { components } from './components.js';
import { holdOf, type Hold, type RegisterHold } from './hold.js';
import { influenceOf } from './influence.js';

/** How the registers of one design hang together, as far as some nodes can see them. */
export class Machine {
  readonly registers: Register[];
  /** The registers that carry state: those in a feedback loop, and flags. The others are pipeline stages. */
  readonly loops: ReadonlySet<Register>;
  /** Those that the design's own logic may fill with `x`. */
  readonly mayHoldX: ReadonlySet<Register>;
  private readonly byState: ReadonlyMap<Node, Register>;
  private readonly holds: Map<Register, RegisterHold>;

  constructor(
    readonly design: Design,
    private readonly observed: readonly Node[],
  ) {
    this.byState = registersByState(design.registers);
    const live = this.feeding(observed);
    this.registers = design.registers.filter((register) => live.has(register));
    this.holds = new Map(this.registers.map((register) => [register, holdOf(design.graph, register)]));
    this.loops = this.findLoops();
    this.mayHoldX = this.findHoldersOfX();
  }

  hold(register: Register): RegisterHold {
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

  /** How many enabled cycles it takes until some nodes no longer show what the registers outside `settled` started with. */
  depths(settled: { has(register: Register): boolean }): (roots: readonly Node[]) => number {
    const stages = this.registers.filter((register) => !settled.has(register) && !this.loops.has(register));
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
  private findLoops(): Set<Register> {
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
    const isFlag = ({ keeps, loads }: Hold): boolean => keeps && !loads;
    return new Set(this.registers.filter((register) => lasting.has(register) || isFlag(this.hold(register))));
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
