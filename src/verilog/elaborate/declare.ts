// The first pass over the items of a scope: their names.
import { declareRoutine } from '../bind/block.js';
import { declaredType, declareNames, newVariable, type Override } from '../bind/declaration.js';
import type { Meaning, Scope } from '../bind/scope.js';
import { LOGIC, type Type } from '../bind/types.js';
import { fail } from '../problem.js';
import type { Data, Declarator, Expression, Item, Name } from '../syntax/ast.js';
import { isOmitted } from '../syntax/item-actions.js';

export interface Setting {
  /** The lifetime of functions that state none. */
  isAutomatic: boolean;
  overrideOf?: (name: Name) => Override | undefined;
}

interface Declared {
  data: Data;
  declarator: Declarator;
}

/** `generate` and `endgenerate` mean nothing. */
export function withoutRegions(items: Item[]): Item[] {
  return items.some((item) => item.kind === 'generateRegion') ? items.flatMap((item) => (item.kind === 'generateRegion' ? withoutRegions(item.items) : item)) : items;
}

export function declareItems(scope: Scope, items: readonly Item[], { isAutomatic, overrideOf }: Setting): void {
  const ports = new Map<string, Declared[]>();
  for (const data of items) {
    if (data.kind !== 'data' || data.direction === undefined) continue;
    for (const declarator of data.declarators) ports.set(declarator.name.name, []);
  }
  for (const item of items) {
    switch (item.kind) {
      case 'data':
        declareNames(scope, item);
        for (const declarator of item.declarators) {
          const port = ports.get(declarator.name.name);
          if (port === undefined) declareVariable(scope, item, declarator);
          else declarePort(scope, { data: item, declarator }, port);
        }
        break;
      case 'parameters': case 'typedef': case 'import': case 'let':
        declareNames(scope, item, overrideOf);
        break;
      case 'routine':
        scope.declare(item.name, () => declareRoutine(scope, item, isAutomatic));
        break;
      case 'genvars':
        for (const name of item.names) scope.declare(name, { kind: 'genvar' });
    }
  }
}

/** The type of a single wire depends on nothing, and a netlist has too many of them to put off. */
function declareVariable(scope: Scope, { type, netType }: Data, declarator: Declarator): void {
  const meaning = (): Meaning => ({ kind: 'variable', variable: newVariable(scope, declarator.name, declaredType(scope, type, declarator), false, netType) });
  scope.declare(declarator.name, isOmitted(type) && declarator.dimensions.length === 0 ? meaning() : meaning);
}

/** A port in the old style may be declared twice: once with its direction, and once as a net or variable. */
function declarePort(scope: Scope, declared: Declared, portDeclarations: Declared[]): void {
  const { name } = declared.declarator;
  const [first] = portDeclarations;
  const completesPort = portDeclarations.push(declared) === 2 && (first.data.direction === undefined) !== (declared.data.direction === undefined);
  if (completesPort) return;
  scope.declare(name, () => {
    const netType = portDeclarations.find(({ data }) => data.netType !== undefined)?.data.netType;
    return { kind: 'variable', variable: newVariable(scope, name, mergedType(scope, portDeclarations), false, netType) };
  });
}

/** It is signed if either declaration says so (§23.2.2.1). */
function mergedType(scope: Scope, declarations: Declared[]): Type {
  const [first, second] = declarations.map(({ data, declarator }) => declaredType(scope, data.type, declarator));
  if (second === undefined) return first;
  const rangeOf = (type: Type): string => (type.kind === 'array' && type.packed ? `${type.left}:${type.right}` : '');
  if (first.packed && second.packed && first.kind !== 'bit' && second.kind !== 'bit' && (first.width !== second.width || rangeOf(first) !== rangeOf(second))) {
    const { name } = declarations[1].declarator;
    fail('type-mismatch', `the two declarations of the port '${name.name}' have different ranges`, name.at);
  }
  const wider = second.width >= first.width && second.kind !== 'bit' ? second : first;
  return { ...wider, signed: wider.packed && (first.signed || second.signed) };
}

/** An unknown name is a net of one bit where it is connected to a port or is the target of an `assign` (§6.10). */
export function declareImplicitNets(scope: Scope, items: readonly Item[], netType: string): void {
  function declare(expression: Expression | undefined): void {
    if (expression?.kind === 'concatenation') expression.parts.forEach(declare);
    if (expression?.kind !== 'name' || scope.declares(expression.name) || scope.knows(expression)) return;
    if (netType === 'none') scope.lookup(expression);
    scope.declare(expression, { kind: 'variable', variable: newVariable(scope, expression, LOGIC, false, netType) });
  }
  for (const item of items) {
    if (item.kind === 'assign') for (const { target } of item.assignments) declare(target);
    if (item.kind !== 'instantiation' && item.kind !== 'gates') continue;
    for (const { connections } of item.instances) for (const { value, implicit } of connections) if (!implicit) declare(value);
  }
}
