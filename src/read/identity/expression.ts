import { LimitReached, type Budget } from '../../base/budget.js';
import type { Location } from '../../base/diagnostic.js';
import { bitLength } from '../../base/math/bits.js';
import { modularPower, residue } from '../../base/math/number-theory.js';

/** An integer polynomial as it was written. Numbers are not negative. */
export type Expression =
  | { kind: 'number'; value: bigint }
  | { kind: 'variable'; name: string }
  | { kind: 'negation'; operand: Expression }
  | { kind: 'sum'; terms: Expression[] }
  | { kind: 'product'; factors: Expression[] }
  | { kind: 'power'; base: Expression; exponent: bigint };

/** left ≡ right (mod modulus), or left = right, for all integers. */
export interface Identity {
  left: Expression;
  right: Expression;
  modulus?: bigint;
  /** Each variable, in the order of its first use, and whether it is limited to 0 and 1. */
  variables: Map<string, { isBit: boolean }>;
  location: Location;
}

export type Point = ReadonlyMap<string, bigint>;

/** Numbers that are computed without a modulus stay below this many bits. */
const MOST_BITS = 2 ** 18;

export function differenceOf({ left, right }: Identity): Expression {
  return { kind: 'sum', terms: [left, { kind: 'negation', operand: right }] };
}

function partsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'number':
    case 'variable':
      return [];
    case 'negation':
      return [expression.operand];
    case 'sum':
      return expression.terms;
    case 'product':
      return expression.factors;
    case 'power':
      return [expression.base];
  }
}

/** With repeats. */
export function namesIn(expression: Expression): string[] {
  return expression.kind === 'variable' ? [expression.name] : partsOf(expression).flatMap(namesIn);
}

/** An upper bound, since terms may cancel. */
export function degreeIn(expression: Expression, name: string): bigint {
  const degrees = partsOf(expression).map((part) => degreeIn(part, name));
  switch (expression.kind) {
    case 'variable':
      return expression.name === name ? 1n : 0n;
    case 'product':
      return degrees.reduce((a, b) => a + b);
    case 'power':
      return degrees[0] * expression.exponent;
    default:
      return degrees.reduce((a, b) => (a > b ? a : b), 0n);
  }
}

/** By plain arithmetic, from 0 to modulus − 1 if there is a modulus. A variable that is missing is 0. */
export function valueAt(expression: Expression, point: Point, modulus: bigint | undefined, budget: Budget): bigint {
  const kept = (value: bigint): bigint => (modulus === undefined ? checkSize(value) : residue(value, modulus));
  const valueOf = (part: Expression): bigint => {
    budget.spend(1);
    switch (part.kind) {
      case 'number':
        return kept(part.value);
      case 'variable':
        return kept(point.get(part.name) ?? 0n);
      case 'negation':
        return kept(-valueOf(part.operand));
      case 'sum':
        return kept(part.terms.reduce((sum, term) => sum + valueOf(term), 0n));
      case 'product':
        return part.factors.reduce((product, factor) => kept(product * valueOf(factor)), 1n);
      case 'power': {
        const base = valueOf(part.base);
        return modulus === undefined
          ? exactPower(base, part.exponent)
          : modularPower(base, part.exponent, modulus, budget);
      }
    }
  };
  return valueOf(expression);
}

const TOO_LARGE = 1n << BigInt(MOST_BITS);

export function checkSize(value: bigint): bigint {
  if ((value < 0n ? -value : value) >= TOO_LARGE) throw tooLarge();
  return value;
}

function exactPower(base: bigint, exponent: bigint): bigint {
  const bits = bitLength(base < 0n ? -base : base);
  if (bits <= 1) return exponent === 0n ? 1n : exponent % 2n === 0n ? base * base : base;
  if (BigInt(bits - 1) * exponent >= MOST_BITS) throw tooLarge();
  return checkSize(base ** exponent);
}

function tooLarge(): LimitReached {
  return new LimitReached(`a number passed the limit of ${MOST_BITS} bits`);
}
