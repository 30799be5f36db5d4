// Text that is left out, such as the claim of an assertion, must not write. Since it may hold anything that cannot be
// bound, this is told from the syntax of the text and of all that it calls.
import { fail, SourceError } from '../../source-error.js';
import { isWritable, type Argument, type Expression, type Routine, type SystemCall } from '../../syntax/ast.js';
import { nodesOf, type OwnNames, type Visit } from '../../syntax/walk.js';
import { resolveName } from '../expression/name.js';
import type { Callable, Scope } from '../scope.js';

/** Callees that need no second look. */
export type Seen = Set<Callable['declaration']>;

/** System tasks and functions, with the slice of their arguments that they write. */
const WRITTEN_ARGUMENTS: [RegExp, from: number, to?: number][] = [
  [/^\$(?:cast|fgets|fread|u?random|dist_\w+|sformat|swrite[boh]?|deposit)$/, 0, 1],
  [/^\$(?:value\$plusargs|ferror|readmem[bh])$/, 1, 2],
  [/^\$[sf]scanf$/, 2],
  [/^\$q_\w+$/, 1],
];
const REORDERING_METHODS = new Set(['sort', 'rsort', 'reverse', 'shuffle']);
const NO_NAMES: OwnNames = new Map();

/** `where` names the text, as in "the claim of an assertion". */
export function refuseSideEffects(scope: Scope, tree: unknown, where: string): void {
  const seen: Seen = new Set();
  const writer = nodesOf(tree, NO_NAMES).find((visit) => hasSideEffect(scope, visit, seen));
  if (writer !== undefined)
    fail(
      'unsupported',
      `this may write a variable, which is not supported in ${where}; make it a statement of its own`,
      writer.node.at,
    );
}

/** Whether a node may write more than its own names. */
export function hasSideEffect(scope: Scope, { node, own }: Visit, seen: Seen): boolean {
  scope.context.spend(1, node.at);
  const isOuterArgument = ({ value }: Argument): boolean => value !== undefined && isOuter(value, own);

  /** Without `args`, the name may as well be a value. */
  function callWrites(callee: Expression, args?: Argument[]): boolean {
    const outerArguments = (routine: Routine): boolean =>
      writtenActuals(routine, args ?? []).some((actual) => isOuter(actual, own));
    if (args !== undefined && lastName(callee) === 'randomize' && args.some(isOuterArgument)) return true;
    if (!isOuter(callee, own)) {
      const routine = callee.kind === 'name' ? own.get(callee.name) : undefined;
      return routine !== undefined && outerArguments(routine);
    }
    const callables = callablesOf(scope, callee, args !== undefined);
    if (callables.length === 0)
      return args !== undefined && callee.kind === 'member' && REORDERING_METHODS.has(callee.member.name);
    return callables.some(({ declaration, scope: home }) => {
      if (declaration.kind === 'routine' && outerArguments(declaration)) return true;
      if (seen.has(declaration)) return false;
      seen.add(declaration);
      return nodesOf(declaration, NO_NAMES).some((visit) => hasSideEffect(home, visit, seen));
    });
  }

  switch (node.kind) {
    case 'assignment':
    case 'increment':
      return isOuter(node.target, own);
    case 'system':
      return writtenArguments(node).some(isOuterArgument);
    case 'call':
      return callWrites(node.callee, node.args);
    case 'action':
      return lastName(node.action) !== undefined && callWrites(node.action, []);
    case 'name':
    case 'scoped':
    case 'member':
      return callWrites(node);
    case 'import':
      // This makes the routines of the package known by their names.
      for (const { from } of node.names) attempt(() => scope.context.packages.scopeOf(from));
      return false;
    default:
      return node.kind === 'unsupported';
  }
}

/** Whether a target, or a part of it, lies outside the own names. */
export function isOuter(target: Expression, own: OwnNames): boolean {
  switch (target.kind) {
    case 'name':
      return !own.has(target.name);
    case 'index':
    case 'part':
    case 'member':
      return isOuter(target.base, own);
    case 'concatenation':
    case 'stream':
      return target.parts.some((part) => isOuter(part, own));
    default:
      return true;
  }
}

function writtenArguments({ name, args }: SystemCall): Argument[] {
  return WRITTEN_ARGUMENTS.flatMap(([names, from, to]) => (names.test(name) ? args.slice(from, to) : []));
}

function writtenActuals({ ports, body }: Routine, args: readonly Argument[]): Expression[] {
  const formals = [
    ...ports,
    ...body.filter((item) => item.kind === 'data').filter((data) => data.direction !== undefined),
  ];
  return formals
    .flatMap(({ direction, declarators }) => declarators.map((declarator) => ({ direction, ...declarator })))
    .flatMap(({ direction, name, value: fallback }, position) => {
      const argument = args.find((each, i) => (each.name ? each.name.name === name.name : i === position));
      return isWritable(direction) ? (argument?.value ?? fallback ?? []) : [];
    });
}

/** An upward name differs from instance to instance, and some others cannot be resolved. They may mean any routine that is called so. */
function callablesOf(scope: Scope, callee: Expression, isCall: boolean): Callable[] {
  if (isCall && isUpward(scope, callee)) return namesakes(scope, callee);
  const meaning = attempt(() => resolveName(scope, callee, true));
  if (meaning instanceof SourceError) return isCall || meaning.isRecoverable ? namesakes(scope, callee) : [];
  if (meaning?.kind === 'routine' || meaning?.kind === 'let') return [meaning];
  // Inside a function its name is also the variable that holds its result.
  return isCall && meaning?.kind === 'variable' ? namesakes(scope, callee) : [];
}

function isUpward(scope: Scope, path: Expression): boolean {
  if (path.kind !== 'member' && path.kind !== 'index') return false;
  const { base } = path;
  return base.kind === 'name' ? attempt(() => scope.knows(base)) === false : isUpward(scope, base);
}

function namesakes({ context }: Scope, callee: Expression): Callable[] {
  const name = lastName(callee);
  return [...context.callables].flatMap(([declaration, scope]) =>
    declaration.name.name === name ? { declaration, scope } : [],
  );
}

function lastName(expression: Expression): string | undefined {
  if (expression.kind === 'name') return expression.name;
  return expression.kind === 'scoped' || expression.kind === 'member' ? expression.member.name : undefined;
}

function attempt<T>(work: () => T): T | SourceError {
  try {
    return work();
  } catch (error) {
    if (error instanceof SourceError) return error;
    throw error;
  }
}
