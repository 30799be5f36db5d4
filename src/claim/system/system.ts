// A transition system in the miter's graph: the registers of designs, the monitors that watch them, and what must hold.
import type { Side, Sides } from '../../base/result/spec-impl.js';
import { anyBit } from '../../graph/derived.js';
import type { Register, Signal } from '../../graph/design.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { nodesOf, type Inputs, type Miter } from '../miter/miter.js';
import { allOf, Formula, known, merged, signalIn, substitute, type Image } from './formula.js';

/** A register of the system. One of no side is a ghost: it watches the designs, and they do not read it. */
export interface Cell {
  name: string;
  width: number;
  side?: Side;
  register?: Register;
  /** Two variables; the mask is the constant 0 if the cell never holds `x`. */
  state: Signal;
  next: Signal;
  start: Signal;
  /** For a pipeline stage, how many loads it takes until it no longer shows the start. */
  depth?: number;
  /** Its next state in a cycle of the opening, where that is not `next`. */
  opening?: Signal;
  /** What it takes in place of `x`, over the new state of the other cells and over free variables. */
  fallback?: Signal;
}

/** Wherever `assume` holds, impl is defined and equals spec in every bit where spec is defined. */
export interface Goal extends Sides<Signal> {
  name: string;
  assume: Node;
}

export interface System {
  miter: Miter;
  cells: Cell[];
  /** The variables that are new in each cycle. The miter's inputs of cycle 0 come first. */
  inputs: Inputs;
  /** What the ports of the designs are given. */
  ports: Inputs;
  /** What holds of the `start` of the cells. */
  startConstraint: Node;
  /** A run begins with so many cycles in which this holds and nothing is compared. */
  opening: { cycles: number; constraint: Node };
  /** So many cycles follow in which no goal can fail. An induction begins after them. */
  settling?: number;
  /** What holds in every later cycle. */
  constraint: Node;
  /** One bit: this cycle is a reset that only the claim allows, and starts the run again. */
  restarts: Node;
  goals: Goal[];
  stimulus: StimulusGuide;
}

/** Conditions over the inputs alone, by which a simulation finds its way. */
export interface StimulusGuide {
  /** What most cycles are like, and what the others are like. */
  usual: Node;
  rare?: Node;
  /** For a cycle in which the usual inputs break the constraint. */
  quiet?: Node;
  /** Conditions that the designs test. */
  tested: readonly Node[];
}

/** The state in some cycle, with an entry for each cell. */
export interface Frame {
  /** As the designs compute it, and with the fallbacks in place of `x`. */
  computed: Signal[];
  held: Signal[];
  /** The condition under which a run comes to it. */
  assume: Node;
}

/** A system as an induction sees it: the state after the opening, and the state after any other cycle. */
export interface Transition {
  system: System;
  first: Frame;
  step: Frame;
  /** The variables of `first` that are the inputs of each opening cycle. */
  openingInputs: Inputs[];
}

export function transitionOf(system: System): Transition {
  const { miter, cells, inputs, opening, constraint, settling = 0 } = system;
  const { graph } = miter;
  const phases = [
    { cycles: opening.cycles, constraint: opening.constraint, nexts: cells.map((cell) => cell.opening ?? cell.next) },
    { cycles: settling, constraint, nexts: cells.map(({ next }) => next) },
  ];
  const openingInputs: Inputs[] = [];
  const conditions = [system.startConstraint];
  let state = cells.map(({ start }) => start);
  for (const phase of phases.filter(({ cycles }) => cycles > 0)) {
    const logic = new Formula(graph, [...nodesOf(phase.nexts), phase.constraint]);
    for (let cycle = 0; cycle < phase.cycles; cycle++) {
      const own = inputs.map((node) => graph.input(`${graph.name(node)} in the opening`, graph.width(node)));
      const image = logic.over(
        new Map([...holding(graph, cells, state), ...inputs.map((node, i) => [node, own[i]] as const)]),
      );
      openingInputs.push(own);
      conditions.push(image(phase.constraint));
      state = phase.nexts.map((next) => signalIn(image, next));
    }
  }
  return {
    system,
    first: frameOf(graph, cells, state, allOf(graph, conditions)),
    step: frameOf(graph, cells, phases[1].nexts, constraint),
    openingInputs,
  };
}

function frameOf(graph: Graph, cells: readonly Cell[], computed: Signal[], assume: Node): Frame {
  const needed = cells.flatMap(({ fallback }, i) => (graph.isZero(computed[i].unknown) ? [] : (fallback ?? [])));
  const image = substitute(graph, nodesOf(needed), holding(graph, cells, computed));
  const held = cells.map(({ fallback }, i) => {
    const { value, unknown } = computed[i];
    if (fallback === undefined || graph.isZero(unknown)) return computed[i];
    const other = signalIn(image, fallback);
    const taken = graph.and(unknown, graph.not(other.unknown));
    return { value: merged(graph, taken, other.value, value), unknown: graph.and(unknown, other.unknown) };
  });
  return { computed, held, assume };
}

/** The replacements that put a state in the place of the cells' variables. */
export function holding(graph: Graph, cells: readonly Cell[], state: readonly Signal[]): Map<Node, Node> {
  const replacements = new Map<Node, Node>();
  cells.forEach(({ state: { value, unknown } }, i) => {
    replacements.set(value, state[i].value);
    if (graph.op(unknown) === Op.Input) replacements.set(unknown, state[i].unknown);
  });
  return replacements;
}

/** A ghost that never holds `x`. `next` is given its state. */
export function ghostOf(graph: Graph, name: string, start: Node, next: (state: Node) => Node): Cell {
  const width = graph.width(start);
  const state = graph.input(name, width);
  return { name, width, state: known(graph, state), next: known(graph, next(state)), start: known(graph, start) };
}

/** A ghost that keeps its start during the opening. */
export function monitorOf(graph: Graph, name: string, start: Node, next: (state: Node) => Node): Cell {
  const ghost = ghostOf(graph, name, start, next);
  return { ...ghost, opening: ghost.start };
}

export function rootsOfGoal({ spec, impl, assume }: Goal): Node[] {
  return [...nodesOf([spec, impl]), assume];
}

export function goalIn<Kind extends Goal>(image: Image, goal: Kind): Kind {
  return { ...goal, spec: signalIn(image, goal.spec), impl: signalIn(image, goal.impl), assume: image(goal.assume) };
}

/** The goal that a condition is false wherever `assume` holds. */
export function never(graph: Graph, name: string, condition: Node, assume = graph.ones(1)): Goal {
  return { name, spec: known(graph, graph.zero(1)), impl: known(graph, condition), assume };
}

/** A mask of the bits where spec is defined, and impl is x or has the other value. */
export function differingBits(graph: Graph, { spec, impl }: Goal): Node {
  return graph.and(graph.or(graph.xor(spec.value, impl.value), impl.unknown), graph.not(spec.unknown));
}

/** One bit: the goal fails. */
export function violation(graph: Graph, goal: Goal): Node {
  return graph.and(goal.assume, anyBit(graph, differingBits(graph, goal)));
}
