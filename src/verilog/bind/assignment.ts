// Assignments, their targets, and the conversion of a value to the type that receives it (IEEE 1800 §10).
import { checkLimit, fail, refuse, unlessUnsupported, unsupported, type At } from '../problem.js';
import type { Assignment, Expression, Increment, Stream } from '../syntax/ast.js';
import type { Sized } from '../values/logic.js';
import { isVariable, type Expr, type Place, type Target, type Variable } from './bound.js';
import { apply, concatenation, constant, faulty } from './build.js';
import { constantInteger } from './constant.js';
import { typeOfExpression } from './data-type.js';
import { bindConditional, bindExpression } from './expression.js';
import { bindBinary } from './operator.js';
import { bindArrayConcatenation, bindPattern } from './pattern.js';
import { bindPlace, readOperand } from './place.js';
import { converted, isReal } from './real.js';
import type { Site } from './scope.js';
import { assignedTo, selfDetermined, simple, type Operand } from './sizing.js';
import { haveSameShape, INTEGER, vector, type Type } from './types.js';

/** The value of an expression as `type` receives it. A cast may also reinterpret unpacked bits. */
export function convert(site: Site, expression: Expression, type: Type, isCast = false): Expr {
  if (expression.kind === 'pattern') return bindPattern(site, expression, type);
  if (expression.kind === 'concatenation' && type.kind === 'array' && !type.packed && !isCast)
    return bindArrayConcatenation(site, expression, type);
  if (expression.kind === 'conditional' && hasPattern(expression)) {
    return selfDetermined(bindConditional(site, expression, (arm) => simple(arm.at, type, convert(site, arm, type))));
  }
  const operand = bindExpression(site, expression);
  if (expression.kind === 'stream') return leftAligned(site, operand, type.width);
  const isBitStream = isCast && operand.type.width === type.width && !isReal(operand) && type.kind !== 'real';
  return isBitStream ? selfDetermined(operand) : convertOperand(site, operand, type);
}

/** As `convert`, but what is not supported is an error only if its value can reach an output. */
export function convertLeniently(site: Site, expression: Expression, type: Type): Expr {
  return unlessUnsupported(
    () => convert(site, expression, type),
    (problem) => {
      site.usage.fault ??= problem;
      return faulty(site, problem, type.width);
    },
  );
}

export function convertOperand(site: Site, operand: Operand, type: Type): Expr {
  if (isReal(operand) || type.kind === 'real') return converted(site, operand, type);
  if (type.packed) return assignedTo(type.width, operand);
  if (!haveSameShape(operand.type, type))
    fail('type-mismatch', 'an unpacked array or structure can only take a value of its own shape', operand.at);
  return selfDetermined(operand);
}

function hasPattern(expression: Expression): boolean {
  return (
    expression.kind === 'pattern' ||
    (expression.kind === 'conditional' && (hasPattern(expression.ifTrue) || hasPattern(expression.ifFalse)))
  );
}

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
      base.kind === 'constant' && typeof base.value === 'object' ? site.scope.context.logic.faultOf(base.value.unknown) : undefined;
    fail(fault?.code ?? 'bad-target', fault?.message ?? 'only a net or a variable can be assigned to', expression.at);
  }
  return targetOf(site, place as Place<Variable>);
}

export function targetOf(site: Site, place: Place<Variable>): Target {
  site.scope.context.allocate(2, place.at);
  place.base.isAssigned = true;
  if (!place.base.isLocal) site.usage.writes.push({ variable: place.base, low: place.extent.low, width: place.extent.width });
  return { places: [place], type: place.type };
}

