// Deciding a claim by evaluating it.
import { LimitReached, type Budget } from '../../base/budget.js';
import type { Factor } from '../../base/math/number-theory.js';
import { Random } from '../../base/math/random.js';
import { degreeIn, differenceOf, valueAt, type Identity, type Point } from '../../read/identity/expression.js';
import { smarandache } from '../algebra/polynomial/falling-factorial.js';

/** Sides that differ mod this prime differ over the integers, however large their values are. */
export const LARGE_PRIME = 2n ** 61n - 1n;
const SAMPLE_BITS = [1, 2, 2, 3, 3, 4, 6, 8, 16, 32, 64, 64];
/** A witness is easier to check by hand if it is small, so these are tried for each variable. */
const SMALL_VALUES = 70n;
/** Each point is an evaluation of both sides. */
const MOST_POINTS = 3_000_000n;

/** A small point where the claim fails, if random points show one. */
export function refuteBySampling(identity: Identity, budget: Budget): Point | undefined {
  const difference = differenceOf(identity);
  const fails = (point: Point): boolean => valueAt(difference, point, identity.modulus ?? LARGE_PRIME, budget) !== 0n;
  const random = new Random();
  for (const bits of SAMPLE_BITS) {
    const point = new Map([...identity.variables].map(([name, { isBit }]) => [name, random.bits(isBit ? 1 : bits)]));
    if (fails(point)) return lowered(point, fails);
  }
  return undefined;
}

function lowered(point: Map<string, bigint>, fails: (point: Point) => boolean): Point {
  for (const [name, value] of point) {
    let small = 0n;
    while (small < value && small < SMALL_VALUES && !fails(point.set(name, small))) small++;
    point.set(name, small < SMALL_VALUES ? small : value);
  }
  return point;
}

/**
 * Decides a claim on a grid of points. A polynomial is a sum of falling factorials whose coefficients follow from its values at
 * 0 … d, where d is its degree or SF(m) − 1 if that is less. So it is 0 everywhere if it is 0 there, variable by variable.
 */
export function refuteOnGrid(identity: Identity, factor: Factor | undefined, budget: Budget): Point | undefined {
  const difference = differenceOf(identity);
  const axes = [...identity.variables].map(([name, { isBit }]) => ({
    name,
    size: isBit ? 2n : degreeIn(difference, name) + 1n,
  }));
  // SF(pᵏ) is at least p.
  if (factor?.prime !== undefined && factor.prime <= MOST_POINTS) {
    const longest = axes.reduce((most, { size }) => Math.max(most, Number(size)), 0);
    const vanishing = smarandache(factor.modulus, Math.min(longest, Number(MOST_POINTS)));
    for (const axis of axes) if (vanishing < axis.size) axis.size = BigInt(vanishing);
  }
  const count = axes.reduce((product, { size }) => product * size, 1n);
  if (count > MOST_POINTS) throw new LimitReached(`more than ${MOST_POINTS} points would have to be tried`);
  const point = new Map<string, bigint>();
  for (let index = 0n; index < count; index++) {
    let rest = index;
    for (const { name, size } of axes) {
      point.set(name, rest % size);
      rest /= size;
    }
    if (valueAt(difference, point, factor?.modulus, budget) !== 0n) return point;
  }
  return undefined;
}
