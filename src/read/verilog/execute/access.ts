// Reads and writes through selects (IEEE 1800 §7.4.6, §11.5). A variable index becomes a tree of multiplexers.
import { pow2 } from '../../../base/math/bits.js';
import { isVariable, type Place, type Step } from '../code/code.js';
import { indexAt, lengthOf, positionOf } from '../code/types.js';
import type { Variable } from '../code/variable.js';
import type { SourceDiagnostic } from '../source-error.js';
import type { Sized, Value } from '../values/logic.js';
import { equal } from '../values/operators.js';
import { overlap, type Span } from '../values/pieces.js';
import type { Machine } from './machine.js';

const STEPS_TO_READ = 4;

/** `whole` is the value of a base that is no variable, and `indices` are those of the steps. */
export function readPlace(machine: Machine, place: Place, whole: Value, indices: Value[]): Value {
  const { base, steps, type, at } = place;
  const { logic } = machine;

  const fixed = fixedSpan(place, indices);
  if (fixed !== undefined && isVariable(base)) {
    machine.context.spend(STEPS_TO_READ, at);
    return machine.read(base, fixed, at);
  }

  /** `span` is what is read, before the steps from `depth` on move it. */
  function read(depth: number, span: Span): Value {
    machine.context.spend(STEPS_TO_READ, at);
    if (depth === steps.length)
      return isVariable(base) ? machine.read(base, span, at) : logic.slice(whole, span.low, span.width);
    const [step, index] = [steps[depth], indices[depth]];
    const readAt = (chosen: number, missing: (width: number) => Value): Value => {
      const { inside, skipped } = locate(step, chosen, span);
      if (inside === undefined) return missing(span.width);
      if (inside.width === span.width) return read(depth + 1, inside);
      const gap = (width: number): Sized[] => (width > 0 ? [{ value: missing(width), width }] : []);
      return logic.concat([
        ...gap(skipped),
        { value: read(depth + 1, inside), width: inside.width },
        ...gap(span.width - inside.width - skipped),
      ]);
    };
    if (typeof index === 'bigint') {
      const chosen = toNumber(step, index);
      return readAt(chosen, (width) => logic.fault(outOfRange(place, step, chosen), width));
    }
    const leaf = (chosen: number): Value => readAt(chosen, (width) => logic.unknown(width));
    const choice = (bit: Value, one: Value, zero: Value): Value => logic.mux(bit, one, zero, span.width);
    return logic.spoiled(overIndex(machine, step, index, leaf, logic.unknown(span.width), choice), span.width, index);
  }
  const value = read(0, { low: place.offset, width: type.width });
  if (typeof value !== 'bigint') machine.context.noteOrigin(at);
  return value;
}

export function writePlace(
  machine: Machine,
  place: Place<Variable>,
  indices: Value[],
  whole: Value,
  nonblocking: boolean,
): void {
  const fixed = fixedSpan(place, indices);
  if (fixed !== undefined)
    return machine.write(place.base, { low: fixed.low, width: fixed.width, value: whole }, 1n, nonblocking, place.at);
  const { logic } = machine;
  function write(depth: number, span: Span, value: Value, guard: Value): void {
    if (depth === indices.length)
      return machine.write(place.base, { low: span.low, width: span.width, value }, guard, nonblocking, place.at);
    const [step, index] = [place.steps[depth], indices[depth]];
    const writeAt = (chosen: number, when: Value): void => {
      const { inside, skipped } = locate(step, chosen, span);
      if (inside?.width === span.width) return write(depth + 1, inside, value, when);
      if (typeof index === 'bigint') machine.context.warn(ignoredWrite(place, step, chosen));
      if (inside !== undefined) write(depth + 1, inside, logic.slice(value, skipped, inside.width), when);
    };
    if (typeof index === 'bigint') return writeAt(toNumber(step, index), guard);
    const { width } = step.index;
    const leaf = (chosen: number): void =>
      writeAt(chosen, logic.and(guard, equal(logic, index, BigInt.asUintN(width, BigInt(chosen)), width), 1));
    overIndex(machine, step, index, leaf, undefined, () => undefined);
  }
  write(0, { low: place.offset, width: place.type.width }, whole, 1n);
}

