import type { Side, Sides } from '../../../base/result/spec-impl.js';
import type { Hazard } from '../../../graph/design.js';
import type { Circuit } from '../registers/circuit.js';
import type { Hints } from '../start/hints.js';
import type { Resets } from '../start/reset.js';

/** What is claimed of two clocked designs. */
export interface Question {
  circuit: Circuit;
  resets: Resets;
  hints: Hints;
  latency: number;
  /** The reset is the user's, and only runs that begin with it count. */
  isResetGiven: boolean;
  resetCycles: number;
  /** Resets come in the middle of a run even if the first takes several cycles. */
  needsLaterResets?: boolean;
  afterFill: boolean;
  /** For some outputs, by name: how many of its first cycles each side may take to fill its retimed stages. */
  exempt: ReadonlyMap<string, Sides<number>>;
  /** Faults that some state would show. No run may come to one. */
  hazards: readonly { side: Side; hazard: Hazard }[];
  /** For a warning: what stages show in a reset that is ruled out, and what they keep through it, is compared too. */
  isStrictInResets?: boolean;
  /** For a proof that needs none of the assumptions. */
  ignoresAssumptions?: boolean;
}

export type Start = 'power-up' | 'reset';

/** Without an initial value, power-up is only a start where there is no reset. */
export function startsOf({ circuit, resets, isResetGiven }: Question): Start[] {
  if (resets.main === undefined) return ['power-up'];
  const registers = [...circuit.machines.spec.registers, ...circuit.machines.impl.registers];
  return !isResetGiven && registers.some(({ initial }) => initial !== undefined) ? ['power-up', 'reset'] : ['reset'];
}
