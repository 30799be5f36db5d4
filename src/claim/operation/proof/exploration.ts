// The proof about operations: a set of phases that has the states after a reset and is closed under a cycle, and the
// goals of its edges. Between operations the data is free; within one it is a function of the operands.
import type { Budget } from '../../../base/budget.js';
import { append } from '../../../base/collections.js';
import { mask } from '../../../base/math/bits.js';
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { rootsOfGoal, violation } from '../../system/system.js';
import { forbid, type Check } from '../monitor/monitor.js';
import type { Within } from '../protocol.js';
import { Overflow } from './cycle.js';
import { commonConstants, unionOf, widened, withConstants, type Constants, type Phase } from './phases.js';
import type { Edge, Stepper } from './stepper.js';

/** Each phase holds a copy of the unit's logic, so more would not fit in memory. */
const MOST_PHASES = 30_000;
/** A word of control that takes more values at rest is a free-running count. */
const MOST_VALUES_AT_REST = 300;
/** A word for which more paths of one length are split is split on data, and doubles them in each step. */
const MOST_PATHS = 128;
/** Branches that meet again do so within so many cycles of each other. */
const LONGEST_DETOUR = 8;

export interface Exploration {
  /** The phases at rest and their edges; `to` is the phase that an edge leads to, if that is one of them. */
  rests: Map<Phase, (Edge & { to?: Phase })[]>;
  /** If all hold, so does the claim. */
  goals: Check[];
  /** The least and the greatest age at which an operation may end. */
  ages?: Within;
}

interface Visit {
  phase: Phase;
  /** The cycles since the start that count, and all of them. */
  age: number;
  depth: number;
  before?: Visit;
}

/** With `merges`, branches on data that meet again become one phase. Throws `Overflow` or `LimitReached`. */
export function explore(stepper: Stepper, merges: boolean, budget: Budget): Exploration {
  const explorer = new Explorer(stepper, merges, budget);
  for (const entry of stepper.entries()) explorer.rest(entry);
  // Only a pass that has changed no phase shows that the phases are closed.
  for (;;) {
    const exploration = explorer.pass();
    if (exploration !== undefined) return exploration;
  }
}

class Explorer {
  /** By the values of the control. */
  private readonly atRest = new Map<string, { constants: Constants[]; phase: Phase }>();
  private readonly alike = new Map<string, { phase: Phase; depth: number }[]>();
  private readonly phases = new Map<string, Phase>();
  /** A larger phase that stands for one. */
  private readonly covers = new Map<Phase, Phase>();
  private readonly edges = new Map<Phase, Edge[]>();
  private readonly values = new Map<number, Set<bigint>>();
  private readonly paths = new Map<string, Set<string>>();
  private hasChanged = false;

  constructor(
    private readonly stepper: Stepper,
    private readonly merges: boolean,
    private readonly budget: Budget,
  ) {}

  /** The phase at rest that has this state. It grows if it must. */
  rest(state: readonly Constants[]): Phase {
    const { graph, variables, control } = this.stepper;
    const isConstant = (i: number): boolean => state[i].fixed === mask(graph.width(variables[i]));
    const key = control.map((i) => (isConstant(i) ? state[i].value : '?')).join();
    const old = this.atRest.get(key);
    const constants = state.map((word, i) => (old ? commonConstants(word, old.constants[i]) : word));
    if (old?.constants.every(({ fixed }, i) => fixed === constants[i].fixed)) return old.phase;

    if (old !== undefined) this.hasChanged = true;
    for (const i of control.filter(isConstant)) {
      this.values.set(i, (this.values.get(i) ?? new Set<bigint>()).add(state[i].value));
      const isGhost = this.stepper.words[i].cell.side === undefined;
      if (!isGhost && this.values.get(i)!.size > MOST_VALUES_AT_REST) throw new Overflow(i);
    }
    const phase = { words: constants.map((word, i) => withConstants(graph, variables[i], word)), path: [] };
    this.atRest.set(key, { constants, phase });
    return phase;
  }