/** The bits of a place whose indices are all constants in range, as in an unrolled loop. */
function fixedSpan({ steps, offset, type }: Place, indices: readonly Value[]): Span | undefined {
  let span: Span = { low: offset, width: type.width };
  for (let i = 0; i < steps.length; i++) {
    const index = indices[i];
    const inside = typeof index === 'bigint' ? locate(steps[i], toNumber(steps[i], index), span).inside : undefined;
    if (inside?.width !== span.width) return undefined;
    span = inside;
  }
  return span;
}

/** Moves a span by a step. Of a part-select that is partly out of range, `skipped` bits are missing at the low end. */
export function locate(
  { array, count, bias }: Step,
  index: number,
  span: Span,
): { inside: Span | undefined; skipped: number } {
  const stride = array.element.width;
  const position = positionOf(array, index) + bias;
  if (position >= 0 && position + count <= lengthOf(array))
    return { inside: { low: span.low + position * stride, width: span.width }, skipped: 0 };
  const elements = overlap({ low: position, width: count }, { low: 0, width: lengthOf(array) });
  if (elements === undefined) return { inside: undefined, skipped: 0 };
  return {
    inside: { low: span.low + elements.low * stride, width: elements.width * stride },
    skipped: (elements.low - position) * stride,
  };
}

/** Folds over the values that an index can take, one bit at a time from the top. `outside` stands for all out of range. */
function overIndex<T>(
  machine: Machine,
  step: Step,
  index: Value,
  leaf: (index: number) => T,
  outside: T,
  choice: (bit: Value, one: T, zero: T) => T,
): T {
  const { logic, context } = machine;
  const { width } = step.index;
  const node = logic.node(index, width);
  const ends = [1 - step.count, lengthOf(step.array) - 1].map((position) => indexAt(step.array, position - step.bias));
  const [first, last] = [Math.min(...ends), Math.max(...ends)];
  // An index with x may stand for any value, whatever its other rail says.
  const isExact = typeof index !== 'object';
  const { least, most } = context.bounds.of(node, step.signed);

  /** Covers `base` to `base + 2^bits − 1`. An empty result means that the index is never there. */
  function fold(base: bigint, bits: number): T[] {
    const top = base + pow2(bits) - 1n;
    if (isExact && (top < least || base > most)) return [];
    if (top < first || base > last) return [outside];
    if (bits === 0) {
      context.spend(16, step.at);
      return [leaf(Number(base))];
    }
    const isSign = step.signed && bits === width;
    const half = pow2(bits - 1);
    const bit = logic.slice(index, bits - 1, 1);
    const zero = bit === 1n ? [] : fold(isSign ? 0n : base, bits - 1);
    const one = bit === 0n ? [] : fold(isSign ? -half : base + half, bits - 1);
    if (zero.length === 0 || one.length === 0) return zero.length === 0 ? one : zero;
    return [choice(bit, one[0], zero[0])];
  }
  return fold(step.signed ? -pow2(width - 1) : 0n, width)[0] ?? outside;
}

export function toNumber({ signed, index }: Step, value: bigint): number {
  return Number(signed ? BigInt.asIntN(index.width, value) : value);
}

function outOfRange({ base }: Place, { array, count, at }: Step, index: number): SourceDiagnostic {
  const what = count === 1 ? `index ${index} is` : `${count} elements from index ${index} reach`;
  const owner = isVariable(base) ? ` of '${base.name}'` : '';
  return {
    code: 'select-out-of-range',
    message: `${what} outside the range [${array.left}:${array.right}]${owner}`,
    at,
  };
}

function ignoredWrite(place: Place, step: Step, index: number): SourceDiagnostic {
  const { code, message, at } = outOfRange(place, step, index);
  return { code, message: `${message}; nothing is written there`, at };
}
