// What procedural code has written, and what it sees beyond that.
import type { Place } from '../code/code.js';
import type { Variable } from '../code/variable.js';
import type { At } from '../source-error.js';
import type { Value } from '../values/logic.js';
import type { Pieces, Span } from '../values/pieces.js';
import type { Store } from './store.js';

/** What the code sees of variables that are not local. */
export interface World {
  /** Reads bits that the code has not written on this path. */
  read(variable: Variable, span: Span, at: At): Value;
  /** What bits hold in the end if only some paths write them. */
  held(variable: Variable, span: Span): Value;
  /** At elaboration, every call starts with fresh variables (§13.4.3). */
  isConstant: boolean;
}

/** A place with the values of its indices. */
export interface Reference {
  place: Place<Variable>;
  indices: Value[];
}

export interface State {
  values: Store;
  /** For targets of non-blocking assignments: what they will hold when the process has ended. */
  scheduled: Store;
}

export function currentOf({ values }: State, variable: Variable): Pieces {
  return values.get(variable);
}

/** What a variable holds if the process ends in this state. */
export function lastOf({ values, scheduled }: State, variable: Variable): Pieces {
  return scheduled.get(variable) ?? values.get(variable);
}
