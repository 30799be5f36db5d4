import { listOf } from '../../base/collections.js';
import type { CheckResult, Comparison } from '../../base/result/check.js';
import type { Untimed } from '../context.js';
import { supervise, type Ending, type Supervision } from '../isolation/supervise.js';
import type { CheckOptions } from '../options/commands.js';
import { unknownOf } from '../unknown.js';
import { errorResult } from './results.js';

export async function superviseCheck(options: CheckOptions, supervision: Supervision): Promise<CheckResult> {
  return resultOf(await supervise('check', options, supervision), options);
}

export function resultOf(ending: Ending<Untimed<Comparison>>, options: CheckOptions): CheckResult {
  const { seconds } = ending;
  if (ending.kind === 'finished') return { ...ending.result, seconds };
  if (ending.kind === 'failed') return errorResult(ending.error, seconds, ending.sofar?.warnings);
  const result: Comparison = { verdict: 'unknown', outputs: [], warnings: [], ...ending.sofar, seconds };
  if (result.verdict === 'different') return result;
  const open = result.outputs.filter(({ verdict }) => verdict === 'unknown').map(({ name }) => name);
  const remaining = ending.sofar === undefined ? ['everything: the designs were still being read'] : open;
  return {
    ...result,
    unknown: unknownOf({ limit: ending.limit, ...ending.progress }, remaining, listOf(options.skip)),
  };
}
