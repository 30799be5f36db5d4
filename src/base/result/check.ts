// What the library returns and `--json` prints. All of it is plain data, and values are `0x` strings.
import type { Diagnostic } from '../diagnostic.js';
import type { ClaimResult } from './identity.js';
import type { Sides } from './spec-impl.js';
import type { Stage, Step, Unknown } from './steps.js';

export type Verdict = 'equivalent' | 'different' | 'unknown' | 'error';

/** Values by the name of a port, a register or a variable. */
export type Values = Record<string, string>;

/** A port as it was compared, under the name that `spec` gives it. */
export interface PortSummary {
  name: string;
  width: number;
  signed: boolean;
}

export interface OutputResult {
  name: string;
  verdict: Exclude<Verdict, 'error'>;
  /** The stage that decided it. */
  method?: Stage;
  steps: Step[];
}

/** What is wrong in the last cycle: a result, an x, or a start or a done that comes or stays away. */
export type HandshakeFault = 'result' | 'undefined' | 'start' | 'done' | 'no start' | 'no done';

export interface Counterexample {
  /** With a trace, the inputs of the cycle for which `spec`'s values are shown. */
  inputs: Values;
  /** The outputs of each side. An `x` bit reads as 0. */
  spec: Values;
  impl: Values;
  /** A mask of the `x` bits of each value. Present if there are any. */
  undefined?: Sides<Values>;
  /** Registers at the start. A name has the prefix `spec.` or `impl.` unless both sides hold that value under it. */
  state?: Values;
  /** The inputs of each cycle, without the clock. */
  trace?: Values[];
  /** In a clocked check. It is always `outputs`: a difference in registers counts once an output shows it. */
  compared?: 'outputs' | 'registers';
  /** With `--start`, what happens in each cycle: `reset`, `start`, `done` or nothing. */
  events?: string[][];
  /** With `--start`, the outputs of `impl` in each cycle. One that has an `x` bit is left out. */
  responses?: Values[];
  /** With `--start`, what is wrong in the last cycle. Unless it is `result`, the values of the outputs need not differ. */
  fault?: HandshakeFault;
  /** `impl − spec` of the first output that differs, where that is a short polynomial. */
  difference?: string;
  /** Sentences that a reader needs, such as that the state may be unreachable. */
  notes?: string[];
}

/** A source line where the fault may be. */
export interface Hint extends Diagnostic {
  side: 'spec' | 'impl';
}

/** Bad input, or with the code `internal-error` a fault in polyeq. */
export interface ErrorResult {
  verdict: 'error';
  error: Diagnostic;
  warnings: Diagnostic[];
  seconds: number;
}

export interface Comparison {
  verdict: Exclude<Verdict, 'error'>;
  outputs: OutputResult[];
  counterexample?: Counterexample;
  /** The likeliest first. */
  hints?: Hint[];
  unknown?: Unknown;
  /** The names of the top modules. */
  tops?: Sides<string>;
  ports?: { inputs: PortSummary[]; outputs: PortSummary[] };
  /** Sentences that say exactly what "equivalent" covers: assumptions, don't-cares, cycles. */
  proved?: string[];
  /** `spec` is `x` for some inputs, and those bits were not compared. */
  dontCares?: boolean;
  /** A latency that fits, where the given one does not. */
  suggestedLatency?: number;
  warnings: Diagnostic[];
  seconds: number;
}

export type CheckResult = Comparison | ErrorResult;

export interface Proof {
  verdict: Exclude<Verdict, 'error'>;
  claims: ClaimResult[];
  /** That of the first false claim. */
  counterexample?: ClaimResult['counterexample'];
  unknown?: Unknown;
  warnings: Diagnostic[];
  seconds: number;
}

export type ProveResult = Proof | ErrorResult;

export interface Evaluation {
  /** An `x` bit reads as 0. */
  outputs: Values;
  /** A mask of the `x` bits of each output. Present if there are any. */
  undefined?: Values;
  ports: { inputs: PortSummary[]; outputs: PortSummary[] };
  warnings: Diagnostic[];
  seconds: number;
}
