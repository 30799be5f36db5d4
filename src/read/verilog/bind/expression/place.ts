// Selects from variables and values (IEEE 1800 §7.4.6, §11.5).
import { didYouMean } from '../../../../base/suggest.js';
import { isVariable, type Expr, type Place, type Step } from '../../code/code.js';
import { arrayOf, canFloat, vector, type ArrayType, type StructType, type Type } from '../../code/types.js';
import type { Variable } from '../../code/variable.js';
import { locate, toNumber } from '../../execute/access.js';
import { checkLimit, fail, type At } from '../../source-error.js';
import type { Expression, Index, Member, Name, PartSelect } from '../../syntax/ast.js';
import { driven } from '../../values/logic.js';
import { constantInteger, settled } from '../constant.js';
import { bindEnumMethod } from '../enum-labels.js';
import type { Meaning, Site } from '../scope.js';
import { bindOperand } from '../site.js';
import { bindReduction, isReduction } from './array-method.js';
import { constant, faulty } from './build.js';
import { resolveName } from './name.js';
import { integral, selfDetermined, simple, type Operand } from './sizing.js';

const NO_STEPS: readonly Step[] = [];

export function wholePlace<Base extends Variable | Expr>(at: At, base: Base, type: Type): Place<Base> {
  return { at, base, offset: 0, steps: NO_STEPS, type, extent: { low: 0, width: type.width } };
}

export function bindPlace(site: Site, expression: Expression): Place {
  const { at } = expression;
  const meaning = resolveName(site.scope, expression);
  if (meaning !== undefined) return placeOf(site, meaning, at);
  switch (expression.kind) {
    case 'index':
      return selectElement(site, expression);
    case 'part':
      return selectPart(site, expression);
    case 'member':
      return selectField(site, expression);
    default:
      return placeOfOperand(bindOperand(site, expression));
  }
}

export function readOperand(site: Site, place: Place): Operand {
  const { at, base, type, extent } = place;
  if (isVariable(base)) {
    site.scope.context.allocate(1, at);
    base.isRead = true;
    if (!base.isLocal) site.usage.reads.push({ variable: base, low: extent.low, width: extent.width });
  } else if (place.steps.length === 0) {
    if (type.width === base.width) return simple(at, type, base);
    if (base.kind === 'constant')
      return simple(
        at,
        type,
        constant(site.scope.context.logic.slice(base.value, place.offset, type.width), type.width),
      );
  }
  return simple(at, type, { kind: 'read', width: type.width, place });
}

export function placeOf(site: Site, meaning: Meaning, at: At): Place {
  switch (meaning.kind) {
    case 'variable':
      return wholePlace(at, meaning.variable, meaning.variable.type);
    case 'constant':
      return wholePlace(
        at,
        constant(canFloat(meaning.type) ? meaning.value : driven(meaning.value), meaning.type.width),
        meaning.type,
      );
    case 'alias':
      return bindPlace({ scope: meaning.scope, usage: site.usage }, meaning.expression);
    case 'genvar':
      return fail(
        'not-a-value',
        'a genvar has a value only inside its generate loop; a procedural loop needs an integer',
        at,
      );
    default:
      return fail(
        'not-a-value',
        `this name is ${meaning.kind.startsWith('scope') ? 'a block or an instance' : `a ${meaning.kind}`}, not a value`,
        at,
      );
  }
}

function placeOfOperand(operand: Operand): Place {
  return wholePlace(operand.at, selfDetermined(operand), operand.type);
}

/** Some bits of a place, counted from its lowest. */
export function within<Base extends Variable | Expr>(place: Place<Base>, low: number, type: Type): Place<Base> {
  const offset = place.offset + low;
  return {
    at: place.at,
    base: place.base,
    offset,
    steps: place.steps,
    type,
    extent: place.steps.length > 0 ? place.extent : { low: offset, width: type.width },
  };
}

function selectField(site: Site, select: Member): Place {
  const { base, member } = select;
  const place = bindPlace(site, base);
  if (place.type.kind !== 'struct' && isReduction(select)) return placeOfOperand(bindReduction(site, select));
  if (place.type.kind !== 'struct') return placeOfOperand(bindEnumMethod(site, base, member));
  const field =
    place.type.fields[place.type.indices.get(member.name) ?? noSuchMember('unknown-name', place.type, member)];
  return within(place, field.low, field.type);
}

export function noSuchMember(code: string, { indices }: StructType, { name, at }: Name): never {
  return fail(code, `the structure has no member '${name}'${didYouMean(name, indices.keys())}`, at);
}

function selectElement(site: Site, { base, index }: Index): Place {
  const place = selectable(site, base);
  return select(site, place, bindOperand(site, index), 1, 0, place.type.element);
}

/** A part-select is unsigned, even if it takes the whole vector. */
function selectPart(site: Site, { base, mode, left, right, at }: PartSelect): Place {
  const place = selectable(site, base);
  const array = place.type;
  const descends = array.left >= array.right;
  const second = constantInteger(site.scope, right);
  const first = mode === ':' ? constantInteger(site.scope, left) : 0;
  const count = mode === ':' ? Math.abs(first - second) + 1 : second;
  if (count < 1) fail('bad-select', `a part-select cannot be ${count} elements wide`, right.at);
  checkLimit(array.packed ? 'width' : 'arrayBits', count * array.element.width, at);
  const type = arrayOf(
    array.element,
    descends ? { left: count - 1, right: 0 } : { left: 0, right: count - 1 },
    array.packed,
  );
  if (mode !== ':')
    return select(site, place, bindOperand(site, left), count, (mode === '+:') === descends ? 0 : 1 - count, type);

  if (count > 1 && first > second !== descends && array.left !== array.right) {
    const message = `[${first}:${second}] runs against the declared range [${array.left}:${array.right}]`;
    return wholePlace(at, faulty(site, { code: 'bad-select', message, at: left.at }, type.width), type);
  }
  const rightmost = descends ? Math.min(first, second) : Math.max(first, second);
  return select(
    site,
    place,
    simple(left.at, vector(64, true), constant(BigInt.asUintN(64, BigInt(rightmost)), 64)),
    count,
    0,
    type,
  );
}

function selectable(site: Site, base: Expression): Place & { type: ArrayType } {
  const place = bindPlace(site, base);
  if (base.kind === 'part') fail('bad-select', 'nothing can be selected from a part-select', base.at);
  const type = place.type.kind !== 'array' && place.type.packed ? vector(place.type.width) : place.type;
  if (type.kind !== 'array') fail('bad-select', 'this is no vector or array', base.at);
  return { ...place, type };
}

function select(
  site: Site,
  place: Place & { type: ArrayType },
  operand: Operand,
  count: number,
  bias: number,
  type: Type,
): Place {
  const index = settled(site, selfDetermined(integral(operand)));
  const step: Step = { at: operand.at, index, signed: operand.type.signed, array: place.type, count, bias };
  if (index.kind === 'constant' && typeof index.value === 'bigint') {
    const { inside } = locate(step, toNumber(step, index.value), { low: 0, width: type.width });
    if (inside?.width === type.width) return within(place, inside.low, type);
  }
  return { ...place, steps: [...place.steps, step], type };
}
