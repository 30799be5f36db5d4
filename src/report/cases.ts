// The cases of a split, as a tree that is short enough to read.
import { groupBy } from '../base/collections.js';
import type { Case } from '../base/result/steps.js';
import { plural, someOf } from './text.js';

/** Up to so many cases of one split each get a line. Of more, those that ended alike share one. */
const MOST_LINES = 8;
const MOST_NAMES = 3;

export interface CaseLine {
  names: string;
  verdict: Case['verdict'];
  /** Such as "proved by gates". */
  outcome: string;
  /** The cases of the first that is named. */
  inner: CaseLine[];
}

const OUTCOMES = { equivalent: 'proved', different: 'differs', unknown: 'open' };

export function caseTree(cases: readonly Case[]): CaseLine[] {
  const isShort = cases.length <= MOST_LINES;
  const groups = isShort ? cases.map((each) => [each]) : groupBy(cases, outcomeOf);
  return groups.map((alike) => {
    const [first] = alike;
    const names = alike.map(({ name }) => name);
    const count = alike.length > MOST_NAMES ? `${plural(alike.length, 'case')}: ` : '';
    return {
      names: count + someOf(names, MOST_NAMES),
      verdict: first.verdict,
      outcome: outcomeOf(first),
      inner: caseTree(first.cases ?? []),
    };
  });
}

function outcomeOf({ verdict, method, cases }: Case): string {
  const how = cases === undefined ? method : 'cases';
  return how === undefined ? OUTCOMES[verdict] : `${OUTCOMES[verdict]} by ${how}`;
}

/** Rows of two columns, with inner cases indented. */
export function caseRows(lines: readonly CaseLine[], indent = ''): string[][] {
  return lines.flatMap(({ names, outcome, inner }) => [[indent + names, outcome], ...caseRows(inner, `${indent}  `)]);
}
