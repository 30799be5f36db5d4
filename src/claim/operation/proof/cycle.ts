// One cycle of a symbolic run, split into cases in each of which the control is constant.
import { conjuncts } from '../../../graph/conjuncts.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { isTrivial } from '../../system/cases.js';
import { fixing, substitute, type Image } from '../../system/formula.js';
import type { Solver } from '../../system/solver.js';
import { goalIn, rootsOfGoal } from '../../system/system.js';
import type { Check, Events } from '../monitor/monitor.js';
import { Chooser } from './choices.js';
import type { Origins } from './origins.js';

/** A cycle with more cases is being split on data. */
const MOST_CASES = 256;

/** Thrown when a search splits on so much that it would not end. The word, by its index, is the likely cause. */
export class Overflow extends Error {
  constructor(readonly word?: number) {
    super('too many cases');
  }
}

export interface Cycle {
  /** The next state. */
  words: Node[];
  events: Events;
  constraint: Node;
  goals: Check[];
}

/** Wherever its conditions hold, the cycle is this one. The cases of a cycle cover all that its constraint allows. */
export interface Case extends Cycle {
  conditions: Node[];
  /** The words of control for which it was split on a condition that lasts. */
  splitFor: number[];
}

interface Choice {
  bit: Node;
  /** Otherwise it is only replaced if the conditions fix it. */
  maySplit: boolean;
  word?: number;
}

export function rootsOfCycle({ words, events, constraint, goals }: Cycle): Node[] {
  const { starts, finishes, begins, ends, answers, counts } = events;
  return [...words, starts, finishes, begins, ends, answers, counts, constraint, ...goals.flatMap(rootsOfGoal)];
}

export function cycleIn<Kind extends Cycle>(graph: Graph, image: Image, cycle: Kind): Kind {
  const events = { ...cycle.events };
  for (const name of Object.keys(events) as (keyof Events)[]) events[name] = image(events[name]);
  const goals = cycle.goals.map((goal) => goalIn(image, goal)).filter((goal) => !isTrivial(graph, goal));
  return { ...cycle, words: cycle.words.map(image), events, constraint: image(cycle.constraint), goals };
}

/** Conditions that together are this one. */
export function literalsOf(graph: Graph, condition: Node): Node[] {
  const literals = conjuncts(graph, condition).map(({ node, value }) => (value ? node : graph.not(node)));
  return literals.filter((literal) => !graph.isOnes(literal));
}

export class Splitter {
  private readonly graph: Graph;
  private readonly chooser: Chooser;

  /** `control` has indices of words. The first says whether an operation is followed. */
  constructor(
    private readonly solver: Solver,
    private readonly origins: Origins,
    private readonly control: readonly number[],
  ) {
    this.graph = solver.graph;
    this.chooser = new Chooser(this.graph, origins);
  }

  /** `path` is known to hold. */
  cases(cycle: Cycle, path: readonly Node[], tests: readonly (keyof Events)[]): Case[] {
    const { constraint } = cycle;
    const conditions = [...path, ...literalsOf(this.graph, constraint)];
    const whole = { ...this.fixed({ ...cycle, conditions, splitFor: [] }, constraint), constraint };
    const cases: Case[] = [];
    for (const pending = [{ part: whole, free: new Set<Node>() }]; pending.length > 0;) {
      const { part, free } = pending.pop()!;
      if (this.graph.isZero(part.constraint)) continue;
      const choice = this.choose(part, tests, free);
      if (choice === undefined) {
        cases.push(part);
        continue;
      }
      const { bit, maySplit, word } = choice;
      const possible = [bit, this.graph.not(bit)].filter((literal) => this.canHold(part.conditions, literal));
      if (possible.length === 2 && !maySplit) pending.push({ part, free: free.add(bit) });
      else
        for (const literal of possible)
          pending.push({ part: this.taking(part, literal, possible, word), free: new Set(free) });
      if (cases.length + pending.length > MOST_CASES) throw new Overflow(word);
    }
    return cases;
  }

  private choose(part: Case, tests: readonly (keyof Events)[], free: ReadonlySet<Node>): Choice | undefined {
    const { graph, chooser, origins, control } = this;
    for (const test of tests) {
      const bit = chooser.forControl(part.events[test]);
      if (bit !== undefined) return { bit, maySplit: true };
    }
    for (const word of control) {
      const bit = chooser.forControl(part.words[word]);
      if (bit !== undefined) return { bit, maySplit: true, word };
    }
    const isFollowed = graph.isOnes(part.words[control[0]]);
    const [ofMixed, ofOthers, seen] = [new Set<Node>(), new Set<Node>(), new Set<Node>()];
    for (const word of part.words) chooser.forData(word, origins.isMixed(word) ? ofMixed : ofOthers, seen);
    const select = isFollowed ? [...ofMixed].find((bit) => origins.isControl(bit)) : undefined;
    if (select !== undefined) return { bit: select, maySplit: true };
    const bit = [...ofMixed, ...ofOthers].find((each) => !free.has(each));
    return bit === undefined ? undefined : { bit, maySplit: false };
  }

  private taking(part: Case, literal: Node, possible: readonly Node[], word?: number): Case {
    const isLasting = !this.origins.isPassing(literal);
    if (possible.length === 2) {
      const splitFor = isLasting && word !== undefined ? [...part.splitFor, word] : part.splitFor;
      return this.assuming({ ...part, splitFor }, literal);
    }
    // What follows from conditions that pass is worth keeping if it lasts.
    const lasting = part.conditions.filter((condition) => !this.origins.isPassing(condition));
    const isNews =
      isLasting && lasting.length < part.conditions.length && this.canHold(lasting, this.graph.not(literal));
    const next = this.assuming(part, literal);
    return isNews ? next : { ...next, conditions: part.conditions };
  }

  /** Adds a condition, and replaces what it plainly fixes, alone or with the constraint. */
  private assuming(part: Case, condition: Node): Case {
    const added = this.origins.isMixed(condition) ? literalsOf(this.graph, condition) : [condition];
    const fixed = this.fixed({ ...part, conditions: [...part.conditions, ...added] }, condition);
    const { constraint } = fixed;
    // The constraint itself is kept, since it may fix more once other conditions are known.
    return constraint === part.constraint ? fixed : { ...this.fixed(fixed, constraint), constraint };
  }

  private fixed(part: Case, condition: Node): Case {
    const { graph } = this;
    if (graph.op(condition) === Op.Const) return part;
    const replacements = new Map([condition, ...literalsOf(graph, condition)].map((bit) => fixing(graph, bit, true)));
    return cycleIn(graph, substitute(graph, rootsOfCycle(part), replacements), part);
  }

  private canHold(conditions: readonly Node[], literal: Node): boolean {
    return this.solver.canHold([...conditions, literal]) !== false;
  }
}
