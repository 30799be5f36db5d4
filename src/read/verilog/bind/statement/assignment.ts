// Assignments and their targets (IEEE 1800 §10).
import { assignment, isVariable, type Expr, type Place, type Statement, type Target } from '../../code/code.js';
import { INTEGER, vector } from '../../code/types.js';
import type { Variable } from '../../code/variable.js';
import { checkLimit, fail, refuse, unsupported, type At } from '../../source-error.js';
import type { Assignment, Expression, Increment } from '../../syntax/ast.js';
import { constant } from '../expression/build.js';
import { convertLeniently, convertOperand } from '../expression/conversion.js';
import { bindBinary } from '../expression/operator.js';
import { bindPlace, wholePlace } from '../expression/place.js';
import { selfDetermined, simple, type Operand } from '../expression/sizing.js';
import { unpackInto } from '../expression/stream.js';
import type { Site } from '../scope.js';
import { bindOperand } from '../site.js';

/** Records what the target writes. */
export function bindTarget(site: Site, expression: Expression): Target {
  site.usage.assignments++;
  if (expression.kind === 'concatenation' || expression.kind === 'stream') {
    if (expression.kind === 'stream' && expression.reversed) refuse('a reversing stream in this place', expression.at);
    const parts = expression.parts.map((part) => bindTarget(site, part));
    const width = parts.reduce((sum, part) => sum + part.type.width, 0);
    checkLimit('width', width, expression.at);
    return { places: parts.toReversed().flatMap((part) => part.places), type: vector(width) };
  }
  if (expression.kind === 'pattern') refuse('an assignment pattern as a target', expression.at);
  const place = bindPlace(site, expression);
  const { base } = place;
  if (!isVariable(base)) {
    const fault =
      base.kind === 'constant' && typeof base.value === 'object'
        ? site.scope.context.logic.faultOf(base.value.unknown)
        : undefined;
    fail(fault?.code ?? 'bad-target', fault?.message ?? 'only a net or a variable can be assigned to', expression.at);
  }
  return targetOf(site, place as Place<Variable>);
}

export function targetOf(site: Site, place: Place<Variable>): Target {
  site.scope.context.allocate(2, place.at);
  place.base.isAssigned = true;
  if (!place.base.isLocal)
    site.usage.writes.push({ variable: place.base, low: place.extent.low, width: place.extent.width });
  return { places: [place], type: place.type };
}

/** The target and the value of `=` or `<=`. */
export function bindTransfer(
  site: Site,
  { target: left, value: right, at }: Assignment,
): { target: Target; value: Expr } {
  if (left.kind !== 'stream') {
    const target = bindTarget(site, left);
    return { target, value: convertLeniently(site, right, target.type) };
  }
  const target = bindTarget(site, { ...left, reversed: false });
  return { target, value: unpackInto(site, left, target.type.width, selfDetermined(bindOperand(site, right)), at) };
}

export function bindAssignment(site: Site, assignment: Assignment): Operand {
  const { at, operator } = assignment;
  if (operator !== '=' && operator !== '<=')
    return update(site, assignment, operator.slice(0, -1), () => bindOperand(site, assignment.value));
  const { target, value } = bindTransfer(site, assignment);
  const nonblocking = operator === '<=';
  if (nonblocking && target.places.some((place) => place.base.isLocal))
    unsupported('a non-blocking assignment to a local variable', at);
  return simple(at, target.type, { kind: 'assign', width: value.width, at, target, value, nonblocking });
}

export function bindIncrement(site: Site, increment: Increment, needsValue: boolean): Operand {
  const { at, operator, postfix } = increment;
  const one = (): Operand => simple(at, INTEGER, constant(1n, 32));
  const updated = update(site, increment, operator[0], one);
  if (!postfix || !needsValue) return updated;
  return simple(
    at,
    updated.type,
    convertOperand(site, bindBinary(site, at, operator === '++' ? '-' : '+', updated, one), updated.type),
  );
}

/** `v op= e` is `v = v op (e)`. */
function update(
  site: Site,
  { target: left, at }: Assignment | Increment,
  operator: string,
  bindRight: () => Operand,
): Operand {
  const target = bindTarget(site, left);
  const assignmentsBefore = site.usage.assignments;
  const old = bindOperand(site, left);
  if (site.usage.assignments > assignmentsBefore)
    unsupported('an index that writes a variable, in a compound assignment,', at);
  const value = convertOperand(site, bindBinary(site, at, operator, old, bindRight), target.type);
  return simple(at, target.type, { kind: 'assign', width: value.width, at, target, value, nonblocking: false });
}

export function assignWhole(site: Site, variable: Variable, value: Expr, at: At): Statement {
  return assignment(targetOf(site, wholePlace(at, variable, variable.type)), value, at);
}
