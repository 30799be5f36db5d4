// Binds an expression: resolves its names and chooses its operators. sizing.ts has the rules for widths and signs.
// The files that it calls come back to it only through `bindOperand` in site.ts.
import type { Expr } from '../../code/code.js';
import { vector } from '../../code/types.js';
import { checkLimit, fail, unsupported } from '../../source-error.js';
import type { Expression } from '../../syntax/ast.js';
import { constantInteger } from '../constant.js';
import { typeOfExpression } from '../data-type.js';
import type { Site } from '../scope.js';
import { bindAssignment, bindIncrement } from '../statement/assignment.js';
import { bindWith } from './array-method.js';
import { concatenation, receivedBy, replication } from './build.js';
import { bindCall, expandLet } from './call.js';
import { bindConditional } from './conditional.js';
import { convert } from './conversion.js';
import { bindInside } from './labels.js';
import { bindNumber, bindString } from './literal.js';
import { resolveName } from './name.js';
import { bindBinary, bindUnary } from './operator.js';
import { bindPlace, placeOf, readOperand } from './place.js';
import { bindReal, converted, isReal } from './real.js';
import { assignedTo, integral, selfDetermined, simple, withSign, type Operand } from './sizing.js';
import { bindStream } from './stream.js';
import { bindSystemCall } from './system-call.js';

type Of<Kind> = Expression & { kind: Kind };

const STEPS_TO_BIND = 8;

export function bindExpression(site: Site, expression: Expression): Operand {
  const { at } = expression;
  site.scope.context.spend(STEPS_TO_BIND, at);
  switch (expression.kind) {
    case 'name':
    case 'scoped':
      return bindName(site, expression);
    case 'index':
    case 'part':
    case 'member':
      return readOperand(site, bindPlace(site, expression));
    case 'number':
      return bindNumber(site.scope.context, expression);
    case 'real':
      return bindReal(expression.text, at);
    case 'string':
      return bindString(expression.text, at);
    case 'unary':
      return bindUnary(site, at, expression.operator, bindExpression(site, expression.operand));
    case 'binary': {
      const { operator, right } = expression;
      const left = bindExpression(site, expression.left);
      const takesType = right.kind === 'pattern' && /^[=!]=/.test(operator);
      const bindRight = (): Operand =>
        takesType ? simple(right.at, left.type, convert(site, right, left.type)) : bindExpression(site, right);
      return bindBinary(site, at, operator, left, bindRight);
    }
    case 'conditional':
      return bindConditional(site, expression, (arm) => bindExpression(site, arm));
    case 'inside':
      return bindInside(site, expression);
    case 'concatenation':
    case 'replication': {
      const expr =
        bindBraces(site, expression) ??
        fail(
          'bad-replication',
          'this has no bits; a count of 0 may stand only beside other parts of a concatenation',
          at,
        );
      return simple(at, vector(expr.width), expr);
    }
    case 'stream':
      return bindStream(site, expression);
    case 'cast':
      return bindCast(site, expression);
    case 'call':
      return bindCall(site, expression, true);
    case 'with':
      return bindWith(site, expression);
    case 'system':
      return bindSystemCall(site, expression);
    case 'assignment':
      return bindAssignment(site, expression);
    case 'increment':
      return bindIncrement(site, expression, true);
    case 'pattern':
      return fail('type-mismatch', "an assignment pattern needs a type here: write T'{…}", at);
    case 'type':
    case 'specialised':
    case 'signing':
      return unsupported('a type in the place of a value', at);
    case 'range':
    case 'unbounded':
      return fail('syntax', "a range or '$' may stand only after 'inside'", at);
  }
}

/** A function or a `let` without arguments needs no parentheses. */
function bindName(site: Site, name: Of<'name' | 'scoped'>): Operand {
  const meaning = resolveName(site.scope, name)!;
  switch (meaning.kind) {
    case 'alias':
      return bindExpression({ scope: meaning.scope, usage: site.usage }, meaning.expression);
    case 'let':
      return expandLet(site, meaning, [], name.at);
    case 'routine':
      return bindCall(site, { kind: 'call', at: name.at, callee: name, args: [] }, true);
    default:
      return readOperand(site, placeOf(site, meaning, name.at));
  }
}

/** The parts are self-determined. Undefined if there are no bits at all. */
function bindBraces(site: Site, expression: Expression): Expr | undefined {
  const { at } = expression;
  if (expression.kind === 'concatenation') {
    const parts = expression.parts.map((part) => bindBraces(site, part)).filter((part) => part !== undefined);
    checkLimit(
      'width',
      parts.reduce((sum, part) => sum + part.width, 0),
      at,
    );
    return parts.length === 0 ? undefined : concatenation(site, at, parts);
  }
  if (expression.kind === 'replication') {
    const count = constantInteger(site.scope, expression.count);
    if (count < 0) fail('bad-replication', `a replication cannot have the count ${count}`, expression.count.at);
    const part = count === 0 ? undefined : bindBraces(site, expression.value);
    checkLimit('width', count * (part?.width ?? 0), at);
    return part && replication(site, at, part, count);
  }
  if (expression.kind === 'number' && expression.size === undefined && !/^'.$/.test(expression.text)) {
    site.scope.context.warn({
      code: 'unsized-in-concatenation',
      message: 'a number without a size takes 32 bits of this concatenation; some tools refuse it',
      at,
    });
  }
  return selfDetermined(integral(bindExpression(site, expression)));
}

/** §6.24.1: a cast to a size keeps the sign, and one to a sign keeps the size. */
function bindCast(site: Site, { at, target, value }: Of<'cast'>): Operand {
  if (target.kind === 'signing') return withSign(bindExpression(site, value), target.signed);
  const type = typeOfExpression(site.scope, target);
  if (type !== undefined) return simple(at, type, receivedBy(site, at, type, convert(site, value, type, true)));
  const width = constantInteger(site.scope, target);
  if (width < 1) fail('bad-cast', `a cast cannot be to ${width} bits`, at);
  checkLimit('width', width, at);
  const operand = bindExpression(site, value);
  const sized = vector(width, operand.type.signed);
  return simple(at, sized, isReal(operand) ? converted(site, operand, sized) : assignedTo(width, operand));
}
