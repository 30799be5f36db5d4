// Assignment patterns and unpacked array concatenations (IEEE 1800 §10.9, §10.10).
import type { Expr } from '../../code/code.js';
import { haveSameShape, lengthOf, positionOf, type ArrayType, type Type } from '../../code/types.js';
import { fail, unsupported, type At } from '../../source-error.js';
import type { Concatenation, Expression, Pattern } from '../../syntax/ast.js';
import { constantInteger } from '../constant.js';
import { typeOfExpression } from '../data-type.js';
import type { Site } from '../scope.js';
import { bindOperand, siteIn } from '../site.js';
import { concatenation, replication } from './build.js';
import { noSuchMember } from './place.js';
import { selfDetermined, type Operand } from './sizing.js';

/** Gives one value of a pattern, which may be a pattern again, the type of its slot. */
type Convert = (site: Site, value: Expression, type: Type) => Expr;

export function bindPattern(site: Site, pattern: Pattern, type: Type, convert: Convert): Expr {
  const { at, items } = pattern;
  if (items.length === 1 && items[0].key === 'default') return filledWith(site, items[0].value, type, convert);
  site.scope.context.allocate(type.kind === 'array' ? lengthOf(type) : 0, at);
  const slots = slotsOf(type, at);
  const values = items.every((item) => item.key === undefined)
    ? byPosition(site, pattern, slots.length)
    : byKey(site, pattern, type, slots.length);
  const fallback = items.findLast((item) => item.key === 'default')?.value;
  return concatenation(
    site,
    at,
    slots.map((slot, i) => {
      if (values[i] !== undefined) return convert(site, values[i], slot);
      if (fallback !== undefined) return defaultOf(site, fallback, slot, convert);
      return fail(
        'bad-pattern',
        `this pattern has no value for ${type.kind === 'struct' ? `'${type.fields[i].name}'` : 'every element'}`,
        at,
      );
    }),
  );
}

/** The types of the members or elements, leftmost first. */
function slotsOf(type: Type, at: At): Type[] {
  if (type.kind === 'struct' && type.isUnion) unsupported('an assignment pattern for a union', at);
  if (type.kind === 'struct') return type.fields.map((field) => field.type);
  return type.kind === 'array' ? new Array<Type>(lengthOf(type)).fill(type.element) : [type];
}

function byPosition(site: Site, { at, count, items }: Pattern, slots: number): Expression[] {
  const given = items.length * (count === undefined ? 1 : constantInteger(site.scope, count));
  if (given !== slots) fail('bad-pattern', `this pattern has ${given} values, and its target needs ${slots}`, at);
  return Array.from({ length: slots }, (_, i) => items[i % items.length].value);
}

function byKey(site: Site, { items }: Pattern, type: Type, slots: number): (Expression | undefined)[] {
  const values = new Array<Expression | undefined>(slots);
  for (const { key, value } of items) {
    if (key === undefined) fail('bad-pattern', 'a pattern cannot mix values with keys and values without', value.at);
    if (key === 'default') continue;
    const slot = slotOf(site, key, type);
    if (values[slot] !== undefined) fail('bad-pattern', 'this key stands twice in the pattern', key.at);
    values[slot] = value;
  }
  return values;
}

function slotOf({ scope }: Site, key: Expression, type: Type): number {
  if (type.kind === 'struct' && key.kind === 'name') {
    const index = type.indices.get(key.name);
    if (index !== undefined) return index;
    if (!scope.knows(key)) noSuchMember('bad-pattern', type, key);
  }
  if (typeOfExpression(scope, key) !== undefined) unsupported('a type as the key of a pattern', key.at);
  if (type.kind !== 'array') fail('bad-pattern', 'this key names no member', key.at);
  const position = positionOf(type, constantInteger(scope, key));
  if (position < 0 || position >= lengthOf(type))
    fail('bad-pattern', `this index is outside the range [${type.left}:${type.right}]`, key.at);
  return lengthOf(type) - 1 - position;
}

function filledWith(site: Site, fallback: Expression, type: Type, convert: Convert): Expr {
  site.scope.context.allocate(1, fallback.at);
  if (type.kind === 'array')
    return replication(site, fallback.at, defaultOf(site, fallback, type.element, convert), lengthOf(type));
  return concatenation(
    site,
    fallback.at,
    slotsOf(type, fallback.at).map((slot) => defaultOf(site, fallback, slot, convert)),
  );
}

/** A default goes down into arrays and structures, unless it has their type; a simple vector takes it whole. */
function defaultOf(site: Site, fallback: Expression, type: Type, convert: Convert): Expr {
  if (!isAggregate(type) || fallback.kind === 'pattern') return convert(site, fallback, type);
  const given = bindOperand(siteIn(site.scope), fallback);
  if (matches(given.type, type)) return convert(site, fallback, type);
  if (type.kind === 'array' && type.packed && !isUniform(fallback, given)) {
    const message = 'this default goes to each element of a packed array; some tools give it to the array as a whole';
    site.scope.context.warn({ code: 'pattern-default', message, at: fallback.at });
  }
  return filledWith(site, fallback, type, convert);
}

function isAggregate(type: Type): boolean {
  if (type.kind === 'struct') return !type.isUnion;
  return type.kind === 'array' && type.labels === undefined && !(type.packed && type.element.kind === 'bit');
}

/** Packed arrays match only if all their ranges do (§6.22.1). */
function matches(a: Type, b: Type): boolean {
  if (a.kind !== b.kind || !haveSameShape(a, b)) return false;
  if (a.kind !== 'array' || b.kind !== 'array' || !a.packed) return true;
  return a.left === b.left && a.right === b.right && matches(a.element, b.element);
}

/** 0 and a fill such as `'1` give the same bits to a whole as to its parts. */
function isUniform(written: Expression, operand: Operand): boolean {
  if (written.kind === 'number' && typeof operand.form === 'function') return true;
  const expr = selfDetermined(operand);
  return expr.kind === 'constant' && expr.value === 0n;
}

/** Each part is an element, or an array of elements. */
export function bindArrayConcatenation(
  site: Site,
  { at, parts }: Concatenation,
  type: ArrayType,
  convert: Convert,
): Expr {
  const joined = concatenation(
    site,
    at,
    parts.map((part) => {
      const given = part.kind === 'pattern' ? type.element : bindOperand(siteIn(site.scope), part).type;
      const isArray = given.kind === 'array' && !given.packed && haveSameShape(given.element, type.element);
      return convert(site, part, isArray ? given : type.element);
    }),
  );
  if (joined.width !== type.width)
    fail('bad-pattern', `this has ${joined.width / type.element.width} elements, and its target ${lengthOf(type)}`, at);
  return joined;
}
