// Blocks, functions and tasks, with the variables that they declare (IEEE 1800 §6.21, §13).
import { addInitialiser } from '../netlist/initial.js';
import { fail, refuse, unlessUnsupported, type Problem } from '../problem.js';
import type * as ast from '../syntax/ast.js';
import { convertLeniently } from './assignment.js';
import { newUsage, type Routine, type Statement, type Variable } from './bound.js';
import { isConstant } from './constant.js';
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
  const declarations = body.filter((statement) => statement.kind === 'declare');
  for (const declaration of declarations) {
    // A static variable that only its initialiser writes is a constant.
    if (declaration.value !== undefined && isConstant(declaration.value) && !declaration.variable.isAssigned) declaration.stale = undefined;
  }
  return sequence(body, declarations.map(({ variable }) => variable));
}

/** A static variable of a process is like one of its module: it has one initial value and may be a register. */
function declareVariable(flow: Flow, { type: written, lifetime }: ast.Data, declarator: ast.Declarator, body: Statement[]): void {
  const { scope } = flow;
  const { name, value } = declarator;
  const type = unlessUnsupported(() => declaredType(scope, written, declarator), () => undefined);
  // A variable of an unsupported type is an error only where it is used.
  if (type === undefined) return scope.declare(name, () => ({ kind: 'type', type: declaredType(scope, written, declarator) }));
  const isAutomatic = lifetime === undefined ? flow.isAutomatic : lifetime === 'automatic';
  if (isAutomatic || flow.routine !== undefined) {
    const initialiser = value && convertLeniently(flow, value, type);
    const variable = newLocal(flow, name, type);
    body.push({ kind: 'declare', variable, value: initialiser, stale: isAutomatic ? undefined : staleValue(variable, value !== undefined) });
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
  const routine: Routine = { name: name.name, formals: [], locals: [], usage: newUsage(), results: new Map() };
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
  function bindBody(): void {
    if (isStarted) return;
    isStarted = true;
    const outputs = routine.formals.filter((formal) => formal.direction === 'output').map((formal) => formal.variable);
    const fresh = [...outputs, ...(routine.result ? [routine.result] : [])]
      .map((variable): Statement => ({ kind: 'declare', variable, stale: isAutomatic ? undefined : staleValue(variable, false) }));
    const items = written.body.filter((item) => !isPort(item) && !isEarly(item));
    const body = unlessUnsupported(() => bindItems(flow, items), (problem) => fail(problem.code, problem.message, problem.at));
    const { reads, writes } = routine.usage;
    if (routine.isCalledBack && reads.length + writes.length > 0) refuse('mutual recursion that uses variables of the module', at);
    routine.body = sequence([...fresh, labelled(exit, body, at)]);
  }
  return { kind: 'routine', routine, defaults, scope: outer, bindBody };
}
