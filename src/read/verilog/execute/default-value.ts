// What a variable holds before it is written (IEEE 1800 §6.8, §7.2.2): 0 in two-state parts, and x in the others.
import { hasTwoStateMember, innermostElement, type Field, type Type } from '../code/types.js';
import type { Logic, Rails, Value } from '../values/logic.js';
import { overlap, type Span } from '../values/pieces.js';

/**
 * A packed type is four-state as a whole, but each member of an unpacked structure has its own default.
 * `unknown` gives the bits of the parts that are not two-state.
 */
export function defaultValue(
  logic: Logic,
  type: Type,
  span: Span,
  unknown = ({ width }: Span): Rails => logic.unknown(width),
  start = 0,
): Value {
  if (type.twoState) return 0n;
  if (innermostElement(type).packed) {
    const value = unknown({ low: start + span.low, width: span.width });
    return hasTwoStateMember(type) ? { ...value, unset: logic.graph.ones(span.width) } : value;
  }
  return logic.concat(
    partsOf(type, span).flatMap((part) => {
      const shared = overlap({ low: 0, width: part.type.width }, { low: span.low - part.low, width: span.width });
      return shared
        ? [{ value: defaultValue(logic, part.type, shared, unknown, start + part.low), width: shared.width }]
        : [];
    }),
  );
}

/** The members of a structure, or the elements that a span meets, lowest first. */
function partsOf(type: Type, { low, width }: Span): Omit<Field, 'name'>[] {
  if (type.kind === 'struct') return type.fields.toReversed();
  const element = innermostElement(type);
  const first = Math.floor(low / element.width);
  const length = Math.ceil((low + width) / element.width) - first;
  return Array.from({ length }, (_, i) => ({ type: element, low: (first + i) * element.width }));
}
