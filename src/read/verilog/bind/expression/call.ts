// Calls of functions and tasks (IEEE 1800 §13.5), and uses of `let` (§11.12).
import { isVariable, type Call as BoundCall, type Formal, type Place, type Routine } from '../../code/code.js';
import { haveSameShape, LOGIC } from '../../code/types.js';
import type { Variable } from '../../code/variable.js';
import { fail, refuse, type At } from '../../source-error.js';
import { isOmitted, isWritable, type Argument, type Call, type Expression } from '../../syntax/ast.js';
import { matchArguments } from '../arguments.js';
import { bindEnumMethod } from '../enum-labels.js';
import type { Meaning, Scope, Site } from '../scope.js';
import { bindOperand } from '../site.js';
import { bindTarget } from '../statement/assignment.js';
import { bindReduction, isReduction } from './array-method.js';
import { convert, readWhole } from './conversion.js';
import { resolveName } from './name.js';
import { bindPlace, readOperand, wholePlace } from './place.js';
import { simple, type Operand } from './sizing.js';

/** A `let` that uses itself fills the stack, which this stands for. */
const LET_OBJECTS = 32;
const PLACES = new Set(['name', 'scoped', 'index', 'part', 'member']);

export function bindCall(site: Site, { at, callee, args }: Call, needsValue: boolean): Operand {
  const isMethod = callee.kind === 'member' && resolveName(site.scope, callee) === undefined;
  if (isMethod && needsValue && isReduction(callee)) return bindReduction(site, callee, args);
  if (isMethod && args.length === 0 && needsValue) return bindEnumMethod(site, callee.base, callee.member);
  const meaning = calledMeaning(site.scope, callee);
  if (meaning.kind === 'let') return expandLet(site, meaning, args, at);
  if (meaning.kind !== 'routine') fail('bad-call', 'this is no function or task', at);
  const { routine, defaults } = meaning;
  if (needsValue && routine.result === undefined) fail('bad-call', `'${routine.name}' returns no value`, at);
  meaning.bindBody();

  const actuals = matchArguments(
    args,
    routine.formals.map((formal) => formal.variable.name),
    `'${routine.name}'`,
    'argument',
  );
  const type = routine.result?.type ?? LOGIC;
  const call: BoundCall = { kind: 'call', width: type.width, at, routine, inputs: [], outputs: [], references: [] };
  routine.formals.forEach((formal, i) => {
    const { variable, direction } = formal;
    const written = actuals[i]?.value;
    const actual = written ?? defaults[i] ?? fail('bad-call', `this call has no value for '${variable.name}'`, at);
    const actualSite = written ? site : { scope: meaning.scope, usage: site.usage };
    const referred = direction.endsWith('ref') ? bindReference(actualSite, formal, actual) : undefined;
    call.inputs.push(direction === 'output' || referred ? undefined : convert(actualSite, actual, variable.type));
    if (referred) call.references.push({ formal: variable, actual: referred });
    if (referred || !isWritable(direction)) return;
    const target = bindTarget(actualSite, actual);
    call.outputs.push({ target, value: readWhole(site, wholePlace(at, variable, variable.type), target.type) });
  });
  inheritUsage(site, routine, at);
  return simple(at, type, call);
}

/** Undefined for a `const ref` to what is no variable, which can be passed by value. */
function bindReference(site: Site, { variable, direction }: Formal, actual: Expression): Place<Variable> | undefined {
  const place = PLACES.has(actual.kind) ? bindPlace(site, actual) : undefined;
  if (place === undefined || !isVariable(place.base))
    return isWritable(direction)
      ? fail('bad-target', `the reference '${variable.name}' needs a variable`, actual.at)
      : undefined;
  if (!haveSameShape(place.type, variable.type) || place.steps.some((step) => step.count > 1))
    fail(
      'type-mismatch',
      `the reference '${variable.name}' needs a variable, an element or a member of its own type`,
      actual.at,
    );
  readOperand(site, place);
  return isWritable(direction) ? bindTarget(site, actual).places[0] : { ...place, base: place.base };
}

/** Inside a function its name is also the variable that holds its result. */
function calledMeaning(scope: Scope, callee: Expression): Meaning {
  const meaning = resolveName(scope, callee, true) ?? refuse('this method call', callee.at);
  const isResult = meaning.kind === 'variable' && meaning.variable.isLocal && callee.kind === 'name';
  return isResult ? calledMeaning(scope.owner(callee, true)!.parent!, callee) : meaning;
}

function inheritUsage({ usage, scope }: Site, routine: Routine, at: At): void {
  const inner = routine.usage;
  if (inner === usage) return;
  if (routine.body === undefined) routine.isCalledBack = true;
  if (inner.reads.length > 0) usage.hiddenRead ??= { variable: inner.reads[0].variable, at };
  scope.context.allocate((inner.reads.length + inner.writes.length) >> 4, at);
  for (const region of inner.reads) usage.reads.push(region);
  for (const region of inner.writes) usage.writes.push(region);
  usage.assignments += inner.writes.length;
  usage.delay ??= inner.delay;
  const onlyReturns =
    routine.result !== undefined &&
    inner.writes.length === 0 &&
    routine.formals.every((formal) => !isWritable(formal.direction));
  if (!onlyReturns) usage.fault ??= inner.fault;
}

export function expandLet(
  site: Site,
  { declaration, scope }: Meaning & { kind: 'let' },
  args: readonly Argument[],
  at: At,
): Operand {
  const formals = declaration.ports.flatMap(({ type, declarators }) =>
    declarators.map((declarator) => ({ type, ...declarator })),
  );
  const actuals = matchArguments(
    args,
    formals.map((formal) => formal.name.name),
    `'${declaration.name.name}'`,
    'argument',
  );
  const inner = scope.child(undefined);
  scope.context.allocate(LET_OBJECTS, at);
  formals.forEach(({ name, type, value: fallback }, i) => {
    const written = actuals[i]?.value;
    const value = written ?? fallback ?? fail('bad-call', `this use has no value for '${name.name}'`, at);
    const expression: Expression = isOmitted(type)
      ? value
      : { kind: 'cast', at, target: { kind: 'type', at, type }, value };
    inner.declare(name, { kind: 'alias', expression, scope: written ? site.scope : scope });
  });
  return bindOperand({ scope: inner, usage: site.usage }, declaration.value);
}
