import type { Diagnostic, Location } from '../base/diagnostic.js';
import type { Graph, Node } from './graph.js';

/** A value that may hold `x`. A bit of `value` means nothing where that bit of `unknown` is 1. */
export interface Signal {
  value: Node;
  unknown: Node;
}

export interface Port {
  name: string;
  width: number;
  signed: boolean;
  location: Location;
}

export interface InputPort extends Port {
  /** An input of the graph. */
  node: Node;
}

export interface OutputPort extends Port, Signal {}

/** A variable, or an element or part of one, that a clocked process writes. */
export interface Register extends Port {
  /** Two inputs of the graph: what the register holds in this cycle, and which of those bits are `x`. */
  state: Signal;
  /**
   * What it holds after the next clock edge. An asynchronous reset is part of this, and also of what the
   * design's logic reads from the register while the reset is active.
   */
  next: Signal;
  /** `signal` is one bit. */
  clock: { signal: Node; edge: 'posedge' | 'negedge' };
  /** `active` is one bit. */
  asyncReset?: { active: Node; value: Signal };
  /** Constants; absent if no bit has an initial value. */
  initial?: Signal;
  /** It is the state of a primitive, which a testbench cannot set. */
  isSealed?: boolean;
}

/** Bits that a process without a clock keeps. */
export interface Latch extends InputPort {
  /** What it shows once it has settled, where `node` is what it held. */
  next: Signal;
  initial?: Signal;
}

/** An instance of a module that is known only by its ports. */
export interface BlackBox {
  name: string;
  location: Location;
  module: string;
  parameters: Record<string, string>;
  /** Only of a module that has a body. */
  parameterTypes: Record<string, string>;
  /** What goes into it, but for the ports that are not connected. */
  inputs: OutputPort[];
  outputs: InputPort[];
}

/** Parts whose outputs are inputs of the graph. Each has a hazard that always holds, until the other side has it too. */
export interface Parts {
  latches: Latch[];
  blackBoxes: BlackBox[];
}

/** A fault that exists only if some input makes a one-bit condition true, such as a `case` with no item for it. */
export interface Hazard {
  condition: Node;
  /** The outputs that the fault can reach. */
  outputs: string[];
  diagnostic: Diagnostic;
  /** The fault is that these variables keep their values, which `withLatches` allows. */
  kept?: string[];
  /** The fault is that the design has this part. */
  part?: Latch | BlackBox;
}

/** A net or variable under its hierarchical name, for explanations. */
export interface NamedSignal {
  name: string;
  node: Node;
  signed: boolean;
  /** The assignment that drives it. */
  location: Location;
  declaration: Location;
}

/** What every front end makes: one flattened top module in a graph of its own. */
export interface Design {
  top: string;
  location: Location;
  graph: Graph;
  /** Ports stand in the order of their declaration. */
  inputs: InputPort[];
  outputs: OutputPort[];
  /** The ports are single bits that the file does not name, as in AIGER without symbols. */
  barePorts: boolean;
  /** Those that can reach an output. */
  registers: Register[];
  parts?: Parts;
  /** The design read anew, with latches in place of the faults of these variables. */
  withLatches?(kept: readonly string[]): Design;
  /** The format does not say which input is the clock, so this one is a guess, or was added. */
  guessedClock?: { port: InputPort; isAdded: boolean };
  hazards: Hazard[];
  warnings: Diagnostic[];
  /** The text of every file that was read, includes and tables too, by the name that locations use. */
  sources: ReadonlyMap<string, string>;
  /** The top's parameters that can be set from outside. */
  parameters: string[];
  /** Computed on demand, so that a plain check does not pay for it. */
  signals(): NamedSignal[];
  /** The source of the expression that first made a node. */
  origin(node: Node): Location | undefined;
}

/** The register of each input that stands for its state. */
export function registersByState(registers: Iterable<Register>): Map<Node, Register> {
  const byState = new Map<Node, Register>();
  for (const register of registers) byState.set(register.state.value, register).set(register.state.unknown, register);
  return byState;
}
