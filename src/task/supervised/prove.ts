import type { ProveResult } from '../../base/result/check.js';
import type { ClaimResult } from '../../base/result/identity.js';
import type { Unknown } from '../../base/result/steps.js';
import { supervise, type Supervision } from '../isolation/supervise.js';
import type { ProveOptions } from '../options/commands.js';
import { raiseLimit } from '../unknown.js';
import { errorResult } from './results.js';

export async function superviseProof(options: ProveOptions, supervision: Supervision): Promise<ProveResult> {
  const ending = await supervise('prove', options, supervision);
  const { seconds } = ending;
  if (ending.kind === 'failed') return errorResult(ending.error, seconds);
  const claims = ending.kind === 'finished' ? ending.result : (ending.sofar ?? []);
  const rest = { claims, warnings: [], seconds };
  const refuted = claims.find(({ verdict }) => verdict === 'different');
  if (refuted !== undefined) return { verdict: 'different', counterexample: refuted.counterexample, ...rest };
  const open = claims.filter(({ verdict }) => verdict === 'unknown');
  if (ending.kind === 'stopped') {
    return {
      verdict: 'unknown',
      unknown: unknownOf(ending.limit, open, `the ${ending.limit} limit was reached`),
      ...rest,
    };
  }
  if (claims.length === 0) return errorResult({ code: 'no-claims', message: 'there is no claim to prove' }, seconds);
  if (open.length === 0) return { verdict: 'equivalent', ...rest };
  const reason = open[0].reason ?? 'the time ran out';
  return { verdict: 'unknown', unknown: unknownOf(/\btime\b/.test(reason) ? 'time' : 'method', open, reason), ...rest };
}

function unknownOf(limit: Unknown['limit'], open: readonly ClaimResult[], reason: string): Unknown {
  return {
    stage: 'algebra',
    limit,
    message: `In the stage 'algebra', ${reason}.`,
    remaining: open.map(({ claim }) => claim),
    suggestions: [...raiseLimit(limit), 'smaller claims that imply it'],
  };
}
