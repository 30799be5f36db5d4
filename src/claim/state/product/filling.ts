// Ghosts that tell how far a run has come: how many cycles it has had, and which stages have loaded.
import type { Graph, Node } from '../../../graph/graph.js';
import { allOf, variablesOf } from '../../system/formula.js';
import { monitorOf, type Cell } from '../../system/system.js';
import { holdOf } from '../registers/hold.js';

export class Progress {
  readonly ghosts: Cell[] = [];
  private readonly young: Node[] = [];
  private readonly stages: Map<Node, Cell>;
  private readonly loaded = new Map<string, Node>();
  private readonly filled = new Map<string, Node>();

  /** `restarts` is one bit that takes the run back to its beginning. */
  constructor(
    private readonly graph: Graph,
    cells: readonly Cell[],
    private readonly restarts: Node,
  ) {
    this.stages = new Map(cells.filter(({ depth }) => depth !== undefined).map((cell) => [cell.state.value, cell]));
  }

  /** One bit: this is one of the first so many cycles. */
  isAmongFirst(cycles: number): Node {
    const { graph, young } = this;
    while (young.length < cycles) {
      const next = graph.or(this.restarts, young.at(-1) ?? graph.zero(1));
      young.push(this.add(monitorOf(graph, `cycle ${young.length} or earlier`, graph.ones(1), () => next)));
    }
    return young[cycles - 1] ?? graph.zero(1);
  }

  /** One bit: each stage that a node reads has loaded, and that after all the stages before it had. */
  isFilled(node: Node, depth = Infinity): Node {
    const sources = variablesOf(this.graph, [node]).flatMap((variable) => this.stages.get(variable) ?? []);
    return allOf(
      this.graph,
      sources.map((stage) => this.isStageFilled(stage, Math.min(depth, stage.depth!))),
    );
  }

  /** A vector that shifts reads itself, so `depth` counts the loads that are left. */
  private isStageFilled(stage: Cell, depth: number): Node {
    const { graph } = this;
    const key = `${stage.state.value} ${depth}`;
    if (depth === 0 || this.filled.has(key)) return this.filled.get(key) ?? graph.ones(1);
    const hold = holdOf(graph, stage);
    const before = this.isFilled(hold.update, depth - 1);
    this.filled.set(
      key,
      allOf(
        graph,
        hold.stretches().map(({ when }) => this.hasLoaded(when, before)),
      ),
    );
    return this.filled.get(key)!;
  }

  private hasLoaded(keeps: Node, before: Node): Node {
    const { graph } = this;
    const key = `${keeps} ${before}`;
    const next = (state: Node): Node => graph.and(graph.not(this.restarts), graph.mux(keeps, state, before));
    if (!this.loaded.has(key)) this.loaded.set(key, this.add(monitorOf(graph, 'filled', graph.zero(1), next)));
    return this.loaded.get(key)!;
  }

  private add(ghost: Cell): Node {
    this.ghosts.push(ghost);
    return ghost.state.value;
  }
}
