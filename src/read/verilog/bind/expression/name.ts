// Plain, scoped and hierarchical names (IEEE 1800 §23.6, §26.3).
import { didYouMean } from '../../../../base/suggest.js';
import { fail } from '../../source-error.js';
import type { Expression, Name } from '../../syntax/ast.js';
import { constantInteger } from '../constant.js';
import type { Meaning, Scope } from '../scope.js';

/** What a plain, scoped or hierarchical name means; undefined for a select from a value and any other expression. */
export function resolveName(scope: Scope, expression: Expression, isCalled = false): Meaning | undefined {
  switch (expression.kind) {
    case 'name':
      return scope.lookup(expression, isCalled);
    case 'scoped': {
      if (expression.scope.kind !== 'name' || expression.scope.name !== '$unit')
        return memberOf(scopeNamed(scope, expression.scope), expression.member);
      let unit = scope;
      while (unit.parent !== undefined) unit = unit.parent;
      return unit.lookup(expression.member, isCalled);
    }
    case 'member': {
      if (expression.base.kind === 'system' && expression.base.name === '$root') return topOf(scope, expression.member);
      const base = resolveStart(scope, expression.base);
      return base?.kind === 'scope' ? memberOf(base.scope, expression.member) : undefined;
    }
    case 'index':
      return elementOf(scope, resolveName(scope, expression.base), expression.index);
    default:
      return undefined;
  }
}

/** What stands before a dot. */
function resolveStart(scope: Scope, start: Expression): Meaning | undefined {
  const name = start.kind === 'index' ? start.base : start;
  const upward = name.kind === 'name' && !scope.knows(name) ? scope.upward(name) : undefined;
  if (upward === undefined) return resolveName(scope, start);
  return start.kind === 'index' ? elementOf(scope, upward, start.index) : upward;
}

function elementOf(scope: Scope, array: Meaning | undefined, written: Expression): Meaning | undefined {
  if (array?.kind !== 'scopes') return undefined;
  const index = constantInteger(scope, written);
  const element =
    array.scopes.get(index) ??
    fail('unknown-name', `there is no block or instance with the index ${index}`, written.at);
  return { kind: 'scope', scope: element };
}

function topOf(scope: Scope, { name, at }: Name): Meaning {
  const outer = scope.instance === undefined ? scope.parent : scope.instance.above;
  if (outer !== undefined) return topOf(outer, { kind: 'name', name, at });
  return scope.instance?.module === name
    ? { kind: 'scope', scope }
    : fail('unknown-name', `'${name}' is not the top`, at);
}

/** The package or the class before a `::`. */
export function scopeNamed(scope: Scope, prefix: Expression): Scope {
  const { classes, library, packages } = scope.context;
  const named = prefix.kind === 'specialised' ? prefix.base : prefix;
  const mayBeClass = (name: Name): boolean =>
    (classes.has(name.name) || !library.find(name.name, true)) && scope.knows(name);
  const meaning = prefix.kind !== 'name' || mayBeClass(prefix) ? resolveName(scope, named, true) : undefined;
  if (meaning?.kind === 'class')
    return meaning.specialise(prefix.kind === 'specialised' ? prefix.overrides : undefined, scope);
  return prefix.kind === 'name' ? packages.scopeOf(prefix) : fail('not-a-type', 'this is no class', prefix.at);
}

export function memberOf(scope: Scope, { name, at }: Name): Meaning {
  return (
    scope.member(name) ??
    fail('unknown-name', `'${name}' is not declared in '${scope.path}'${didYouMean(name, scope.names())}`, at)
  );
}
