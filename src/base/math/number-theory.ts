import type { Budget } from '../budget.js';
import { bitLength, trailingZeros } from './bits.js';

/** A divisor of a modulus that is coprime to the rest of it. Without `prime`, it could not be factored. */
export interface Factor {
  modulus: bigint;
  prime?: bigint;
}

/** Miller–Rabin with these bases is exact below this bound. */
const BASES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n, 41n];
const EXACT_BELOW = 3_317_044_064_679_887_385_961_981n;
const TRIAL_DIVISORS = 1000n;
const RHO_STEPS = 100_000;
const RHO_BITS = 128;

/** From 0 to modulus − 1. */
export function residue(value: bigint, modulus: bigint): bigint {
  const rest = value % modulus;
  return rest < 0n ? rest + modulus : rest;
}

export function modularPower(base: bigint, exponent: bigint, modulus: bigint, budget?: Budget): bigint {
  const cost = Math.ceil(bitLength(modulus) / 256);
  let result = 1n;
  for (const digit of exponent.toString(2)) {
    budget?.spend(cost);
    result = (result * result * (digit === '1' ? base : 1n)) % modulus;
  }
  return result;
}

/**
 * Prime powers, as far as they are easy to find, and what is left. By the Chinese remainder theorem a congruence holds mod
 * all of them or not at all.
 */
export function coprimeFactors(modulus: bigint): Factor[] {
  const factors: Factor[] = [];
  for (let rest = modulus; rest > 1n;) {
    const prime = primeDivisor(rest);
    if (prime === undefined) return [...factors, { modulus: rest }];
    const power = largestPowerDividing(rest, prime);
    factors.push({ modulus: power, prime });
    rest /= power;
  }
  return factors;
}

/**
 * A small exponent that gives the same power of every integer. Mod pᵏ, powers from the k-th on repeat with period φ(pᵏ):
 * by Euler's theorem for a base that p does not divide, and because they are 0 for any other.
 */
export function leastExponent(exponent: bigint, { modulus, prime }: Factor): bigint {
  if (prime === undefined) return exponent;
  let k = 0n;
  for (let power = 1n; power < modulus; power *= prime) k++;
  return exponent <= k ? exponent : k + ((exponent - k) % (modulus - modulus / prime));
}

function largestPowerDividing(value: bigint, divisor: bigint): bigint {
  if (value % divisor !== 0n) return 1n;
  const even = largestPowerDividing(value, divisor * divisor);
  return value % (even * divisor) === 0n ? even * divisor : even;
}

function primeDivisor(value: bigint): bigint | undefined {
  for (let divisor = 2n; divisor < TRIAL_DIVISORS; divisor++) {
    if (value % divisor === 0n) return divisor;
  }
  if (value < EXACT_BELOW && BASES.every((base) => passesMillerRabin(value, base))) return value;
  const divisor = bitLength(value) <= RHO_BITS ? pollardRho(value) : undefined;
  return divisor === undefined ? undefined : primeDivisor(divisor);
}

function passesMillerRabin(value: bigint, base: bigint): boolean {
  const twos = trailingZeros(value - 1n);
  let power = modularPower(base, (value - 1n) >> BigInt(twos), value);
  if (power === 1n) return true;
  for (let i = 0; i < twos; i++, power = (power * power) % value) {
    if (power === value - 1n) return true;
  }
  return false;
}

/** A proper divisor, if one turns up. */
function pollardRho(value: bigint): bigint | undefined {
  let [slow, fast, offset] = [2n, 2n, 1n];
  const next = (x: bigint): bigint => (x * x + offset) % value;
  for (let step = 0; step < RHO_STEPS; step++) {
    [slow, fast] = [next(slow), next(next(fast))];
    const divisor = gcd(slow - fast, value);
    if (divisor === value) [slow, fast, offset] = [2n, 2n, offset + 1n];
    else if (divisor > 1n) return divisor;
  }
  return undefined;
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}
