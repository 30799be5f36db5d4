// The streaming operators (IEEE 1800 §11.4.14).
import type { Expr } from '../../code/code.js';
import { vector } from '../../code/types.js';
import { fail, type At } from '../../source-error.js';
import type { Stream } from '../../syntax/ast.js';
import type { Sized } from '../../values/logic.js';
import { constantInteger } from '../constant.js';
import { typeOfExpression } from '../data-type.js';
import type { Site } from '../scope.js';
import { bindOperand } from '../site.js';
import { apply, concatenation, constant } from './build.js';
import { selfDetermined, simple, type Operand } from './sizing.js';

export function bindStream(site: Site, stream: Stream): Operand {
  const { at } = stream;
  const joined = concatenation(
    site,
    at,
    stream.parts.map((part) => selfDetermined(bindOperand(site, part))),
  );
  const size = sliceSize(site, stream);
  return simple(at, vector(joined.width), stream.reversed ? reverseSlices(site, at, joined, size, size) : joined);
}

/** A stream of `width` bits as a target takes the leftmost bits, and undoes what it would do as a value. */
export function unpackInto(site: Site, stream: Stream, width: number, source: Expr, at: At): Expr {
  if (source.width < width)
    fail('type-mismatch', `this stream needs ${width} bits, and the value has ${source.width}`, at);
  const top = apply(site, at, width, [source], (logic, [value]) => logic.slice(value, source.width - width, width));
  const size = sliceSize(site, stream);
  return stream.reversed ? reverseSlices(site, at, top, size, width % size || size) : top;
}

/** A stream fills a wider target from the left. */
export function leftAligned(site: Site, stream: Operand, width: number): Expr {
  const padding = width - stream.type.width;
  if (padding < 0)
    fail('type-mismatch', `this stream has ${stream.type.width} bits, and its target only ${width}`, stream.at);
  return concatenation(site, stream.at, [selfDetermined(stream), ...(padding > 0 ? [constant(0n, padding)] : [])]);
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
