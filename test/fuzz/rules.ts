import { describe, expect, test } from 'vitest';
import { parsePair } from './notation.js';
import { Subject } from './subject.js';

/** At each width: a left side, a right side that equals it, a near miss that does not, and perhaps an assumption. */
export type Rule = (w: number) => [left: string, right: string, miss: string, assume?: string];

const SMALL_WIDTHS = [1, 2, 3, 4];
const LARGE_WIDTH = 12;

export const subjectOf = (...texts: string[]): Subject => new Subject(parsePair(texts.join(' ')));

/** The three tests of each rule. */
export function testRules(rules: Record<string, Rule>, proves: (subject: Subject) => boolean | Promise<boolean>): void {
  describe.each(Object.entries(rules))('%s', (_, rule) => {
    const at = (width: number, side: 1 | 2): Subject =>
      subjectOf(rule(width)[0], rule(width)[side], rule(width)[3] ?? '');
    const widths = [...SMALL_WIDTHS, LARGE_WIDTH];
    test('fires', async () => {
      for (const width of widths.slice(3)) expect(await proves(at(width, 1)), `width ${width}`).toBe(true);
    });
    test('agrees with every input', async () => {
      expect(SMALL_WIDTHS.filter((width) => !at(width, 1).isEquivalent)).toEqual([]);
      for (const miss of SMALL_WIDTHS.map((width) => at(width, 2)))
        expect(!miss.isEquivalent && (await proves(miss))).toBe(false);
    });
    test('leaves a near miss unproved', async () => {
      expect(at(4, 2).isEquivalent).toBe(false);
      expect(await proves(at(LARGE_WIDTH, 2))).toBe(false);
    });
  });
}
