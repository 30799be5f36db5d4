// A pipeline stage holds what it computed when it last loaded. Ghosts that remember its inputs of that moment make this
// a definition, so stages that hold different things on the two sides need no match.
import type { Signal } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { nodesOf } from '../../miter/miter.js';
import {
  allOf,
  allUnknown,
  chosen,
  fixing,
  Formula,
  joined,
  known,
  signalIn,
  sliceOf,
  substitute,
  variablesOf,
} from '../../system/formula.js';
import type { Solver } from '../../system/solver.js';
import { ghostOf, holding, monitorOf, type Cell, type System } from '../../system/system.js';
import { holdOf, type Stretch } from '../registers/hold.js';
import type { Definition } from './invariant.js';

/** Each stage is written out back to the inputs, so the cost grows with the square of the depth. */
const MOST_GHOSTS = 4000;
const DEEPEST = 200;

export interface History {
  ghosts: Cell[];
  definitions: Map<Cell, Definition>;
  facts: Node[];
}

/** A stage as a function of ghosts. */
interface Expansion {
  signal: Signal;
  /** One bit: `signal` is right. */
  isValid: Node;
  /** One bit that always holds of those ghosts. */
  fact: Node;
}

/**
 * Exactly, a stage holds its start until it loads. With `onceFilled` it holds anything until it has loaded from full
 * stages since the last reset, which suits a claim about later cycles only.
 */
export function historyOf(
  system: System,
  stages: readonly Cell[],
  onceFilled: boolean,
  solver: Solver,
): History | undefined {
  if (stages.some(({ depth }) => depth! > DEEPEST)) return undefined;
  const builder = new Builder(system, stages, onceFilled, solver);
  const definitions = new Map<Cell, Definition>();
  const facts: Node[] = [];
  for (const stage of stages.toSorted((a, b) => a.depth! - b.depth!)) {
    const { signal, isValid, fact } = builder.expand(stage, stage.depth!);
    if (builder.ghosts.length > MOST_GHOSTS) return undefined;
    definitions.set(stage, {
      signal: chosen(system.miter.graph, isValid, signal, stage.state),
      stretches: builder.stretchesOf(stage),
    });
    facts.push(fact);
  }
  return { ghosts: builder.ghosts, definitions, facts };
}

class Builder {
  readonly ghosts: Cell[] = [];
  private readonly graph: Graph;
  private readonly stages: Map<Node, Cell>;
  private readonly memories = new Map<string, Node>();
  private readonly expansions = new Map<string, Expansion>();
  /** What holds in each cycle in which a ghost loads, and the inputs that are then constant. */
  private readonly allowed: Node;
  private readonly fixed = new Map<Node, Node>();

  constructor(
    private readonly system: System,
    stages: readonly Cell[],
    private readonly onceFilled: boolean,
    solver: Solver,
  ) {
    const { miter, constraint, opening, restarts, inputs } = system;
    const graph = (this.graph = miter.graph);
    this.stages = new Map(stages.map((stage) => [stage.state.value, stage]));
    this.allowed = onceFilled ? graph.and(constraint, graph.not(restarts)) : graph.or(constraint, opening.constraint);
    const pins = variablesOf(graph, [this.allowed]).filter(
      (input) => graph.width(input) === 1 && inputs.includes(input),
    );
    for (const pin of pins) {
      const level = solver.implied(this.allowed, pin);
      if (level !== undefined) this.fixed.set(...fixing(graph, pin, level));
    }
  }

  stretchesOf(stage: Cell): Stretch[] {
    return this.holdOf(stage).stretches();
  }

  /** A vector that shifts reads itself, so `depth` counts the loads that are left until nothing else shows. */
  expand(stage: Cell, depth: number): Expansion {
    const { graph } = this;
    const key = `${stage.state.value} ${depth}`;
    if (depth === 0)
      return { signal: known(graph, graph.zero(stage.width)), isValid: graph.ones(1), fact: graph.ones(1) };
    if (this.expansions.has(key)) return this.expansions.get(key)!;
    const hold = this.holdOf(stage);
    const parts = hold.stretches().map((stretch) => this.expandStretch(stage, hold.loaded, stretch, depth));
    const all = (field: 'isValid' | 'fact'): Node =>
      allOf(
        graph,
        parts.map((part) => part[field]),
      );
    this.expansions.set(key, {
      signal: joined(
        graph,
        parts.map(({ signal }) => signal),
      ),
      isValid: all('isValid'),
      fact: all('fact'),
    });
    return this.expansions.get(key)!;
  }

