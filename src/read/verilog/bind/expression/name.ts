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
      if (expression.scope.name !== '$unit')
        return memberOf(scope.context.packages.scopeOf(expression.scope), expression.member);
      let unit = scope;
      while (unit.parent !== undefined) unit = unit.parent;
      return unit.lookup(expression.member, isCalled);
    }
    case 'member': {
      const base = resolveName(scope, expression.base);
      return base?.kind === 'scope' ? memberOf(base.scope, expression.member) : undefined;
    }
    case 'index': {
      const base = resolveName(scope, expression.base);
      if (base?.kind !== 'scopes') return undefined;
      const index = constantInteger(scope, expression.index);
      return {
        kind: 'scope',
        scope:
          base.scopes.get(index) ??
          fail('unknown-name', `there is no block or instance with the index ${index}`, expression.index.at),
      };
    }
    default:
      return undefined;
  }
}

export function memberOf(scope: Scope, { name, at }: Name): Meaning {
  return (
    scope.member(name) ??
    fail('unknown-name', `'${name}' is not declared in '${scope.path}'${didYouMean(name, scope.names())}`, at)
  );
}
