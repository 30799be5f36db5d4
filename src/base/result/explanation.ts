// What the explanations hand to the reports. All of it is plain data.
import type { Diagnostic, Location } from '../diagnostic.js';
import type { Comparison } from './check.js';
import type { Side, Sides } from './spec-impl.js';

export interface PolynomialText {
  text: string;
  /** What the abbreviations in `text` stand for. */
  definitions: string[];
}

/** An input, or a part of one that a design slices off. */
export interface LabelledInput {
  name: string;
  label: 'P' | 'N';
  width: number;
  /** The bits that are left after the cut. */
  kept: number;
  /** What makes it N. */
  reason?: Diagnostic;
}

export interface Labels {
  sf: number;
  lambda: number;
  inputs: LabelledInput[];
}

export interface OutputExplanation {
  name: string;
  width: number;
  /** One for each design that has this output. `polynomial` is absent where it is too large to find. */
  forms: { side: Side; polynomial?: PolynomialText; operators: number }[];
  /** Absent for a netlist. */
  labels?: Labels;
}

/** The result of `explain`. With one design, its side is `spec`. */
export interface Explanation {
  /** That of `comparison`. */
  verdict?: Comparison['verdict'];
  designs: { side: Side; top: string; file: string }[];
  outputs: OutputExplanation[];
  /** The check of two designs. */
  comparison?: Comparison;
  /** The paths that `--emit` wrote. */
  files?: string[];
  warnings: Diagnostic[];
  seconds: number;
}

/** A box of a data-flow graph: a port, a register, an operator, or all that one source line or one design computes. */
export interface Box {
  kind: 'input' | 'output' | 'register' | 'operator' | 'block';
  label: string;
  /** The signal that an operator drives, or what a block holds. */
  caption?: string;
  location?: Location;
}

export interface Wire {
  /** Indices of boxes. */
  from: number;
  to: number;
  /** Absent where labels were not worked out. */
  label?: 'P' | 'N';
  /** Which operand it is, where the order matters. */
  role?: string;
  width?: number;
  /** On the counterexample, as a `0x` string. */
  value?: string;
}

export interface Listing {
  file: string;
  lines: { number: number; text: string }[];
}

export interface Drawing {
  top: string;
  boxes: Box[];
  wires: Wire[];
  /** The source around the boxes and the hints. */
  listings: Listing[];
}

/** A signal in each cycle, as binary digits and `x`. */
export interface Wave {
  name: string;
  /** An event says whether an operation starts, or ends. */
  kind: 'input' | 'event' | 'output' | 'register';
  /** Of an output or a register. */
  side?: Side;
  values: string[];
}

export interface Waveform {
  clock?: string;
  cycles: number;
  /** The cycle in which each side's outputs are compared. */
  read: Sides<number>;
  waves: Wave[];
}

/** What a check can make beside its result. */
export interface Artifacts {
  testbench?: string;
  waveform?: Waveform;
  drawings?: Sides<Drawing>;
  outputs?: OutputExplanation[];
}