  /** The stage's logic with the fixed inputs put in, and what it loads. */
  private holdOf({ width, state, next, opening }: Cell) {
    const { graph } = this;
    const usual = signalIn(substitute(graph, nodesOf([opening ?? next]), this.fixed), opening ?? next);
    const hold = holdOf(graph, { width, state, next: usual });
    const ofMask =
      graph.op(state.unknown) === Op.Input &&
      holdOf(graph, { width, state: known(graph, state.unknown), next: known(graph, usual.unknown) });
    return { ...hold, loaded: { value: hold.update, unknown: ofMask ? ofMask.update : usual.unknown } };
  }

  private expandStretch(stage: Cell, loaded: Signal, { low, width, when }: Stretch, depth: number): Expansion {
    const { graph, onceFilled } = this;
    const data = sliceOf(graph, loaded, low, width);
    const sources = variablesOf(graph, [data.value, when]).flatMap((variable) => this.stages.get(variable) ?? []);
    const before = sources.map((source) => this.expand(source, Math.min(depth - 1, source.depth!)));
    const replacements = holding(
      graph,
      sources,
      before.map(({ signal }) => signal),
    );
    if (!replacements.has(stage.state.unknown) && !graph.isZero(stage.state.unknown))
      replacements.set(stage.state.unknown, graph.zero(stage.width));
    const inline = substitute(graph, [...nodesOf([data]), when], replacements);
    const fact = allOf(graph, [this.allowed, graph.not(inline(when)), ...before.map((source) => source.fact)]);
    const now = [...nodesOf([signalIn(inline, data)]), fact];
    const logic = new Formula(graph, now);
    const then = logic.over(new Map(logic.variables().map((variable) => [variable, this.memory(when, variable)])));
    const [value, unknown] = now.map(then);
    const hasLoaded = this.flag(
      when,
      allOf(
        graph,
        before.map(({ isValid }) => isValid),
      ),
    );
    const guarded = graph.or(graph.not(hasLoaded), then(fact));
    if (onceFilled) return { signal: { value, unknown }, isValid: hasLoaded, fact: guarded };

    // A start that is no constant is simply what the stage holds. Under an x, the value may be any.
    const start = sliceOf(graph, stage.start, low, width);
    const isConstant = nodesOf([start]).every((node) => graph.op(node) === Op.Const);
    const isUnknown = graph.isOnes(start.unknown) && stage.fallback === undefined;
    const unloaded = isUnknown
      ? { ...allUnknown(graph, width), value }
      : isConstant && stage.fallback === undefined
        ? start
        : sliceOf(graph, stage.state, low, width);
    return { signal: chosen(graph, hasLoaded, { value, unknown }, unloaded), isValid: graph.ones(1), fact: guarded };
  }

  /** What a variable was when a stage last did not keep its value. */
  private memory(keeps: Node, variable: Node): Node {
    const { graph } = this;
    const start = graph.zero(graph.width(variable));
    return this.ghost(`${keeps} ${variable}`, () =>
      ghostOf(graph, `earlier ${graph.name(variable)}`, start, (held) => graph.mux(keeps, held, variable)),
    );
  }

  private flag(keeps: Node, isValid: Node): Node {
    const { graph, onceFilled, system } = this;
    const next = (held: Node): Node =>
      graph.and(graph.mux(keeps, held, isValid), onceFilled ? graph.not(system.restarts) : graph.ones(1));
    return this.ghost(`flag ${keeps} ${isValid}`, () =>
      (onceFilled ? monitorOf : ghostOf)(graph, 'has loaded', graph.zero(1), next),
    );
  }

  private ghost(key: string, make: () => Cell): Node {
    if (!this.memories.has(key)) this.memories.set(key, this.ghosts[this.ghosts.push(make()) - 1].state.value);
    return this.memories.get(key)!;
  }
}
