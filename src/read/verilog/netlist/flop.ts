// What the netlist knows of the things that hold state, before it is known which of them reach an output.
import type { Location } from '../../../base/diagnostic.js';
import type { BlackBox, Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import type { Region, Variable } from '../code/variable.js';
import type { At } from '../source-error.js';
import type { Value } from '../values/logic.js';

/** A register, as a clocked process makes it. */
export interface Flop extends Region {
  /** The process. */
  at: At;
  state: Signal;
  clock: { signal: Value; edge: 'posedge' | 'negedge' };
  reset?: { active: Value; value: Value };
  /** Runs the process, at the first call for any of its registers. */
  next(): { value: Value; isBlocking: boolean };
}

/** Bits that a process without a clock does not assign on every path. */
export interface LatchCell extends Region {
  at: At;
  /** An input of the graph: what the rest of the design reads. */
  output: Node;
  next: Value;
}

/** An instance of a module that is known only by its ports. */
export interface Box extends Pick<BlackBox, 'name' | 'module' | 'parameters' | 'parameterTypes' | 'outputs'> {
  at: At;
  inputs: Variable[];
}

/** The output of a gate or a library cell, which an extra input can invert. */
export interface CellOutput {
  /** Absent for a gate without a name. */
  instance?: string;
  module: string;
  port?: string;
  location: Location;
  /** The extra input, and the output behind it. */
  flip: Node;
  output: Node;
}
