// What bench/certificate-faults.js builds once for each planted fault.
import { Random } from '../../src/base/math/random.js';
import { CHECKS } from '../fuzz/campaign.js';
import { Subject } from '../fuzz/subject.js';
import type { Pair } from '../fuzz/term.js';
import { pairOf, statementOf, stepsFor, verdictOn } from './attack.js';

/** What the fuzzer's checks say of a false proof. */
const FALSE_PROOF = /a false "equivalent"|was rewritten to 0/;

/** The false pairs among so many. Those that differ on the fewest inputs go first, since the provers get furthest on them. */
export function falsePairs(family: string, seeds: number): Pair[] {
  const found = Array.from({ length: seeds }, (_, seed) => {
    const { pair, truth } = new Subject(pairOf(family, seed));
    return { pair, share: truth.differences.length / truth.rows.length };
  });
  const wrong = found.filter(({ share }) => share > 0).sort((a, b) => a.share - b.share);
  return wrong.map(({ pair }) => pair);
}

/** Whether one of these checks of the fuzzer finds that a prover calls the false pair equivalent. */
export async function isFooled(pair: Pair, checks: readonly string[], seconds: number): Promise<boolean> {
  const subject = new Subject(pair);
  for (const check of checks) {
    try {
      await CHECKS[check](subject, new Random(), seconds);
    } catch (error) {
      if (FALSE_PROOF.test(error.message)) return true;
    }
  }
  return false;
}

/** The steps that are written for it. A prover that throws writes none. */
export function certificateFor(pair: Pair, seconds: number): Promise<string[]> {
  return stepsFor(statementOf(new Subject(pair)), seconds).catch(() => []);
}

export function verdictFor(pair: Pair, lines: string[]): string {
  return verdictOn(statementOf(new Subject(pair)), lines);
}
