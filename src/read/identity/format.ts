import { bitLength, isPowerOfTwo } from '../../base/math/bits.js';
import type { Expression, Identity } from './expression.js';

/** The claim as it was read, with every product written out. It reads back as the same claim. */
export function formatIdentity({ left, right, modulus }: Identity): string {
  return modulus === undefined
    ? `${format(left)} = ${format(right)}`
    : `${format(left)} ≡ ${format(right)} (mod ${formatNumber(modulus)})`;
}

function format(expression: Expression): string {
  switch (expression.kind) {
    case 'number':
      return String(expression.value);
    case 'variable':
      return expression.name;
    case 'negation':
      return `−${bracketed(expression.operand, 'sum', 'negation')}`;
    case 'sum':
      return expression.terms.map(formatTerm).join(' ');
    case 'product':
      return expression.factors
        .map((factor, i) => bracketed(factor, 'sum', ...(i > 0 ? ['negation' as const] : [])))
        .join('·');
    case 'power': {
      const exponent = formatNumber(expression.exponent);
      return `${bracketed(expression.base, 'sum', 'negation', 'product', 'power')}^${exponent.includes('^') ? `(${exponent})` : exponent}`;
    }
  }
}

function formatTerm(term: Expression, index: number): string {
  if (index === 0) return bracketed(term, 'sum');
  return term.kind === 'negation' ? `− ${bracketed(term.operand, 'sum', 'negation')}` : `+ ${bracketed(term, 'sum')}`;
}

function bracketed(expression: Expression, ...kinds: Expression['kind'][]): string {
  return kinds.includes(expression.kind) ? `(${format(expression)})` : format(expression);
}

function formatNumber(value: bigint): string {
  return value > 1024n && isPowerOfTwo(value) ? `2^${bitLength(value) - 1}` : String(value);
}
