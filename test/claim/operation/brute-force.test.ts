// Random small units: each verdict against a search of all runs.
import { expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import { compareModules, type Compared } from '../../support/compare.js';
import { randomSubject, verilogOf, type Subject } from './random-unit.js';
import { truthOf } from './truth.js';

const FIRST = Number(process.env.POLYEQ_FIRST ?? 1);
const UNITS = Number(process.env.POLYEQ_UNITS ?? 10);
const LONGEST_RESET = 8;

function decide({ unit, within, ...options }: Subject): Promise<Compared> {
  const { spec, impl } = verilogOf(unit);
  return compareModules(spec, impl, { ...options, within: within.join(':'), reset: unit.clear && 'rst', threads: 1 });
}

/** Throws if the verdict is false. Gives what else is worth counting. */
function judge(subject: Subject, { verdict, proved, counterexample, error }: Compared): string {
  const resetCycles = verdict === 'equivalent' ? Number(/of (\d) cycle/.exec(proved![0])?.[1] ?? 0) : LONGEST_RESET;
  const { failsAfter, sticks, canStart } = truthOf(subject, resetCycles);
  if (verdict === 'equivalent') expect([failsAfter, sticks, canStart]).toEqual([undefined, false, true]);
  if (verdict === 'error') expect(error!.code === 'never-starts' ? canStart : false).toBe(false);
  if (verdict !== 'different') return error?.code ?? verdict;
  expect(failsAfter !== undefined || (sticks && canStart)).toBe(true);
  const { events, fault } = counterexample!;
  const length = events!.filter((each) => !each.includes('reset')).length;
  if (fault !== 'no start') expect(length >= failsAfter!).toBe(true);
  return fault === 'no start' || length === failsAfter ? verdict : 'different, by a longer run';
}

test(
  'verdicts on random units agree with a search of all their runs',
  async () => {
    const counts: Record<string, number> = { equivalent: 0, different: 0, unknown: 0 };
    for (let seed = FIRST; seed < FIRST + UNITS; seed++) {
      const subject = randomSubject(new Random(Math.imul(seed, 0x9e3779b1)));
      const result = await decide(subject);
      const { spec, impl } = verilogOf(subject.unit);
      const about = `${result.verdict}, seed ${seed}, ${JSON.stringify({ ...subject, unit: undefined })}\n${spec}\n${impl}`;
      let kind = 'false';
      expect(() => (kind = judge(subject, result)), about).not.toThrow();
      counts[kind] = (counts[kind] ?? 0) + 1;
    }
    if (process.env.POLYEQ_UNITS) console.log(counts);
    expect(Math.min(counts.equivalent, counts.different)).toBeGreaterThan(UNITS / 5);
    expect(counts.unknown).toBeLessThan(UNITS / 12);
  },
  5000 * UNITS,
);
