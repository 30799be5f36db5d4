// Comparisons with zero, as polynomials that are 0 or 1.
import type { Facts, Quotient } from '../facts.js';
import { affine, BIT, floorDiv, isPoint, meet, preimage, type Interval } from '../polynomial/interval.js';
import {
  add,
  addConstant,
  isConstant,
  ONE,
  primitivePart,
  scale,
  subtract,
  term,
  variablesOf,
  ZERO,
  type Polynomial,
  type Terms,
} from '../polynomial/polynomial.js';
import { decideByCases, type Decider } from './by-cases.js';
import { tightRange } from './range.js';

/** In terms. Each variable is tried as a factor, at the cost of a multiplication. */
const LARGEST_FACTORED = 16;

/** [p < 0]. `known` is a bound on p from elsewhere. */
export function isNegative(facts: Facts, p: Polynomial, known?: Interval): Polynomial {
  const range = meet(facts.range(p), known);
  const decided = signOf(range) ?? decideByCases(facts, p, decideSign);
  if (decided !== undefined) return decided;
  // ⌊R / d⌋ < 0 exactly when R < 0.
  const merged = mergeInnerFloor(facts, p);
  if (merged !== undefined) return isNegative(facts, merged.numerator);
  const cleared = withoutQuotient(facts, p);
  if (cleared !== undefined) return isNegative(facts, cleared);
  // For u ≥ 0:  u·Q < 0  ⟺  u > 0 and Q < 0.
  const product = factorOut(facts, p);
  if (product !== undefined)
    return facts.ring.multiply(isNegative(facts, scale(product.factor, -1n)), isNegative(facts, product.cofactor));
  // For f > 0:  f·N + c < 0  ⟺  N + ⌊c / f⌋ < 0,  and  −f·N + c < 0  ⟺  not (f·N − c − 1 < 0).
  const { factor, primitive, offset } = primitivePart(p);
  const shift = factor > 0n ? floorDiv(offset, factor) : floorDiv(-offset - 1n, -factor);
  const atom = { kind: 'negative', argument: addConstant(primitive, shift) } as const;
  facts.boundArgument(facts.atoms.intern(atom), affine(preimage(range, factor, offset), 1n, shift));
  return factor > 0n ? facts.atom(atom, BIT) : subtract(ONE, facts.atom(atom, BIT));
}

/** [p = 0] */
export function isZero(facts: Facts, p: Polynomial, known?: Interval): Polynomial {
  const range = meet(tightRange(facts, p), known);
  const decided = zeroOf(range) ?? decideByCases(facts, p, (inner, cofactor) => zeroOf(inner.range(cofactor)));
  if (decided !== undefined) return decided;
  if (withoutQuotient(facts, p) !== undefined)
    return subtract(isNegative(facts, addConstant(p, -1n)), isNegative(facts, p));
  // At an end of the range it is an inequality, and so meets the same test written as one.
  if (range.lo === 0n) return isNegative(facts, addConstant(p, -1n));
  if (range.hi === 0n) return subtract(ONE, isNegative(facts, p));
  const { factor, primitive, offset } = primitivePart(p);
  if (offset % factor !== 0n) return ZERO;
  return facts.atom({ kind: 'zero', argument: addConstant(primitive, offset / factor) }, BIT);
}

/**
 * Writes p as ⌊numerator / divisor⌋ if it has a floor with coefficient ±1:
 * Q + ⌊R / d⌋ = ⌊(d·Q + R) / d⌋  and  Q − ⌊R / d⌋ = ⌊(d·Q − R + d − 1) / d⌋.
 */
