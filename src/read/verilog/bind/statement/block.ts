// Procedural blocks, with the variables that they declare (IEEE 1800 §6.21).
import { isConstant, labelled, sequence, type Statement } from '../../code/code.js';
import type { Type } from '../../code/types.js';
import type { Variable } from '../../code/variable.js';
import { fail, unlessUnsupported, type SourceDiagnostic } from '../../source-error.js';
import { addInitialiser, declaredType, declareNames, newVariable } from '../declaration.js';
import { convertLeniently } from '../expression/conversion.js';
import type { Flow } from './flow.js';
import type * as ast from '../../syntax/ast.js';

const DECLARATIONS = new Set(['data', 'parameters', 'typedef', 'import', 'let']);

export function isDeclaration(item: ast.BlockItem): item is Exclude<ast.Declaration, ast.Nothing> {
  return DECLARATIONS.has(item.kind);
}

export function bindBlock(flow: Flow, { at, name, body }: ast.Block): Statement {
  if (name === undefined && !body.some(isDeclaration)) return bindItems(flow, body);
  const scope = flow.scope.child(name?.name);
  const exit = { isUsed: false };
  if (name !== undefined && !flow.scope.declares(name.name)) flow.scope.declare(name, { kind: 'scope', scope });
  return labelled(
    exit,
    bindItems({ ...flow, scope, blocks: name ? new Map([...flow.blocks, [name.name, exit]]) : flow.blocks }, body),
    at,
  );
}

export function newLocal(flow: Flow, name: ast.Name, type: Type): Variable {
  const variable = newVariable(flow.scope, name, type, true);
  flow.scope.declare(name, { kind: 'variable', variable });
  flow.routine?.routine.locals.push(variable);
  return variable;
}

export function bindItems(flow: Flow, items: readonly ast.BlockItem[]): Statement {
  const body: Statement[] = [];
  for (const item of items) {
    if (!isDeclaration(item)) {
      body.push(flow.bindNested(flow, item));
      continue;
    }
    declareNames(flow.scope, item);
    if (item.kind !== 'data') continue;
    if (item.direction !== undefined || item.netType !== undefined)
      fail('syntax', 'a port or a net cannot be declared here', item.at);
    for (const declarator of item.declarators) declareVariable(flow, item, declarator, body);
  }
  const declarations = body.filter((statement) => statement.kind === 'declare');
  for (const declaration of declarations) {
    // A static variable that only its initialiser writes is a constant.
    if (declaration.value !== undefined && isConstant(declaration.value) && !declaration.variable.isAssigned)
      declaration.stale = undefined;
  }
  return sequence(
    body,
    declarations.map(({ variable }) => variable),
  );
}

/** A static variable of a process is like one of its module: it has one initial value and may be a register. */
function declareVariable(
  flow: Flow,
  { type: written, lifetime }: ast.Data,
  declarator: ast.Declarator,
  body: Statement[],
): void {
  const { scope } = flow;
  const { name, value } = declarator;
  const type = unlessUnsupported(
    () => declaredType(scope, written, declarator),
    () => undefined,
  );
  // A variable of an unsupported type is an error only where it is used.
  if (type === undefined)
    return scope.declare(name, () => ({ kind: 'type', type: declaredType(scope, written, declarator) }));
  const isAutomatic = lifetime === undefined ? flow.isAutomatic : lifetime === 'automatic';
  if (isAutomatic || flow.routine !== undefined) {
    const initialiser = value && convertLeniently(flow, value, type);
    const variable = newLocal(flow, name, type);
    body.push({
      kind: 'declare',
      variable,
      value: initialiser,
      stale: isAutomatic ? undefined : staleValue(variable, value !== undefined),
    });
    return;
  }
  const variable = newVariable(scope, name, type, false);
  scope.declare(name, { kind: 'variable', variable });
  if (value !== undefined) addInitialiser(scope, variable, value);
}

export function staleValue({ name, at }: Variable, isInitialised: boolean): SourceDiagnostic {
  const cause = isInitialised
    ? "is static, so it is initialised only once and not in each call; declare it 'automatic'"
    : 'is not assigned on every path';
  return { code: 'latch', message: `'${name}' keeps its value from the call before: it ${cause}`, at };
}