  /** Undefined if a phase has changed on the way. */
  pass(): Exploration | undefined {
    const { graph, monitor } = this.stepper;
    const { min, max } = monitor.unit.handshake.protocol.within;
    const rests: Exploration['rests'] = new Map();
    const goals = new Map<string, Check>();
    const ages: number[] = [];
    const visits: Visit[] = [];
    const seen = new Map<Phase, Set<number>>();
    const claim = (goal: Check): void => void goals.set(`${goal.name} ${rootsOfGoal(goal).join()}`, goal);
    /** Nothing lies behind an edge that must be shown impossible. */
    const mayPass = (edge: Edge): boolean => {
      edge.goals.forEach(claim);
      return !edge.goals.some(
        (goal) => goal.fault !== 'result' && goal.assume === edge.condition && isPlainFault(goal),
      );
    };
    const isPlainFault = (goal: Check): boolean => graph.isOnes(violation(graph, { ...goal, assume: graph.ones(1) }));
    const visit = (next: Phase, age: number, before?: Visit): void => {
      const phase = this.busy(next, before);
      const known = seen.get(phase) ?? new Set<number>();
      if (!known.has(age)) visits.push({ phase, age, depth: (before?.depth ?? 0) + 1, before });
      seen.set(phase, known.add(age));
    };

    this.hasChanged = false;
    for (let done = 0; rests.size < this.atRest.size;) {
      for (const { phase } of this.atRest.values()) {
        if (rests.has(phase)) continue;
        const edges = this.edgesOf(phase, undefined).filter(mayPass);
        rests.set(
          phase,
          edges.map((edge) => ({ ...edge, to: edge.rest && this.rest(edge.rest) })),
        );
        for (const { next } of edges) if (next !== undefined) visit(next, 0);
      }
      if (this.hasChanged) return undefined;

      for (; done < visits.length; done++) {
        const at = visits[done];
        const covered = this.covers.size;
        for (const edge of this.edgesOf(at.phase, at.depth).filter(mayPass)) {
          const age = at.age + Number(graph.isOnes(edge.events.counts));
          const isAnswered = graph.isOnes(edge.events.answers);
          if (isAnswered) ages[age] = age;
          if (isAnswered && age < min) claim(forbid(graph, 'early', edge.condition));
          else if (edge.rest !== undefined) this.rest(edge.rest);
          else if (age >= max) claim(forbid(graph, 'late', edge.condition));
          else visit(edge.next!, age, at);
        }
        // What follows a phase that has been merged would only be split further.
        if (this.hasChanged && this.covers.size > covered) return undefined;
      }
      if (this.hasChanged) return undefined;
    }
    const ended = ages.filter((age) => age !== undefined);
    return {
      rests,
      goals: [...goals.values()],
      ...(ended.length > 0 && { ages: { min: ended[0], max: ended.at(-1)! } }),
    };
  }

  /** `depth` is undefined for a phase at rest. */
  private edgesOf(phase: Phase, depth: number | undefined): Edge[] {
    const known = this.edges.get(phase);
    if (known !== undefined) return known;
    this.budget.checkClock();
    if (this.edges.size > MOST_PHASES) throw new Overflow();
    const edges = depth === undefined ? this.stepper.fromRest(phase) : this.stepper.fromBusy(phase);
    for (const word of new Set(edges.flatMap(({ splitFor }) => splitFor))) {
      const key = `${word} ${depth}`;
      this.paths.set(key, (this.paths.get(key) ?? new Set<string>()).add(phase.path.join()));
      if (this.paths.get(key)!.size > MOST_PATHS) throw new Overflow(word);
    }
    this.edges.set(phase, edges);
    return edges;
  }

  /** The one object for this phase of an operation, or for a larger one that stands for it. */
  private busy(next: Phase, before?: Visit): Phase {
    const key = `${next.words.join()} ${next.path.join()}`;
    if (!this.phases.has(key)) {
      this.phases.set(key, next);
      const larger = this.widen(next, before) ?? (this.merges ? this.merge(next, before) : undefined);
      if (larger !== undefined && larger !== next) this.covers.set(next, larger);
    }
    let phase = this.phases.get(key)!;
    while (this.covers.has(phase)) phase = this.covers.get(phase)!;
    return phase;
  }

  /** An operation that has taken longer than it may is stalled, and what still moves then is not needed. */
  private widen(phase: Phase, before?: Visit): Phase | undefined {
    const { monitor, variables } = this.stepper;
    if (before === undefined || before.depth <= monitor.unit.handshake.protocol.within.max) return undefined;
    const control = this.controlOf(phase);
    for (let earlier: Visit | undefined = before; earlier !== undefined; earlier = earlier.before)
      if (this.controlOf(earlier.phase) === control) return this.busy(widened(variables, phase, earlier.phase));
    return undefined;
  }

  private merge(phase: Phase, before?: Visit): Phase | undefined {
    const { graph, origins, variables } = this.stepper;
    const depth = before?.depth ?? 0;
    const key = this.controlOf(phase);
    for (const other of this.alike.get(key) ?? []) {
      if (this.covers.has(other.phase) || Math.abs(other.depth - depth) > LONGEST_DETOUR) continue;
      const union = unionOf(graph, origins, variables, phase, other.phase);
      if (union === undefined) continue;
      const larger = this.busy(union, before);
      if (larger !== other.phase) this.covers.set(other.phase, larger);
      this.hasChanged = true;
      return larger;
    }
    append(this.alike, key, { phase, depth });
    return undefined;
  }

  private controlOf({ words }: Phase): string {
    const { graph, control } = this.stepper;
    return control.map((i): Node | string => (graph.op(words[i]) === Op.Const ? words[i] : '?')).join();
  }
}
