// Blocks, functions and tasks, with the variables that they declare (IEEE 1800 §6.21, §13).
import { addInitialiser } from '../netlist/initial.js';
import { fail, SourceError, unlessUnsupported, type Problem } from '../problem.js';
import type * as ast from '../syntax/ast.js';
import { convertLeniently } from './assignment.js';
import { newUsage, type Routine, type Statement, type Variable } from './bound.js';
import { resolveType } from './data-type.js';
import { declaredType, declareNames, newVariable } from './declaration.js';
import type { Meaning, Scope } from './scope.js';
import { bindStatement, labelled, sequence, type Flow } from './statement.js';
import type { Type } from './types.js';

const DECLARATIONS = new Set(['data', 'parameters', 'typedef', 'import', 'let']);

function isDeclaration(item: ast.BlockItem): item is Exclude<ast.Declaration, ast.Nothing> {
  return DECLARATIONS.has(item.kind);
}

export function bindBlock(flow: Flow, { at, name, body }: ast.Block): Statement {
  if (name === undefined && !body.some(isDeclaration)) return bindItems(flow, body);
  const scope = flow.scope.child(name?.name);
  const exit = { isUsed: false };
  if (name !== undefined && !flow.scope.declares(name.name)) flow.scope.declare(name, { kind: 'scope', scope });
  return labelled(exit, bindItems({ ...flow, scope, blocks: name ? new Map([...flow.blocks, [name.name, exit]]) : flow.blocks }, body), at);
}

export function newLocal(flow: Flow, name: ast.Name, type: Type): Variable {
  const variable = newVariable(flow.scope, name, type, true);
  flow.scope.declare(name, { kind: 'variable', variable });
  flow.routine?.routine.locals.push(variable);
  return variable;
}

function bindItems(flow: Flow, items: readonly ast.BlockItem[]): Statement {
  const body: Statement[] = [];
  for (const item of items) {
    if (!isDeclaration(item)) {
      body.push(bindStatement(flow, item));
      continue;
    }
    declareNames(flow.scope, item);
    if (item.kind !== 'data') continue;
    if (item.direction !== undefined || item.netType !== undefined) fail('syntax', 'a port or a net cannot be declared here', item.at);
    for (const declarator of item.declarators) declareVariable(flow, item, declarator, body);
  }
  const isRoutineBody = flow.scope === flow.routine?.routine.scope;
  return sequence(body, isRoutineBody ? [] : body.flatMap((statement) => (statement.kind === 'declare' ? [statement.variable] : [])));
}

/** A static variable of a process is like one of its module: it has one initial value and may be a register. */
function declareVariable(flow: Flow, { type: written, lifetime, isConst }: ast.Data, declarator: ast.Declarator, body: Statement[]): void {
  const { scope } = flow;
  const { name, value } = declarator;
  const type = unlessUnsupported(() => declaredType(scope, written, declarator), () => undefined);
  if (type === undefined) return scope.declare(name, () => ({ kind: 'type', type: declaredType(scope, written, declarator) }));
  const isAutomatic = lifetime === undefined ? flow.isAutomatic : lifetime === 'automatic';
  if (isAutomatic || flow.routine !== undefined) {
    const initialiser = value && convertLeniently(flow, value, type);
    const variable = newLocal(flow, name, type);
    body.push({ kind: 'declare', variable, value: initialiser, stale: isAutomatic || isConst ? undefined : staleValue(variable, value !== undefined) });
    return;
  }
  const variable = newVariable(scope, name, type, false);
  scope.declare(name, { kind: 'variable', variable });
  if (value !== undefined) addInitialiser(variable, value);
}

function staleValue({ name, at }: Variable, isInitialised: boolean): Problem {
  const cause = isInitialised ? "is static, so it is initialised only once and not in each call; declare it 'automatic'" : 'is not assigned on every path';
  return { code: 'latch', message: `'${name}' keeps its value from the call before: it ${cause}`, at };
}

/** The body is bound at the first call, so that it can call the routine itself. */
export function declareRoutine(outer: Scope, written: ast.Routine, isAutomaticByDefault: boolean): Meaning {
  const { name, at } = written;
  const scope = outer.child(name.name);
  const routine: Routine = { name: name.name, scope, formals: [], locals: [], usage: newUsage(), results: new Map() };
  const exit = { isUsed: false };
  const isAutomatic = written.lifetime === undefined ? isAutomaticByDefault : written.lifetime === 'automatic';
  const flow: Flow = { scope, usage: routine.usage, isAutomatic, routine: { routine, exit }, blocks: new Map([[name.name, exit]]) };
  const isPort = (item: ast.BlockItem): item is ast.Data => item.kind === 'data' && item.direction !== undefined;
  // Ports in the old style may use the parameters and types that the body declares.
  const isEarly = (item: ast.BlockItem): item is ast.Declaration => isDeclaration(item) && item.kind !== 'data';
  for (const item of written.body.filter(isEarly)) declareNames(scope, item);

  const defaults: (ast.Expression | undefined)[] = [];
  for (const port of [...written.ports, ...written.body.filter(isPort)]) {
    for (const declarator of port.declarators) {
      const direction = port.direction ?? 'input';
      routine.formals.push({ variable: newLocal(flow, declarator.name, declaredType(scope, port.type, declarator)), direction });
      defaults.push(declarator.value);
    }
  }
  const isVoid = written.isTask || (written.type.kind === 'builtin' && written.type.keyword === 'void');
  if (!isVoid) routine.result = newLocal(flow, name, resolveType(outer, written.type));

  let isStarted = false;
  let refusal: Problem | undefined;
  function bindBody(): void {
    if (!isStarted) {
      isStarted = true;
      const outputs = routine.formals.filter((formal) => formal.direction === 'output').map((formal) => formal.variable);
      const fresh = [...outputs, ...(routine.result ? [routine.result] : [])]
        .map((variable): Statement => ({ kind: 'declare', variable, stale: isAutomatic ? undefined : staleValue(variable, false) }));
      const items = written.body.filter((item) => !isPort(item) && !isEarly(item));
      routine.body = unlessUnsupported(() => sequence([...fresh, labelled(exit, bindItems(flow, items), at)]), (problem) => void (refusal = problem));
    }
    if (refusal !== undefined) throw new SourceError(refusal);
  }
  return { kind: 'routine', routine, defaults, scope: outer, bindBody };
}
