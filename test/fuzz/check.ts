import type { Random } from '../../src/base/math/random.js';
import type { Subject } from './subject.js';

/** Throws if a prover is wrong about the subject. Otherwise says what came of it, for the tally. */
export type Check = (subject: Subject, random: Random, seconds: number) => string | Promise<string>;

export function insist(holds: boolean, what: string): void {
  if (!holds) throw new Error(what);
}

/** All the rows if they are few, and otherwise some. */
export function someOf<T>(rows: readonly T[], most: number, random: Random): readonly T[] {
  return rows.length <= most
    ? rows
    : [rows[0], rows.at(-1)!, ...Array.from({ length: most - 2 }, () => random.pick(rows))];
}
