// Numbers and strings (IEEE 1800 §5.7, §5.9).
import { bitLength, mask } from '../../../../base/math/bits.js';
import { INTEGER, LOGIC, vector } from '../../code/types.js';
import type { Context } from '../../context.js';
import { checkLimit, fail, type At } from '../../source-error.js';
import type { NumberLiteral } from '../../syntax/ast.js';
import type { Logic, Sized, Value } from '../../values/logic.js';
import { HIGH_IMPEDANCE } from '../../values/wildcard.js';
import { constant } from './build.js';
import { filling, simple, type Operand } from './sizing.js';

const BASES: Record<string, { bits: number; prefix: string; digits: RegExp; name: string }> = {
  b: { bits: 1, prefix: '0b', digits: /^[01xz]+$/, name: 'binary' },
  o: { bits: 3, prefix: '0o', digits: /^[0-7xz]+$/, name: 'octal' },
  h: { bits: 4, prefix: '0x', digits: /^[\da-fxz]+$/, name: 'hexadecimal' },
  d: { bits: 1, prefix: '', digits: /^(?:\d+|x|z)$/, name: 'decimal' },
};
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', v: '\v', f: '\f', a: '\x07', '\n': '' };

export function bindNumber(context: Context, { size, text, at }: NumberLiteral): Operand {
  checkLimit('width', text.length, at);
  if (text[0] !== "'") return decimal(context, BigInt(text.replaceAll('_', '')), at);
  const [, sign, base, digits] = /^'(s?)([bodh]?)\s*(.*)$/.exec(text.toLowerCase())!;
  const written = parseDigits(context.logic, digits, base || 'b', at);
  if (base === '') return filling(at, LOGIC, constant(written.value, 1));

  const needed = typeof written.value === 'bigint' ? bitLength(written.value) : written.width;
  const width = size === undefined ? Math.max(32, needed) : Number(size.replaceAll('_', ''));
  if (width === 0) fail('bad-literal', 'a number cannot be 0 bits wide', at);
  checkLimit('width', width, at);
  if (size === undefined && width > 32) warnOfWideNumber(context, at);
  if (typeof written.value === 'bigint' && needed > width) {
    context.warn({ code: 'literal-truncated', message: `this number needs ${needed} bits, so its top is cut off`, at });
  }
  if (
    size === undefined &&
    sign === 's' &&
    base !== 'd' &&
    needed === written.width &&
    needed < 32 &&
    typeof written.value === 'bigint'
  ) {
    context.warn({
      code: 'unsized-signed-number',
      message: 'this number is positive, but some tools extend its top bit as a sign; give it a size',
      at,
    });
  }
  const startsUnknown = /^_*[xz?]/.test(digits);
  const expr = constant(context.logic.resize(written.value, written.width, width, startsUnknown), width);
  return (size === undefined && startsUnknown ? filling : simple)(at, vector(width, sign === 's'), expr);
}

function decimal(context: Context, value: bigint, at: At): Operand {
  if (value < 2 ** 31) return simple(at, INTEGER, constant(value, 32));
  warnOfWideNumber(context, at);
  const width = bitLength(value) + 1;
  return simple(at, vector(width, true), constant(value, width));
}

function warnOfWideNumber(context: Context, at: At): void {
  context.warn({
    code: 'wide-unsized-number',
    message: 'this number does not fit 32 bits; it keeps its value here, but some tools cut it, so give it a size',
    at,
  });
}

/** Digits in a base that is named by its letter. */
export function parseDigits(logic: Logic, text: string, letter: string, at: At): Sized {
  const { bits, prefix, digits: allowed, name } = BASES[letter];
  const digits = text.toLowerCase().replaceAll('_', '').replaceAll('?', 'z');
  if (!allowed.test(digits))
    fail('bad-literal', digits === '' ? 'this number has no digits' : `'${text}' is not a ${name} number`, at);
  const parts = digits.match(/x+|z+|[^xz]+/g)!.map((run): Sized => {
    const width = run.length * bits;
    if (run[0] === 'x') return { value: logic.unknown(width), width };
    if (run[0] === 'z') return { value: highImpedance(logic, width, at), width };
    const value = BigInt(prefix + run);
    return { value, width: letter === 'd' ? bitLength(value) + 1 : width };
  });
  return { value: logic.concat(parts.toReversed()), width: parts.reduce((sum, part) => sum + part.width, 0) };
}

export function highImpedance(logic: Logic, width: number, at: At): Value {
  const message = 'this z can reach an output; only another driver of its net, or a z in the other design, can meet it';
  return { ...logic.fault({ code: HIGH_IMPEDANCE, message, at }, width), floating: logic.graph.ones(width) };
}

/** A string is an unsigned number of eight bits a character. */
export function bindString(text: string, at: At): Operand {
  const parts = text.slice(1, -1).split(/\\([0-7]{1,3}|x[\da-fA-F]{1,2}|[^])/u);
  const bytes = Buffer.concat(parts.map((part, i) => (i % 2 === 0 ? Buffer.from(part) : escapedBytes(part))));
  const width = 8 * Math.max(1, bytes.length);
  checkLimit('width', width, at);
  return simple(at, vector(width), constant(BigInt(`0x0${bytes.toString('hex')}`) & mask(width), width));
}

/** An octal or hexadecimal escape is one byte, and no character that UTF-8 would spread over two. */
function escapedBytes(escape: string): Uint8Array {
  if (/^[0-7]/.test(escape)) return Uint8Array.of(parseInt(escape, 8));
  return /^x./.test(escape) ? Uint8Array.of(parseInt(escape.slice(1), 16)) : Buffer.from(ESCAPES[escape] ?? escape);
}

export function stringOf(value: bigint): string {
  const digits = value.toString(16);
  return Buffer.from(digits.length % 2 === 0 ? digits : `0${digits}`, 'hex')
    .toString()
    .replaceAll('\0', '');
}
