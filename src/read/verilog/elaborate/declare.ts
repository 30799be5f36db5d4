// The first pass over the items of a scope: their names.
import {
  declaredType,
  declareNames,
  newVariable,
  portType,
  type Declared,
  type Override,
} from '../bind/declaration.js';
import type { Meaning, Scope } from '../bind/scope.js';
import { declareRoutine } from '../bind/statement/routine.js';
import { LOGIC } from '../code/types.js';
import { isOmitted, type Data, type Declarator, type Expression, type Item, type Name } from '../syntax/ast.js';

export interface Setting {
  /** The lifetime of functions that state none. */
  isAutomatic: boolean;
  overrideOf?: (name: Name) => Override | undefined;
}

/** `generate` and `endgenerate` mean nothing, and tools treat a bare `begin` and `end` without a name likewise. */
export function withoutRegions(items: Item[]): Item[] {
  const isRegion = (item: Item): item is Item & { items: Item[] } =>
    item.kind === 'generateRegion' || (item.kind === 'generateBlock' && item.name === undefined);
  return items.some(isRegion)
    ? items.flatMap((item): Item[] => (isRegion(item) ? withoutRegions(item.items) : [item]))
    : items;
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
      case 'parameters':
      case 'typedef':
      case 'import':
      case 'let':
      case 'class':
        declareNames(scope, item, overrideOf);
        break;
      case 'routine':
        scope.context.callables.set(item, scope);
        scope.declare(item.name, () => declareRoutine(scope, item, isAutomatic));
        break;
      case 'genvars':
        for (const name of item.names) scope.declare(name, { kind: 'genvar' });
    }
  }
}

/** The type of a single wire depends on nothing, and a netlist has too many of them to put off. */
function declareVariable(scope: Scope, { type, netType }: Data, declarator: Declarator): void {
  const meaning = (): Meaning => ({
    kind: 'variable',
    variable: newVariable(scope, declarator.name, declaredType(scope, type, declarator), false, netType),
  });
  scope.declare(declarator.name, isOmitted(type) && declarator.dimensions.length === 0 ? meaning() : meaning);
}

/** A port in the old style may be declared twice: once with its direction, and once as a net or variable. */
function declarePort(scope: Scope, declared: Declared, portDeclarations: Declared[]): void {
  const { name } = declared.declarator;
  const [first] = portDeclarations;
  const completesPort =
    portDeclarations.push(declared) === 2 &&
    (first.data.direction === undefined) !== (declared.data.direction === undefined);
  if (completesPort) return;
  scope.declare(name, () => {
    const netType = portDeclarations.find(({ data }) => data.netType !== undefined)?.data.netType;
    return { kind: 'variable', variable: newVariable(scope, name, portType(scope, portDeclarations), false, netType) };
  });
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
    for (const { connections } of item.instances)
      for (const { value, implicit } of connections) if (!implicit) declare(value);
  }
}
