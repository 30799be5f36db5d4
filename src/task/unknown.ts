// The words of an "unknown": which stage met which limit, and what to try.
import type { Case, Stage, Unknown } from '../base/result/steps.js';
import type { Outcome } from '../claim/miter/prover.js';

export interface Stop {
  limit: Unknown['limit'];
  stage?: Stage;
  /** What the stage said last. */
  detail?: string;
  /** The cases of a split that are not proved. */
  cases?: string[];
}

function describeStop({ limit, stage, detail }: Stop): string {
  const cause = {
    time: 'The time limit was reached',
    memory: 'The memory limit was reached',
    method: 'No stage could decide it; the longest try was',
  }[limit];
  if (stage === undefined)
    return limit === 'method' ? 'No stage was left to try.' : `${cause} before any stage started.`;
  return `${cause} in the stage '${stage}'${detail ? `: ${detail}` : ''}.`;
}

export function raiseLimit(limit: Unknown['limit']): string[] {
  return { time: ['a longer --timeout'], memory: ['a higher --memory, or a machine with more'], method: [] }[limit];
}

export function unknownOf(stop: Stop, remaining: string[], skipped: readonly Stage[]): Unknown {
  const suggestions = [
    ...(skipped.length > 0 ? [`the stages that were left out: ${skipped.join(', ')}`] : []),
    ...raiseLimit(stop.limit),
    ...(remaining.length > 1 ? ['one output at a time, with --output'] : []),
    'smaller widths with -P, to see whether a bug shows there',
    'a split on a mode or an amount, with --split',
    'a design halfway between the two, and a check of each step',
  ];
  return {
    ...(stop.stage && { stage: stop.stage }),
    limit: stop.limit,
    message: describeStop(stop),
    remaining: [...remaining, ...(stop.cases ?? [])],
    suggestions,
  };
}

/** Why these outputs stayed open, by the stage that worked longest on the first. */
export function stopOf(open: readonly Outcome[], isOutOfTime: boolean): Stop {
  const longest = open[0]?.steps.toSorted((a, b) => a.seconds - b.seconds).at(-1);
  const limit = isOutOfTime || open.some(({ outOfTime }) => outOfTime) ? 'time' : 'method';
  const cases = open.flatMap(({ name, steps }) =>
    steps.flatMap((step) => openCases(step.cases ?? []).map((path) => `${name} where ${path}`)),
  );
  return { limit, stage: longest?.stage, detail: longest?.detail, cases };
}

/** A split that has proved nothing says no more than the claim that it splits. */
function openCases(cases: readonly Case[]): string[] {
  if (cases.every(({ verdict, cases: inner }) => verdict === 'unknown' && openCases(inner ?? []).length === 0))
    return [];
  return cases
    .filter(({ verdict }) => verdict === 'unknown')
    .flatMap(({ name, cases: inner }) => {
      const paths = openCases(inner ?? []);
      return paths.length === 0 ? [name] : paths.map((path) => `${name}, ${path}`);
    });
}
