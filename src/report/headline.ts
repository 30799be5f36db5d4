import type { Comparison } from '../base/result/check.js';
import { plural, someOf } from './text.js';

/** The verdict of a check as one clause. */
export function headline({ verdict, outputs, tops, proved = [] }: Comparison): string {
  const named = tops !== undefined && tops.spec !== tops.impl;
  const pair = named ? `${tops.spec} and ${tops.impl}` : tops ? `the two versions of ${tops.spec}` : 'spec and impl';
  const names = (wanted: Comparison['verdict']): string[] =>
    outputs.filter((output) => output.verdict === wanted).map(({ name }) => name);
  switch (verdict) {
    case 'equivalent':
      return proved.length === 0 ? `${pair} agree on every input` : `${pair} agree as stated below`;
    case 'different':
      return names('different').length === 0
        ? `${pair} disagree`
        : `${pair} disagree on ${someOf(names('different'), 4)}`;
    case 'unknown':
      if (outputs.length === 0) return 'nothing was decided';
      return `${names('equivalent').length} of ${plural(outputs.length, 'output')} proved, and no difference found`;
  }
}