/** The target and the value of `=` or `<=`. */
export function bindTransfer(site: Site, { target: left, value: right, at }: Assignment): { target: Target; value: Expr } {
  if (left.kind !== 'stream') {
    const target = bindTarget(site, left);
    return { target, value: convertLeniently(site, right, target.type) };
  }
  // A stream as a target takes the leftmost bits, and undoes what the same stream would do as a value (§11.4.14.3).
  const target = bindTarget(site, { ...left, reversed: false });
  const { width } = target.type;
  const source = selfDetermined(bindExpression(site, right));
  if (source.width < width) fail('type-mismatch', `this stream needs ${width} bits, and the value has ${source.width}`, at);
  const top = apply(site, at, width, [source], (logic, [value]) => logic.slice(value, source.width - width, width));
  const size = sliceSize(site, left);
  return { target, value: left.reversed ? reverseSlices(site, at, top, size, width % size || size) : top };
}

export function bindAssignment(site: Site, assignment: Assignment): Operand {
  const { at, operator } = assignment;
  if (operator !== '=' && operator !== '<=')
    return update(site, assignment, operator.slice(0, -1), () => bindExpression(site, assignment.value));
  const { target, value } = bindTransfer(site, assignment);
  const nonblocking = operator === '<=';
  if (nonblocking && target.places.some((place) => place.base.isLocal)) unsupported('a non-blocking assignment to a local variable', at);
  return simple(at, target.type, { kind: 'assign', width: value.width, at, target, value, nonblocking });
}

export function bindIncrement(site: Site, increment: Increment, needsValue: boolean): Operand {
  const { at, operator, postfix } = increment;
  const one = (): Operand => simple(at, INTEGER, constant(1n, 32));
  const updated = update(site, increment, operator[0], one);
  if (!postfix || !needsValue) return updated;
  return simple(at, updated.type, convertOperand(site, bindBinary(site, at, operator === '++' ? '-' : '+', updated, one), updated.type));
}

/** `v op= e` is `v = v op (e)`. */
function update(site: Site, { target: left, at }: Assignment | Increment, operator: string, bindRight: () => Operand): Operand {
  const target = bindTarget(site, left);
  const assignmentsBefore = site.usage.assignments;
  const old = bindExpression(site, left);
  if (site.usage.assignments > assignmentsBefore) unsupported('an index that writes a variable, in a compound assignment,', at);
  const value = convertOperand(site, bindBinary(site, at, operator, old, bindRight), target.type);
  return simple(at, target.type, { kind: 'assign', width: value.width, at, target, value, nonblocking: false });
}

export function readWhole(site: Site, place: Place, type: Type): Expr {
  return convertOperand(site, readOperand(site, place), type);
}

export function bindStream(site: Site, stream: Stream): Operand {
  const { at } = stream;
  const joined = concatenation(
    site,
    at,
    stream.parts.map((part) => selfDetermined(bindExpression(site, part))),
  );
  const size = sliceSize(site, stream);
  return simple(at, vector(joined.width), stream.reversed ? reverseSlices(site, at, joined, size, size) : joined);
}

function sliceSize({ scope }: Site, { size }: Stream): number {
  const bits = size === undefined ? 1 : (typeOfExpression(scope, size)?.width ?? constantInteger(scope, size));
  return bits >= 1 ? bits : fail('bad-select', `a stream cannot have slices of ${bits} bits`, size!.at);
}

/** Cuts slices from the right, the first of them `firstSize` bits wide, and reverses their order. */
function reverseSlices(site: Site, at: At, expr: Expr, size: number, firstSize: number): Expr {
  return apply(site, at, expr.width, [expr], (logic, [value]) => {
    const slices: Sized[] = [];
    for (let low = 0; low < expr.width; low += slices.at(-1)!.width) {
      const width = Math.min(low === 0 ? firstSize : size, expr.width - low);
      slices.push({ value: logic.slice(value, low, width), width });
    }
    return logic.concat(slices.reverse());
  });
}

/** A stream fills a wider target from the left. */
function leftAligned(site: Site, stream: Operand, width: number): Expr {
  const padding = width - stream.type.width;
  if (padding < 0) fail('type-mismatch', `this stream has ${stream.type.width} bits, and its target only ${width}`, stream.at);
  return concatenation(site, stream.at, [selfDetermined(stream), ...(padding > 0 ? [constant(0n, padding)] : [])]);
}
