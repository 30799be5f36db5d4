// The result of `prove` as text.
import type { Proof } from '../base/result/check.js';
import type { ClaimResult, Witness } from '../base/result/identity.js';
import { duration, emphasised, place, plural, printable, VERDICTS } from './text.js';

/** A line a claim, and under a false one its witness. */
export function formatClaims(claims: readonly ClaimResult[], seconds: number, color = false): string {
  const lines = claims.flatMap(({ claim, verdict, counterexample, reason, file, line }) => {
    const first = `${emphasised(VERDICTS[verdict].claim.padEnd(7), VERDICTS[verdict].tint, color)}  ${claim}`;
    const detail = counterexample ? describeWitness(counterexample) : reason;
    return detail === undefined ? [first] : [first, `         ${printable(place({ file, line }))}: ${detail}`];
  });
  const counts = Object.entries(VERDICTS)
    .map(([verdict, { claim }]) => ({ claim, count: claims.filter((result) => result.verdict === verdict).length }))
    .filter(({ count }) => count > 0);
  const tally = counts.map(({ claim, count }) => `${count} ${claim}`).join(', ');
  return [...lines, '', `${plural(claims.length, 'claim')}: ${tally} (${duration(seconds)})`].join('\n');
}

export function formatProof({ claims, seconds, unknown }: Proof, color = false): string {
  return claims.length === 0 && unknown !== undefined ? unknown.message : formatClaims(claims, seconds, color);
}

export function describeWitness({ inputs, left, right }: Witness): string {
  const decimal = (hex: string): bigint => (hex.startsWith('-') ? -BigInt(hex.slice(1)) : BigInt(hex));
  const point = Object.entries(inputs)
    .map(([name, value]) => `${name} = ${decimal(value)}`)
    .join(', ');
  const sides =
    left === undefined || right === undefined
      ? 'the sides differ'
      : `the left side is ${decimal(left)} and the right side is ${decimal(right)}`;
  return point === '' ? sides : `at ${point} ${sides}`;
}
