// What bench/certificate-faults.js builds once for each planted fault.
import { Subject } from '../fuzz/subject.js';
import type { Pair } from '../fuzz/term.js';
import { decide } from '../../src/prove/waterfall/waterfall.js';
import { pairOf, statementOf, stepsFor, verdictOn } from './attack.js';

/** Pairs that differ on few inputs, so that the provers have to get far on them. */
export function falsePairs(family: string, count: number): Pair[] {
  const pairs: Pair[] = [];
  for (let seed = 0; pairs.length < count; seed++) {
    const subject = new Subject(pairOf(family, seed));
    const { differences, rows } = subject.truth;
    if (differences.length > 0 && differences.length <= rows.length / 4) pairs.push(subject.pair);
  }
  return pairs;
}

/** Whether the provers call the pair equivalent without simulation, and the steps that they then write. */
export async function attempt(pair: Pair, seconds: number): Promise<{ isFooled: boolean; lines: string[] }> {
  const { graph, claim } = new Subject(pair);
  const [decision] = await decide(graph, [claim], { seconds, skip: ['simulation', 'z3'] });
  const lines = await stepsFor(statementOf(new Subject(pair)), seconds, false);
  return { isFooled: decision.verdict === 'equivalent', lines };
}

export function verdictFor(pair: Pair, lines: string[]): string {
  return verdictOn(statementOf(new Subject(pair)), lines);
}
