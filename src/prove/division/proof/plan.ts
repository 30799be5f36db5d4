// What the guesses hand to the proof. Each row must be made by `Recurrence` from the row before it. Nothing else is
// trusted: a wrong link, bound or digit only fails to be proved.
import type { Graph, Node } from '../../../graph/graph.js';
import { TRUE, type Gate, type Literal } from '../../netlist/netlist.js';
import type { Circuit } from '../circuit.js';
import type { Recurrence, Row, State } from './recurrence.js';

/** A gate of the design that seems to equal a bit of the textbook recurrence, or a constant. */
export interface Link {
  gate: Gate;
  target: Literal;
  /** A later row reads the gate, or an output does. */
  isNeeded: boolean;
}

/** A one-bit node that seems to be always true. */
export interface Guess {
  holds: Node;
  /** Later rows are not expected to hold without it. */
  isNeeded: boolean;
}

/** The two literals that are equal if it is right. */
export function sidesOf(circuit: Circuit, guess: Guess | Link): [Literal, Literal] {
  return 'holds' in guess ? [circuit.literalOf(guess.holds), TRUE] : [2 * guess.gate, guess.target];
}

export interface Step {
  row: Row;
  /** The words that the design's gates are compared with, beside the row's inner ones. */
  words: Node[];
  bounds: Guess[];
  table?: Table;
}

/** For a row whose digit the design chooses. */
export interface Table {
  selects: readonly Gate[];
  /** The number of the case that the design's selects are in. */
  choice: Node;
  /** For a root, the words of on-the-fly conversion, which the next row reads. */
  converted: Node[];
  /** The design's signals add up to W. */
  sumHolds: Node;
  /** Those signals, each with its column in the whole of W. */
  summands: Map<Gate, number>;
}

export interface Plan {
  recurrence: Recurrence;
  /** The first is the start, and the last restores the remainder. */
  steps: Step[];
  /** For each step. */
  links: Link[][];
  /** For each gate of the design, the last step that it depends on. */
  stages: Int32Array;
  /** Marks the gates that depend on nothing but digits. */
  isOfDigits: Uint8Array;
  /** The textbook's own gates, some of which the design may have too. */
  isShared: ReadonlySet<Gate>;
}

/** The words that a design may take from the end of a recurrence. `last` is the state before the remainder is restored. */
export function resultWords(recurrence: Recurrence, last: State, remainder: Node): Node[] {
  const { graph } = recurrence;
  const isExact = graph.eq(remainder, graph.zero(graph.width(remainder)));
  const isZero = graph.eq(last.remainder, graph.zero(graph.width(remainder)));
  return [
    last.result,
    remainder,
    isExact,
    last.remainder,
    isZero,
    ...convertedWords(graph, recurrence.estimateOf(last)),
  ];
}

/** Q and Q − 1, which on-the-fly conversion keeps. */
export function convertedWords(graph: Graph, estimate: Node): Node[] {
  return [estimate, graph.sub(estimate, graph.constant(1n, graph.width(estimate)))];
}
