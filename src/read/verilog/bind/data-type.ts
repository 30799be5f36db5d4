// From a written type to a type.
import { arrayOf, BIT, LOGIC, REAL, type Field, type Range, type Type } from '../code/types.js';
import { checkLimit, fail, unsupported } from '../source-error.js';
import type { BuiltinType, DataType, Dimension, Expression, StructType } from '../syntax/ast.js';
import { constantInteger } from './constant.js';
import { labelValues } from './enum-labels.js';
import { resolveName } from './expression/name.js';
import type { Scope } from './scope.js';
import { bindOperand, siteIn } from './site.js';

const INTEGER_WIDTHS: Record<string, number | undefined> = {
  byte: 8,
  shortint: 16,
  int: 32,
  integer: 32,
  longint: 64,
  time: 64,
};
const INT = arrayOf(BIT, { left: 31, right: 0 }, true, true);

export function resolveType(scope: Scope, written: DataType): Type {
  const element = baseType(scope, written);
  const type = written.dimensions.reduceRight((inner, dimension) => packedArray(scope, inner, dimension), element);
  // The sign belongs to the whole vector, and not to its elements (§7.4.1).
  return written.kind === 'builtin' && written.signing !== undefined
    ? { ...type, signed: written.signing === 'signed' }
    : type;
}

/** Adds the dimensions that follow a declared name. `[4]` means `[0:3]`. */
export function withUnpacked(scope: Scope, element: Type, dimensions: readonly Dimension[]): Type {
  return dimensions.reduceRight((inner, dimension) => {
    const type = arrayOf(inner, unpackedRange(scope, dimension), false);
    checkLimit('arrayBits', type.width, dimension.at);
    return type;
  }, element);
}

export function unpackedRange(scope: Scope, { at, left, right }: Dimension): Range {
  if (left === undefined || left.kind === 'unbounded' || left.kind === 'type')
    unsupported('an array without a fixed size', at);
  const first = constantInteger(scope, left);
  if (right !== undefined) return { left: first, right: constantInteger(scope, right) };
  return first >= 1
    ? { left: 0, right: first - 1 }
    : fail('bad-range', `an array cannot have ${first} elements`, left.at);
}

/** The type that an expression names, if it names one. The grammar cannot tell `word_t [3:0]` from a select. */
export function typeOfExpression(scope: Scope, expression: Expression): Type | undefined {
  if (expression.kind === 'type') return resolveType(scope, expression.type);
  const dimensions: Dimension[] = [];
  let name: Expression = expression;
  for (; name.kind === 'part' && name.mode === ':'; name = name.base) dimensions.push(name);
  const meaning = resolveName(scope, name);
  return meaning?.kind === 'type'
    ? dimensions.reduce((inner, dimension) => packedArray(scope, inner, dimension), meaning.type)
    : undefined;
}

function packedArray(scope: Scope, element: Type, { at, left, right }: Dimension): Type {
  if (left === undefined || right === undefined)
    fail('bad-range', 'a packed dimension needs both bounds, as in [7:0]', at);
  if (!element.packed) fail('type-mismatch', 'a packed array cannot hold unpacked or real elements', at);
  const type = arrayOf(element, { left: bound(scope, left), right: bound(scope, right) }, true);
  checkLimit('width', type.width, at);
  return type;
}

/** Tools hold a bound in a signed 32-bit integer, so an unsigned `W - 1` with W = 0 is −1. */
function bound(scope: Scope, expression: Expression): number {
  const value = constantInteger(scope, expression);
  return value === 2 ** 32 - 1 ? -1 : value;
}

function baseType(scope: Scope, written: DataType): Type {
  switch (written.kind) {
    case 'builtin':
      return builtinType(written);
    case 'enum':
      return {
        ...(written.base === undefined ? INT : resolveType(scope, written.base)),
        labels: () => labelValues(scope, written),
      };
    case 'struct':
      return structType(scope, written);
    case 'reference':
      return typeOfExpression(scope, written.name) ?? bindOperand(siteIn(scope), written.name).type;
    case 'named':
      return typeOfExpression(scope, written.name) ?? fail('not-a-type', 'this name is not a type', written.at);
  }
}

function builtinType({ keyword = 'logic', at }: BuiltinType): Type {
  if (keyword === 'logic' || keyword === 'reg') return LOGIC;
  if (keyword === 'bit') return BIT;
  if (keyword === 'real' || keyword === 'realtime') return REAL;
  const width = INTEGER_WIDTHS[keyword] ?? unsupported(`a variable of the type '${keyword}'`, at);
  return arrayOf(
    keyword === 'integer' || keyword === 'time' ? LOGIC : BIT,
    { left: width - 1, right: 0 },
    true,
    keyword !== 'time',
  );
}

function structType(scope: Scope, { at, union, packed, signing, members }: StructType): Type {
  if (union && !packed) unsupported('an unpacked union', at);
  const fields: Field[] = [];
  const indices = new Map<string, number>();
  for (const member of members) {
    for (const { name, dimensions, value } of member.declarators) {
      const type = withUnpacked(scope, resolveType(scope, member.type), dimensions);
      if (value !== undefined) unsupported('a default value for a member', value.at);
      if (packed && !type.packed)
        fail('type-mismatch', `'${name.name}' is unpacked, and its structure is packed`, name.at);
      if (union && type.width !== (fields[0]?.type ?? type).width)
        fail('type-mismatch', 'the members of a packed union must be equally wide', name.at);
      if (indices.has(name.name)) fail('duplicate-declaration', `there is already a member '${name.name}'`, name.at);
      indices.set(name.name, fields.push({ name: name.name, type, low: 0 }) - 1);
    }
  }
  let width = 0;
  for (const field of fields.toReversed()) {
    field.low = union ? 0 : width;
    width = field.low + field.type.width;
  }
  checkLimit(packed ? 'width' : 'arrayBits', width, at);
  const twoState = fields.every((field) => field.type.twoState);
  return { kind: 'struct', isUnion: union, width, signed: signing === 'signed', packed, twoState, fields, indices };
}
