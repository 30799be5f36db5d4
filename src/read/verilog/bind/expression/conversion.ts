// The conversion of a value to the type that receives it (IEEE 1800 §10.7, §10.8).
import type { Expr, Place } from '../../code/code.js';
import { haveSameShape, type Type } from '../../code/types.js';
import { fail, unlessUnsupported } from '../../source-error.js';
import type { Expression } from '../../syntax/ast.js';
import type { Site } from '../scope.js';
import { bindOperand } from '../site.js';
import { refuseSideEffects } from '../statement/side-effects.js';
import { faulty } from './build.js';
import { bindConditional } from './conditional.js';
import { bindArrayConcatenation, bindPattern } from './pattern.js';
import { readOperand } from './place.js';
import { converted, isReal } from './real.js';
import { assignedTo, selfDetermined, simple, type Operand } from './sizing.js';
import { leftAligned } from './stream.js';

/** The value of an expression as `type` receives it. A cast may also reinterpret unpacked bits. */
export function convert(site: Site, expression: Expression, type: Type, isCast = false): Expr {
  if (expression.kind === 'pattern') return bindPattern(site, expression, type, convert);
  if (expression.kind === 'concatenation' && type.kind === 'array' && !type.packed && !isCast)
    return bindArrayConcatenation(site, expression, type, convert);
  if (expression.kind === 'conditional' && hasPattern(expression)) {
    return selfDetermined(bindConditional(site, expression, (arm) => simple(arm.at, type, convert(site, arm, type))));
  }
  const operand = bindOperand(site, expression);
  if (expression.kind === 'stream') return leftAligned(site, operand, type.width);
  const isBitStream = isCast && operand.type.width === type.width && !isReal(operand) && type.kind !== 'real';
  return isBitStream ? selfDetermined(operand) : convertOperand(site, operand, type);
}

/** As `convert`, but what is not supported is an error only if its value can reach an output. */
export function convertLeniently(site: Site, expression: Expression, type: Type): Expr {
  return bindLeniently(site, expression, type.width, () => convert(site, expression, type));
}

/** What `bind` makes of an expression, or else a fault that also spoils the code around it. */
export function bindLeniently(site: Site, expression: Expression, width: number, bind: () => Expr): Expr {
  return unlessUnsupported(bind, (problem) => {
    refuseSideEffects(site.scope, expression, 'an expression whose value cannot be modelled');
    site.usage.fault ??= problem;
    return faulty(site, problem, width);
  });
}

export function convertOperand(site: Site, operand: Operand, type: Type): Expr {
  if (isReal(operand) || type.kind === 'real') return converted(site, operand, type);
  if (type.packed) return assignedTo(type.width, operand);
  if (!haveSameShape(operand.type, type))
    fail('type-mismatch', 'an unpacked array or structure can only take a value of its own shape', operand.at);
  return selfDetermined(operand);
}

export function readWhole(site: Site, place: Place, type: Type): Expr {
  return convertOperand(site, readOperand(site, place), type);
}

function hasPattern(expression: Expression): boolean {
  return (
    expression.kind === 'pattern' ||
    (expression.kind === 'conditional' && (hasPattern(expression.ifTrue) || hasPattern(expression.ifFalse)))
  );
}
