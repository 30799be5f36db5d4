// Declarations that any scope may hold: parameters, types, enumerations, imports and `let`.
// A meaning is worked out when it is first needed, so the order of declarations does not matter.
import { arrayOf, vector, type Type } from '../code/types.js';
import { Rank, type Variable } from '../code/variable.js';
import { addInitial } from '../netlist/initial.js';
import { fail } from '../source-error.js';
import type {
  Data,
  DataType,
  Declaration,
  Declarator,
  Dimension,
  Expression,
  Import,
  Name,
  Parameters,
} from '../syntax/ast.js';
import { constantValue } from './constant.js';
import { resolveType, typeOfExpression, withUnpacked } from './data-type.js';
import { declareEnumLabels } from './enum.js';
import { convert, convertLeniently } from './expression/conversion.js';
import { bindExpression } from './expression/expression.js';
import { memberOf } from './expression/name.js';
import { selfDetermined, withSign } from './expression/sizing.js';
import type { Meaning, Scope } from './scope.js';
import { siteIn } from './site.js';
import { assignWhole } from './statement/assignment.js';

/** A parameter's value, with the scope in which it was written. */
export interface Override {
  value: Expression;
  /** Where the value is read; without it, beside the parameter. */
  scope?: Scope;
}

export interface Declared {
  data: Data;
  declarator: Declarator;
}

/** Declares all but variables, whose kind depends on where they stand. `overrideOf` is asked when a parameter is needed. */
export function declareNames(
  scope: Scope,
  declaration: Declaration,
  overrideOf?: (name: Name) => Override | undefined,
): void {
  switch (declaration.kind) {
    case 'data':
      return declareEnumLabels(scope, declaration.type);
    case 'parameters':
      if (declaration.type !== undefined) declareEnumLabels(scope, declaration.type);
      for (const declarator of declaration.declarators) {
        scope.declare(declarator.name, () => parameter(scope, declaration, declarator, overrideOf?.(declarator.name)));
      }
      return;
    case 'typedef':
      declareEnumLabels(scope, declaration.type);
      return scope.declare(declaration.name, () => ({
        kind: 'type',
        type: withUnpacked(scope, resolveType(scope, declaration.type), declaration.dimensions),
      }));
    case 'import':
      return declareImport(scope, declaration);
    case 'let':
      scope.context.callables.set(declaration, scope);
      return scope.declare(declaration.name, { kind: 'let', declaration, scope });
    case 'class':
      return scope.context.declareClass(scope, declaration);
    case 'nothing':
      return;
  }
}

export function newVariable(
  scope: Scope,
  { name, at }: Name,
  type: Type,
  isLocal: boolean,
  netType?: string,
): Variable {
  return { name, path: scope.path, at, type, netType, isLocal, isAssigned: false, isRead: false, claims: undefined };
}

export function declaredType(scope: Scope, type: DataType, { dimensions }: Declarator): Type {
  return withUnpacked(scope, resolveType(scope, type), dimensions);
}

/** A port in the old style may have two declarations. It is signed if either declaration says so (§23.2.2.1). */
export function portType(scope: Scope, declarations: Declared[]): Type {
  const [first, second] = declarations.map(({ data, declarator }) => declaredType(scope, data.type, declarator));
  if (second === undefined) return first;
  const rangeOf = (type: Type): string => (type.kind === 'array' && type.packed ? `${type.left}:${type.right}` : '');
  if (
    first.packed &&
    second.packed &&
    first.kind !== 'bit' &&
    second.kind !== 'bit' &&
    (first.width !== second.width || rangeOf(first) !== rangeOf(second))
  ) {
    const { name } = declarations[1].declarator;
    fail('type-mismatch', `the two declarations of the port '${name.name}' have different ranges`, name.at);
  }
  const wider = second.width >= first.width && second.kind !== 'bit' ? second : first;
  return { ...wider, signed: wider.packed && (first.signed || second.signed) };
}

/** §6.20.2: without a type or a range, a parameter takes the width of its value, and its sign unless one is written. */
function parameter(
  scope: Scope,
  { type: written }: Parameters,
  declarator: Declarator,
  override: Override | undefined,
): Meaning {
  const { name } = declarator;
  const value =
    override?.value ??
    declarator.value ??
    fail('missing-parameter', `the parameter '${name.name}' has no value`, name.at);
  const site = siteIn(override?.scope ?? scope);
  if (written === undefined)
    return {
      kind: 'type',
      type: typeOfExpression(site.scope, value) ?? fail('not-a-type', `'${name.name}' needs a type`, value.at),
    };

  const isUntyped =
    written.kind === 'builtin' &&
    (written.keyword ?? 'string') === 'string' &&
    written.dimensions.length + declarator.dimensions.length === 0;
  if (isUntyped) {
    const given = bindExpression(site, value);
    const operand = written.signing === undefined ? given : withSign(given, written.signing === 'signed');
    const type = written.keyword === 'string' ? stringType(operand.type.width) : impliedType(operand.type);
    return { kind: 'constant', type, value: constantValue(scope.context, selfDetermined(operand)) };
  }
  // An array of no written range takes its elements as integers.
  const isBareArray = written.kind === 'builtin' && written.keyword === undefined && written.dimensions.length === 0;
  const type = declaredType(scope, isBareArray ? { ...written, keyword: 'integer' } : written, {
    ...declarator,
    dimensions: sized(declarator.dimensions, value),
  });
  return { kind: 'constant', type, value: constantValue(scope.context, convert(site, value, type)) };
}

/** A plain vector loses its range. */
function impliedType(type: Type): Type {
  return type.kind === 'array' && type.packed && type.element.kind === 'bit' && !type.labels
    ? vector(type.width, type.signed)
    : type;
}

/** An index counts characters from the left. */
function stringType(width: number): Type {
  return width % 8 === 0 ? arrayOf(vector(8, true), { left: 0, right: width / 8 - 1 }, true) : vector(width);
}

/** `[]` takes its size from the pattern that fills it. */
function sized(dimensions: Dimension[], value: Expression): Dimension[] {
  const [first, ...rest] = dimensions;
  if (first === undefined || first.left !== undefined || value.kind !== 'pattern' || value.count !== undefined)
    return dimensions;
  return [{ at: first.at, left: { kind: 'number', at: first.at, text: String(value.items.length) } }, ...rest];
}

function declareImport(scope: Scope, { exported, names }: Import): void {
  const { packages } = scope.context;
  for (const { from, name } of names) {
    if (exported) (scope.exports ??= []).push(packages.scopeOf(from));
    else if (name === undefined) scope.importAll(from);
    else if (!scope.imports(from, name)) scope.declare(name, () => memberOf(packages.scopeOf(from), name));
  }
}

/** The value in a variable's declaration is assigned once, before any `initial` block runs. */
export function addInitialiser(scope: Scope, variable: Variable, value: Expression): void {
  const site = siteIn(scope);
  const statement = assignWhole(site, variable, convertLeniently(site, value, variable.type), variable.at);
  addInitial(scope.context.netlist, { statement, usage: site.usage, at: variable.at }, Rank.Initialiser);
}
