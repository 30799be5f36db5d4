// The successors of a phase.
import type { Budget } from '../../../base/budget.js';
import { evaluate } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { isTrivial } from '../../system/cases.js';
import { allOf, Formula, substitute, variablesOf } from '../../system/formula.js';
import { Solver } from '../../system/solver.js';
import { rootsOfGoal, transitionOf, type Cell } from '../../system/system.js';
import type { Check, Events, Monitor } from '../monitor/monitor.js';
import { cycleIn, rootsOfCycle, Splitter, type Case, type Cycle } from './cycle.js';
import { Origins } from './origins.js';
import { constantsOf, forgetting, withRelevantPath, type Constants, type Phase } from './phases.js';

/** How a search sees the unit. Any setting is sound. */
export interface Settings {
  /** The registers that are split until they are constant, where they can be. */
  control: ReadonlySet<Cell>;
  /** What the registers hold as an operation starts stays symbolic, and is not forgotten. */
  keepsStale: boolean;
}

/** One case of a cycle. */
export interface Edge {
  condition: Node;
  events: Events;
  /** What must hold in it, each under all that it needs of the condition. */
  goals: Check[];
  /** The next phase of the operation that is followed. */
  next?: Phase;
  /** Or else the state at rest that follows. */
  rest?: Constants[];
  splitFor: number[];
}

/** One rail of a cell. */
interface Word {
  cell: Cell;
  variable: Node;
  rail: 'value' | 'unknown';
}

export class Stepper {
  readonly graph: Graph;
  readonly words: Word[];
  readonly variables: Node[];
  readonly origins: Origins;
  /** Indices of words. The first says whether an operation is followed. */
  readonly control: number[];
  readonly solver: Solver;
  private readonly cycle: Cycle;
  private readonly logic: Formula;
  private readonly splitter: Splitter;
  /** The inputs of a cycle after the first of an operation, and the lasting copies of state variables. */
  private readonly later: Map<Node, Node>;
  private readonly stale: Map<Node, Node>;

  constructor(
    readonly monitor: Monitor,
    { control, keepsStale }: Settings,
    budget: Budget,
  ) {
    const { cells, inputs, events, constraint, goals } = monitor;
    const graph = (this.graph = monitor.miter.graph);
    this.words = cells.flatMap((cell) =>
      (['value', 'unknown'] as const)
        .map((rail) => ({ cell, rail, variable: cell.state[rail] }))
        .filter(({ variable }) => graph.op(variable) === Op.Input),
    );
    this.variables = this.words.map(({ variable }) => variable);
    const indicesOf = (cell: Cell): number[] => this.words.flatMap((word, i) => (word.cell === cell ? i : []));
    this.control = [...monitor.control, ...control].flatMap(indicesOf);

    const copyOf = (variable: Node, label: string): [Node, Node] => [
      variable,
      graph.input(`${graph.name(variable)} ${label}`, graph.width(variable)),
    ];
    // A ghost may hold an input that the next operation takes over.
    const kept = this.words.filter(({ cell }) => keepsStale || cell.side === undefined);
    this.stale = new Map(kept.map(({ variable }) => copyOf(variable, 'before the start')));
    this.later = new Map(inputs.map((input) => copyOf(input, 'in a later cycle')));
    const lasting = new Set([...inputs, ...this.stale.values()]);
    this.origins = new Origins(graph, lasting, new Set([...inputs, ...this.later.values()]));

    this.cycle = { words: this.words.map(({ cell, rail }) => cell.next[rail]), events, constraint, goals };
    this.logic = new Formula(graph, rootsOfCycle(this.cycle));
    this.solver = new Solver(graph, budget);
    this.splitter = new Splitter(this.solver, this.origins, this.control);
  }

  /** The states after the reset. */
  entries(): Constants[][] {
    const { graph, monitor } = this;
    const { held, assume } = transitionOf(monitor).first;
    const words = this.words.map(({ cell, rail }) => held[monitor.cells.indexOf(cell)][rail]);
    const cases = this.splitter.cases({ ...this.cycle, words, constraint: assume, goals: [] }, [], []);
    return cases.map((each) => each.words.map((word) => constantsOf(graph, word)));
  }

