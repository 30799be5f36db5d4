// The proof about two clocked designs: an invariant, and the claims that make it one. Nothing that finds an invariant
// is trusted; only these claims are.
//
// The definitions map any values of the state variables to a state. Take the run whose state is the image of what the
// designs compute from its last state. The claims say that in it, spec is defined wherever the real spec is and equal to
// it there, and that impl is x wherever the real impl is and equal to it elsewhere. A goal that holds in this run then
// holds in the real one. Where spec is x, a definition may choose any value: that only picks one of spec's starts.
import type { Signal } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { nodesOf } from '../../miter/miter.js';
import { allOf, joined, signalIn, sliceOf, substitute, type Image } from '../../system/formula.js';
import {
  goalIn,
  holding,
  never,
  rootsOfGoal,
  type Cell,
  type Frame,
  type Goal,
  type Transition,
} from '../../system/system.js';
import type { Stretch } from '../registers/hold.js';
import { regrouping } from './regroup.js';

/** What a cell holds, over the state variables. Bits that are the cell's own variable are left free. */
export interface Definition {
  signal: Signal;
  /** Its step is easiest to prove stretch by stretch, for a cycle in which that keeps its value and one in which it loads. */
  stretches?: Stretch[];
}

export interface Invariant {
  definitions: ReadonlyMap<Cell, Definition>;
  /** One bit each, over the state as the definitions give it. */
  facts: readonly Node[];
}

export interface Lemma extends Goal {
  /** The cell whose definition it is about; the facts have none. */
  cell?: Cell;
  /** A condition to take by cases. */
  split?: Node;
  /** For a cell, the index of each bit that it compares; for the facts, the node of each. */
  parts: number[];
}

export interface Induction {
  /** The invariant holds at first, it holds again after a step, and the goals follow from it. */
  base: Lemma[];
  step: Lemma[];
  goals: Goal[];
  /** The facts that `step` and `goals` may assume as well, and the bits of ghosts that they are over. */
  facts: Node[];
  ghostBits: Node[];
}

export function inductionOf({ system, first, step }: Transition, { definitions, facts }: Invariant): Induction {
  const { cells, goals, constraint } = system;
  const { graph } = system.miter;
  // A cell without a variable for its mask cannot take one, and an x in its definition would claim nothing.
  const defined = cells.map((cell) => {
    const signal = definitions.get(cell)?.signal ?? cell.state;
    return graph.op(cell.state.unknown) === Op.Input ? signal : { ...signal, unknown: cell.state.unknown };
  });
  const claimed = facts.map(substitute(graph, facts, holding(graph, cells, defined)));

  /** That a frame is the state which the definitions make of it, and that the facts hold there. */
  const lemmasOf = ({ computed, held, assume }: Frame, isStep: boolean): Lemma[] => {
    const image = substitute(graph, [...nodesOf(defined), ...claimed], holding(graph, cells, held));
    const ofCells = cells.flatMap((cell, i) => {
      const definition = definitions.get(cell);
      const [real, said] = [computed[i], signalIn(image, defined[i])];
      const pair = cell.side === 'spec' ? { spec: real, impl: said } : { spec: said, impl: real };
      return (definition ? claimedSpans(graph, cell, definition, isStep) : []).map(({ spans, split }): Lemma => {
        const part = (signal: Signal): Signal =>
          joined(
            graph,
            spans.map(({ low, width }) => sliceOf(graph, signal, low, width)),
          );
        const parts = spans.flatMap(({ low, width }) => Array.from({ length: width }, (_, bit) => low + bit));
        return {
          name: `register ${cell.name}`,
          cell,
          spec: part(pair.spec),
          impl: part(pair.impl),
          assume,
          split,
          parts,
        };
      });
    });
    const parts = claimed.map(image);
    return [
      ...ofCells,
      { ...never(graph, 'the facts about the state', graph.not(allOf(graph, parts)), assume), parts },
    ];
  };

  // Any state that the definitions give is one of these, whose variables are grouped into the words of spec.
  const regrouped = substitute(graph, nodesOf(defined), regrouping(graph, cells, defined));
  const before = holding(
    graph,
    cells,
    defined.map((signal) => signalIn(regrouped, signal)),
  );
  const afterStep = stepFrom(graph, step, before);
  const splits = [...definitions.values()].flatMap(({ stretches = [] }) => stretches.map(({ when }) => when));
  const ghosts = cells.filter(({ side, width }) => side === undefined && width === 1).map(({ state }) => state.value);
  const now = substitute(graph, [...goals.flatMap(rootsOfGoal), constraint, ...facts, ...splits, ...ghosts], before);
  return {
    base: lemmasOf(first, false),
    step: lemmasOf(afterStep, true).map((lemma) => ({
      ...lemma,
      split: lemma.split === undefined ? undefined : now(lemma.split),
    })),
    goals: goals
      .map((goal) => goalIn(now, goal))
      .map((goal) => ({ ...goal, assume: graph.and(goal.assume, now(constraint)) })),
    facts: facts.map(now),
    ghostBits: ghosts.map(now),
  };
}

function stepFrom(graph: Graph, { computed, held, assume }: Frame, state: ReadonlyMap<Node, Node>): Frame {
  const image: Image = substitute(graph, [...nodesOf(computed), ...nodesOf(held), assume], state);
  const inState = (signal: Signal): Signal => signalIn(image, signal);
  return { computed: computed.map(inState), held: held.map(inState), assume: image(assume) };
}

type Span = Pick<Stretch, 'low' | 'width'>;

/** The bits of a cell that need a claim, in groups that get one each. A free bit of spec is its own value or fallback. */
function claimedSpans(
  graph: Graph,
  cell: Cell,
  { signal, stretches }: Definition,
  isStep: boolean,
): { spans: Span[]; split?: Node }[] {
  if (stretches !== undefined && isStep) {
    const isCovered = stretches.every(
      ({ low }, i) => low === stretches.slice(0, i).reduce((sum, { width }) => sum + width, 0),
    );
    if (isCovered && stretches.at(-1)!.low + stretches.at(-1)!.width === cell.width)
      return stretches.map(({ when, ...span }) => ({ spans: [span], split: when }));
  }
  const isConcat = graph.op(signal.value) === Op.Concat;
  const [parts, offsets] = isConcat
    ? [graph.operands(signal.value), graph.offsets(signal.value)]
    : [[signal.value], [0]];
  const isFree = ({ low, width }: Span): boolean => {
    const [own, said] = [sliceOf(graph, cell.state, low, width), sliceOf(graph, signal, low, width)];
    return (
      said.value === own.value && (said.unknown === own.unknown || (cell.side === 'spec' && graph.isZero(said.unknown)))
    );
  };
  const spans = parts.map((part, i) => ({ low: offsets[i], width: graph.width(part) })).filter((span) => !isFree(span));
  return spans.length === 0 ? [] : [{ spans }];
}
