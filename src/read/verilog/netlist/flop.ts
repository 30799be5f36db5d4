import type { Signal } from '../../../graph/design.js';
import type { Region } from '../code/variable.js';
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