export function mergeInnerFloor(facts: Facts, p: Polynomial): { numerator: Polynomial; divisor: bigint } | undefined {
  const floorsOf = (q: Polynomial): Quotient[] =>
    [...q.keys()].flatMap((monomial) => {
      const atom = monomial.degree === 1 ? facts.atoms.get(monomial.variables[0]) : undefined;
      const isUnit = q.get(monomial) === 1n || q.get(monomial) === -1n;
      return atom?.kind === 'floor' && isUnit
        ? [{ value: term(monomial, 1n), argument: atom.argument, divisor: atom.divisor }]
        : [];
    });
  const floors = floorsOf(p);
  const outermost = Math.max(...floors.flatMap(({ value }) => variablesOf(value)));
  // The outermost floor must give way to older atoms, or merging might not end.
  const isOlder = ({ value, argument }: Quotient): boolean =>
    variablesOf(value).every((variable) => variable <= outermost) &&
    variablesOf(argument).every((variable) => variable < outermost);
  for (const { value, argument, divisor } of floors.length === 1
    ? floors
    : floors.length === 2
      ? facts.roundings.filter(isOlder)
      : []) {
    for (const sign of [1n, -1n]) {
      const rest = add(p, value, -sign);
      if (variablesOf(rest).some((variable) => floors.some((floor) => variablesOf(floor.value).includes(variable))))
        continue;
      const numerator = add(scale(rest, divisor), argument, sign);
      return { numerator: sign === 1n ? numerator : addConstant(numerator, divisor - 1n), divisor };
    }
  }
  return undefined;
}

/**
 * A polynomial with the sign of p, without p's outermost quotient, if that has the coefficient ±1. For b > 0:
 * X + ⌊a / b⌋ < 0  ⟺  X·b + a < 0,  and  X − ⌊a / b⌋ < 0  ⟺  X·b − a + b − 1 < 0.
 */
function withoutQuotient(facts: Facts, p: Polynomial): Polynomial | undefined {
  const { atoms, ring } = facts;
  const variable = variablesOf(p).findLast((each) => atoms.get(each).kind === 'quotient');
  const atom = variable === undefined ? undefined : atoms.get(variable);
  if (atom?.kind !== 'quotient') return undefined;
  const [a, b] = atom.operands.map((operand) => facts.simplify(operand));
  const sign = p.get(ring.monomial([variable!], [1])) ?? 0n;
  const rest = add(p, ring.of(variable!), -sign);
  if (sign ** 2n !== 1n || facts.range(b).lo <= 0n) return undefined;
  const numerator = add(ring.multiply(rest, b), sign === 1n ? a : addConstant(subtract(b, a), -1n));
  // What is left must be older than the quotient, or this might not end.
  const isNew = (each: number): boolean => each >= variable! && atoms.get(each).kind === 'quotient';
  return variablesOf(numerator).some(isNew) ? undefined : numerator;
}

/** Writes p as (v + c)·q for a variable v of p and a constant c, where v + c does not change its sign. */
function factorOut(facts: Facts, p: Polynomial): { factor: Polynomial; cofactor: Polynomial } | undefined {
  const { ring } = facts;
  if (p.size > LARGEST_FACTORED || [...p.keys()].every(({ degree }) => degree <= 1)) return undefined;
  for (const variable of variablesOf(p).filter((candidate) => !ring.isBit(candidate))) {
    const cofactor: Terms = new Map();
    for (const [monomial, coefficient] of p) {
      const index = monomial.variables.indexOf(variable);
      if (index >= 0) cofactor.set(ring.withExponent(monomial, index, monomial.exponents[index] - 1), coefficient);
    }
    const [[monomial, coefficient]] = cofactor;
    const factor = addConstant(ring.of(variable), (p.get(monomial) ?? 0n) / coefficient);
    const { lo, hi } = facts.range(factor);
    if (isConstant(cofactor) || (lo < 0n && hi > 0n) || subtract(p, ring.multiply(factor, cofactor)).size > 0) continue;
    return lo < 0n ? { factor: scale(factor, -1n), cofactor: scale(cofactor, -1n) } : { factor, cofactor };
  }
  return undefined;
}

const decideSign: Decider = (facts, p) => signOf(facts.range(p)) ?? signOf(tightRange(facts, p));

function signOf({ lo, hi }: Interval): Polynomial | undefined {
  return lo >= 0n ? ZERO : hi < 0n ? ONE : undefined;
}

function zeroOf(range: Interval): Polynomial | undefined {
  return range.lo > 0n || range.hi < 0n ? ZERO : isPoint(range) ? ONE : undefined;
}
