import type { Sides } from '../../base/result/spec-impl.js';
import type { BlackBox, InputPort, Latch, OutputPort, Register } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import type { SharedPort } from '../ports/ports.js';

export type Part = BlackBox | Latch | Register;

/** What it takes to cut some parts out of both designs. */
export interface Sharing {
  /** What comes out of the parts, and what goes in. */
  inputs: SharedPort<InputPort>[];
  outputs: SharedPort<OutputPort>[];
  /** Inputs of each design's graph that give way to others. */
  replaced: Sides<Map<Node, Node>>;
  gone: Set<Part>;
  /** For the statement of a proof, and for a counterexample. */
  sentences: string[];
  notes: string[];
}

const MOST_NAMES = 12;

export function listed(names: readonly string[]): string {
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  return names.slice(0, MOST_NAMES).join(', ') + more;
}
