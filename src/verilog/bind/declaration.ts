// Declarations that any scope may hold: parameters, types, enumerations, imports and `let`.
// A meaning is worked out when it is first needed, so the order of declarations does not matter.
import { mask } from '../../ir/bits.js';
import { fail } from '../problem.js';
import type { DataType, Declaration, Declarator, Dimension, EnumType, Expression, Import, Name, Parameters } from '../syntax/ast.js';
import { convert } from './assignment.js';
import type { Variable } from './bound.js';
import { constantInteger, constantValue, siteIn } from './constant.js';
import { resolveType, typeOfExpression, withUnpacked } from './data-type.js';
import { bindExpression, withSign } from './expression.js';
import { memberOf } from './place.js';
import type { Meaning, Scope } from './scope.js';
import { selfDetermined } from './sizing.js';
import { vector, type Type } from './types.js';

/** A parameter's value, with the scope in which it was written. */
export interface Override {
  value: Expression;
  scope: Scope;
}

/** Declares all but variables, whose kind depends on where they stand. `overrideOf` is asked when a parameter is needed. */
export function declareNames(scope: Scope, declaration: Declaration, overrideOf?: (name: Name) => Override | undefined): void {
  switch (declaration.kind) {
    case 'data': return declareEnumLabels(scope, declaration.type);
    case 'parameters':
      if (declaration.type !== undefined) declareEnumLabels(scope, declaration.type);
      for (const declarator of declaration.declarators) {
        scope.declare(declarator.name, () => parameter(scope, declaration, declarator, overrideOf?.(declarator.name)));
      }
      return;
    case 'typedef':
      declareEnumLabels(scope, declaration.type);
      return scope.declare(declaration.name, () => ({ kind: 'type', type: withUnpacked(scope, resolveType(scope, declaration.type), declaration.dimensions) }));
    case 'import': return declareImport(scope, declaration);
    case 'let': return scope.declare(declaration.name, { kind: 'let', declaration, scope });
    case 'nothing': return;
  }
}

export function newVariable(scope: Scope, { name, at }: Name, type: Type, isLocal: boolean, netType?: string): Variable {
  return { name, scope, at, type, netType, isLocal, isAssigned: false, claims: undefined };
}

export function declaredType(scope: Scope, type: DataType, { dimensions }: Declarator): Type {
  return withUnpacked(scope, resolveType(scope, type), dimensions);
}

/** §6.20.2: without a type or a range, a parameter takes the width of its value, and its sign unless one is written. */
function parameter(scope: Scope, { type: written }: Parameters, declarator: Declarator, override: Override | undefined): Meaning {
  const { name } = declarator;
  const value = override?.value ?? declarator.value ?? fail('missing-parameter', `the parameter '${name.name}' has no value`, name.at);
  const site = siteIn(override?.scope ?? scope);
  if (written === undefined) return { kind: 'type', type: typeOfExpression(site.scope, value) ?? fail('not-a-type', `'${name.name}' needs a type`, value.at) };

  const isUntyped = written.kind === 'builtin' && (written.keyword ?? 'string') === 'string' && written.dimensions.length + declarator.dimensions.length === 0;
  if (isUntyped) {
    const given = bindExpression(site, value);
    const operand = written.signing === undefined ? given : withSign(given, written.signing === 'signed');
    const { type } = operand;
    const isVector = type.kind === 'array' && type.packed && type.element.kind === 'bit';
    const own = constantValue(scope.context, selfDetermined(operand));
    return { kind: 'constant', type: isVector ? vector(type.width, type.signed) : type, value: own };
  }
  // An array of no written range takes its elements as integers.
  const isBareArray = written.kind === 'builtin' && written.keyword === undefined && written.dimensions.length === 0;
  const type = declaredType(scope, isBareArray ? { ...written, keyword: 'integer' } : written, { ...declarator, dimensions: sized(declarator.dimensions, value) });
  const converted = constantValue(scope.context, convert(site, value, type));
  return { kind: 'constant', type, value: converted };
}

/** `[]` takes its size from the pattern that fills it. */
function sized(dimensions: Dimension[], value: Expression): Dimension[] {
  const [first, ...rest] = dimensions;
  if (first === undefined || first.left !== undefined || value.kind !== 'pattern' || value.count !== undefined) return dimensions;
  return [{ at: first.at, left: { kind: 'number', at: first.at, text: String(value.items.length) } }, ...rest];
}

function declareEnumLabels(scope: Scope, type: DataType): void {
  if (type.kind === 'struct') for (const member of type.members) declareEnumLabels(scope, member.type);
  if (type.kind !== 'enum') return;
  let previous: Name | undefined;
  for (const label of type.labels) {
    labelNames(scope, label).forEach((name, i) => {
      const before = previous;
      scope.declare(name, () => enumLabel(scope, type, name, i === 0 ? label.value : undefined, before));
      previous = name;
    });
  }
}

/** `S[2]` declares S0 and S1, and `S[3:4]` declares S3 and S4. */
function labelNames(scope: Scope, { name, dimensions: [range] }: Declarator): Name[] {
  if (range?.left === undefined) return [name];
  const left = constantInteger(scope, range.left);
  const [first, last] = range.right === undefined ? [0, left - 1] : [left, constantInteger(scope, range.right)];
  const length = Math.abs(last - first) + 1;
  scope.context.allocate(length, name.at);
  return Array.from({ length }, (_, i) => ({ ...name, name: `${name.name}${first + Math.sign(last - first) * i}` }));
}

function enumLabel(scope: Scope, written: EnumType, name: Name, value: Expression | undefined, previous: Name | undefined): Meaning {
  const type = resolveType(scope, { ...written, dimensions: [] });
  if (value !== undefined) return { kind: 'constant', type, value: constantValue(scope.context, convert(siteIn(scope), value, type)) };
  const before = previous && scope.member(previous.name);
  if (before?.kind !== 'constant') return { kind: 'constant', type, value: 0n };
  if (typeof before.value !== 'bigint' || before.value === mask(type.width - Number(type.signed))) {
    fail('bad-enum', `'${name.name}' needs a value: the one before it has no successor in ${type.width} bits`, name.at);
  }
  return { kind: 'constant', type, value: (before.value + 1n) & mask(type.width) };
}

function declareImport(scope: Scope, { exported, names }: Import): void {
  const { packages } = scope.context;
  for (const { from, name } of names) {
    if (exported) (scope.exports ??= []).push(packages.scopeOf(from));
    else if (name === undefined) scope.importAll(from);
    else if (!scope.imports(from, name)) scope.declare(name, () => memberOf(packages.scopeOf(from), name));
  }
}
