import type { Side } from '../../../base/result/spec-impl.js';
import type { Register, Signal } from '../../../graph/design.js';
import type { Obligation } from '../../miter/obligation.js';
import type { Circuit } from '../registers/circuit.js';

/** What a register starts with where nothing else says. */
export type Blank = (side: Side, register: Register) => Signal;

/**
 * Obligations that compare only the bits which do not depend on how blank registers started, so that a failure is one of
 * a full pipeline. `build` is called twice: the second time blank registers hold `x`, which marks all that they reach.
 */
export function whereFilled(circuit: Circuit, build: (blank: Blank) => Obligation[]): Obligation[] {
  const { graph } = circuit.miter;
  const anyBits: Blank = (side, register) => ({
    value: circuit.anyValue(side, register).value,
    unknown: graph.zero(register.width),
  });
  const plain = build(anyBits);
  const marked = build((side, register) => ({ ...anyBits(side, register), unknown: graph.ones(register.width) }));
  return plain.map((obligation, i) => {
    const unfilled = graph.or(
      marked[i].spec.unknown,
      graph.and(marked[i].impl.unknown, graph.not(obligation.impl.unknown)),
    );
    return {
      ...obligation,
      spec: { value: obligation.spec.value, unknown: graph.or(obligation.spec.unknown, unfilled) },
    };
  });
}
