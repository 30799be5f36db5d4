// The words of an "unknown": which stage met which limit, and what to try.
import type { Stage, Unknown } from '../base/result/steps.js';
import type { Outcome } from '../claim/miter/prover.js';

export interface Stop {
  limit: Unknown['limit'];
  stage?: Stage;
  /** What the stage said last. */
  detail?: string;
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
    'fixing a mode input with --assume, one value at a time',
    'a design halfway between the two, and a check of each step',
  ];
  return {
    ...(stop.stage && { stage: stop.stage }),
    limit: stop.limit,
    message: describeStop(stop),
    remaining,
    suggestions,
  };
}

/** Why these outputs stayed open, by the stage that worked longest on the first. */
export function stopOf(open: readonly Outcome[], isOutOfTime: boolean): Stop {
  const longest = open[0]?.steps.toSorted((a, b) => a.seconds - b.seconds).at(-1);
  const limit = isOutOfTime || open.some(({ outOfTime }) => outOfTime) ? 'time' : 'method';
  return { limit, stage: longest?.stage, detail: longest?.detail };
}
