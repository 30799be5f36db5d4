// Data types (IEEE 1800 §6, §7). Every value is one flat vector, with the leftmost element or first member on top.
import type { Value } from '../values/logic.js';
import type { Span } from '../values/pieces.js';

interface Common {
  width: number;
  signed: boolean;
  /** False for what holds an unpacked array or structure, and for reals. */
  packed: boolean;
  twoState: boolean;
  /** Of an enumeration, in order. */
  labels?(): Value[];
}

export interface Range {
  left: number;
  right: number;
}

export interface ArrayType extends Common, Range {
  kind: 'array';
  element: Type;
}

export interface Field {
  name: string;
  type: Type;
  low: number;
}

export interface StructType extends Common {
  kind: 'struct';
  isUnion: boolean;
  fields: Field[];
  /** The index of each field, by its name. */
  indices: ReadonlyMap<string, number>;
}

/** A real is held as the 64 bits of its double. */
export type Type = ArrayType | StructType | (Common & { kind: 'bit' | 'real' });

export const LOGIC: Type = { kind: 'bit', width: 1, signed: false, packed: true, twoState: false };
export const BIT: Type = { ...LOGIC, twoState: true };
export const REAL: Type = { kind: 'real', width: 64, signed: true, packed: false, twoState: true };

export function lengthOf({ left, right }: Range): number {
  return Math.abs(left - right) + 1;
}

export function arrayOf(element: Type, range: Range, packed: boolean, signed = false): ArrayType {
  const { left, right } = range;
  return {
    kind: 'array',
    width: element.width * lengthOf(range),
    signed,
    packed,
    twoState: element.twoState,
    element,
    left,
    right,
  };
}

const vectors = new Map<number, Type>();

/** `logic [width-1:0]` */
export function vector(width: number, signed = false): Type {
  const key = signed ? -width : width;
  let type = vectors.get(key);
  if (type === undefined) vectors.set(key, (type = arrayOf(LOGIC, { left: width - 1, right: 0 }, true, signed)));
  return type;
}

export const INTEGER = vector(32, true);

/** How many elements lie to the right of an index. It is negative, or too large, for an index out of range. */
export function positionOf({ left, right }: Range, index: number): number {
  return left >= right ? index - right : right - index;
}

export function indexAt({ left, right }: Range, position: number): number {
  return left >= right ? right + position : right - position;
}

/** The unpacked dimensions and then the packed ones, as `foreach` and `$size` count them. */
export function dimensionsOf(type: Type): Range[] {
  if (type.kind === 'array')
    return [type, ...(type.element.kind === 'struct' && type.packed ? [] : dimensionsOf(type.element))];
  return type.kind === 'struct' && type.packed ? [{ left: type.width - 1, right: 0 }] : [];
}

/** The width of the innermost vectors. */
export function wordWidth(type: Type): number {
  if (type.kind === 'array' && !(type.packed && type.element.kind === 'bit')) return wordWidth(type.element);
  return type.kind === 'struct' ? 1 : type.width;
}

/** The type that is left when all unpacked dimensions are indexed. */
export function innermostElement(type: Type): Type {
  return type.kind === 'array' && !type.packed ? innermostElement(type.element) : type;
}

/** Whether unpacked values may be assigned or compared. */
export function haveSameShape(a: Type, b: Type): boolean {
  if (a.packed || b.packed) return a.packed === b.packed && a.width === b.width;
  if (a.kind === 'array' && b.kind === 'array')
    return lengthOf(a) === lengthOf(b) && haveSameShape(a.element, b.element);
  if (a.kind !== 'struct' || b.kind !== 'struct') return a.kind === b.kind;
  return (
    a.fields.length === b.fields.length && a.fields.every((field, i) => haveSameShape(field.type, b.fields[i].type))
  );
}

/** The selects that name some bits of a variable, such as `[3].tag[7:4]`. */
export function selectsOf(type: Type, { low, width }: Span): string {
  if (width === type.width) return '';
  if (type.kind === 'array') {
    const stride = type.element.width;
    const [first, last] = [Math.floor(low / stride), Math.floor((low + width - 1) / stride)];
    if (first === last)
      return `[${indexAt(type, first)}]${selectsOf(type.element, { low: low - first * stride, width })}`;
    return `[${indexAt(type, last)}:${indexAt(type, first)}]`;
  }
  const field =
    type.kind === 'struct'
      ? type.fields.find((each) => each.low <= low && low + width <= each.low + each.type.width)
      : undefined;
  return field
    ? `.${field.name}${selectsOf(field.type, { low: low - field.low, width })}`
    : `[${low + width - 1}:${low}]`;
}

/** Only vectors of four-state bits, and arrays of them, carry a z on. */
export function canFloat(type: Type): boolean {
  return type.kind === 'array' ? canFloat(type.element) : type.kind === 'bit' && !type.twoState;
}

export function hasTwoStateMember(type: Type): boolean {
  if (type.kind === 'array') return hasTwoStateMember(type.element);
  return type.kind === 'struct' && type.fields.some((field) => field.type.twoState || hasTwoStateMember(field.type));
}