  isFollowing(words: readonly Node[]): boolean {
    return this.graph.isOnes(words[this.control[0]]);
  }

  /**
   * Here the inputs are the lasting variables, since an operation may start. A phase at rest in which one is followed
   * stands for the cycle in which that one ends and the next begins; its goals are those of the phase that it came from.
   */
  fromRest({ words }: Phase): Edge[] {
    const { graph, stale } = this;
    const state = words.map(substitute(graph, words, stale));
    let cycle = this.cycleAt(state, new Map());
    if (this.isFollowing(words)) {
      const { begins, ends } = cycle.events;
      cycle = { ...cycle, constraint: allOf(graph, [cycle.constraint, begins, ends]), goals: [] };
    }
    return this.splitter.cases(cycle, [], ['begins']).map((part) => {
      if (!this.isFollowing(part.words)) return { ...this.edgeOf(part), rest: this.constantsIn(part) };
      return { ...this.edgeOf(part), next: withRelevantPath(graph, this.after(part)) };
    });
  }

  /** For a phase in which an operation is followed. */
  fromBusy({ words, path }: Phase): Edge[] {
    const { graph } = this;
    const cycle = this.cycleAt(words, this.later);
    return this.splitter.cases(cycle, path, ['ends', 'counts', 'answers', 'begins']).map((part) => {
      const edge = this.edgeOf(part);
      if (graph.isZero(part.events.ends)) return { ...edge, next: this.after(part) };
      // The next operation gets lasting variables of its own, so this cycle is done again from a phase at rest.
      const rest = graph.isOnes(part.events.begins) ? { ...part, words: [...words] } : part;
      return { ...edge, rest: this.constantsIn(rest, true) };
    });
  }

  private cycleAt(state: readonly Node[], inputs: ReadonlyMap<Node, Node>): Cycle {
    const replacements = new Map(inputs);
    this.variables.forEach((variable, i) => replacements.set(variable, state[i]));
    return cycleIn(this.graph, this.logic.over(replacements), this.cycle);
  }

  private after({ words, conditions }: Case): Phase {
    return forgetting(this.graph, this.origins, this.variables, words, conditions);
  }

  /** A goal that reads nothing of this cycle is claimed without the conditions on it, so that its cases share one claim. */
  private edgeOf({ conditions, events, goals, splitFor }: Case): Edge {
    const { graph, origins } = this;
    const condition = allOf(graph, conditions);
    const lasting = allOf(
      graph,
      [...new Set(conditions)].filter((each) => !origins.isPassing(each)).sort((a, b) => a - b),
    );
    const placed = goals.map((goal) => {
      const isLasting = goal.fault === 'result' && !rootsOfGoal(goal).some((node) => origins.isPassing(node));
      return { ...goal, assume: graph.and(goal.assume, isLasting ? lasting : condition) };
    });
    return { condition, events, goals: placed.filter((goal) => !isTrivial(graph, goal)), splitFor };
  }

  /** With `asks`, a solver looks for words of control that the conditions fix, such as a count that has run out. */
  private constantsIn({ words, conditions }: Case, asks = false): Constants[] {
    const { graph, origins, control } = this;
    return words.map((word, i) => {
      const isOpen = asks && control.includes(i) && graph.op(word) !== Op.Const && !origins.isPassing(word);
      return constantsOf(graph, (isOpen ? this.onlyValue(word, conditions) : undefined) ?? word);
    });
  }

  private onlyValue(word: Node, conditions: readonly Node[]): Node | undefined {
    const { graph, solver } = this;
    if (solver.canHold(conditions) !== true) return undefined;
    const valueOf = evaluate(graph, [word], solver.assignment(variablesOf(graph, [word])));
    const value = graph.constant(valueOf(word), graph.width(word));
    return solver.canHold([...conditions, graph.not(graph.eq(word, value))]) === false ? value : undefined;
  }
}
