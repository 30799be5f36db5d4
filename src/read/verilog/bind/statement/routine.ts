// Functions and tasks (IEEE 1800 §13).
import { labelled, newUsage, sequence, type Routine, type Statement } from '../../code/code.js';
import { splitPrelude } from '../../code/prelude.js';
import { fail, refuse, unlessUnsupported } from '../../source-error.js';
import { resolveType } from '../data-type.js';
import { declareNames, portType, type Declared } from '../declaration.js';
import type { Meaning, Scope } from '../scope.js';
import { bindItems, isDeclaration, newLocal, staleValue } from './block.js';
import type { Flow } from './flow.js';
import { flowAt } from './statement.js';
import type * as ast from '../../syntax/ast.js';

/** The body is bound at the first call, so that it can call the routine itself. */
export function declareRoutine(outer: Scope, written: ast.Routine, isAutomaticByDefault: boolean): Meaning {
  const { name, at } = written;
  const scope = outer.child(name.name);
  const exit = { isUsed: false };
  const isAutomatic = written.lifetime === undefined ? isAutomaticByDefault : written.lifetime === 'automatic';
  const routine: Routine = {
    name: name.name,
    isAutomatic,
    formals: [],
    locals: [],
    usage: newUsage(),
    results: new Map(),
  };
  const flow: Flow = {
    ...flowAt({ scope, usage: routine.usage }, isAutomatic),
    routine: { routine, exit },
    blocks: new Map([[name.name, exit]]),
  };

  const { early, formals, items } = sortBody(written);
  for (const item of early) declareNames(scope, item);
  for (const declarations of formals) {
    const [{ data, declarator }] = declarations;
    routine.formals.push({
      variable: newLocal(flow, declarator.name, portType(scope, declarations)),
      direction: data.direction ?? 'input',
    });
  }
  const isVoid = written.isTask || (written.type.kind === 'builtin' && written.type.keyword === 'void');
  if (!isVoid) routine.result = newLocal(flow, name, resolveType(outer, written.type));

  let isStarted = false;
  function bindBody(): void {
    if (isStarted) return;
    isStarted = true;
    const outputs = routine.formals.filter((formal) => formal.direction === 'output').map((formal) => formal.variable);
    const fresh = [...outputs, ...(routine.result ? [routine.result] : [])].map((variable): Statement => ({
      kind: 'declare',
      variable,
      stale: isAutomatic ? undefined : staleValue(variable, false),
    }));
    const body = unlessUnsupported(
      () => bindItems(flow, items),
      (problem) => fail(problem.code, problem.message, problem.at),
    );
    for (const { variable, direction } of routine.formals) {
      if (direction === 'const ref' && variable.isAssigned)
        fail('bad-target', `'${variable.name}' is a constant reference, and is written`, variable.at);
    }
    const { reads, writes } = routine.usage;
    if (routine.isCalledBack && reads.length + writes.length > 0)
      refuse('mutual recursion that uses variables of the module', at);
    const whole = sequence([...fresh, labelled(exit, body, at)]);
    const [prelude, rest = whole] = splitPrelude(whole, new Set(routine.formals.map(({ variable }) => variable))) ?? [];
    routine.prelude = prelude && { statement: prelude, results: new Map() };
    routine.body = rest;
  }
  const defaults = formals.map(([{ declarator }]) => declarator.value);
  return { kind: 'routine', declaration: written, routine, defaults, scope: outer, bindBody };
}

/**
 * Ports in the old style stand in the body. They may use its parameters and types, which are `early`, and may be
 * declared a second time as variables.
 */
function sortBody({ ports, body }: ast.Routine): {
  early: ast.Declaration[];
  formals: Declared[][];
  items: ast.BlockItem[];
} {
  const inBody = body.filter((item): item is ast.Data => item.kind === 'data' && item.direction !== undefined);
  const formals = [...ports, ...inBody].flatMap((data) => data.declarators.map((declarator) => [{ data, declarator }]));
  const oldStyle = new Map(ports.length > 0 ? [] : formals.map((formal) => [formal[0].declarator.name.name, formal]));
  const early: ast.Declaration[] = [];
  const items: ast.BlockItem[] = [];
  for (const item of body) {
    if (!isDeclaration(item)) items.push(item);
    else if (item.kind !== 'data') early.push(item);
    else if (item.direction === undefined) {
      const declarators = item.declarators.filter((declarator) => {
        const formal = oldStyle.get(declarator.name.name);
        formal?.push({ data: item, declarator });
        return formal === undefined;
      });
      items.push({ ...item, declarators });
    }
  }
  return { early, formals, items };
}
