import type { ErrorResult } from '../../base/result/check.js';
import type { Explanation } from '../../base/result/explanation.js';
import type { ExplainOptions, Explained } from '../explain.js';
import { resultOf } from './check.js';
import { supervise, type Supervision } from '../isolation/supervise.js';
import { errorResult } from './results.js';

type FullExplanation = Explanation & Pick<Explained, 'modules' | 'sources'>;

/** The polynomials and labels of one design or two, and for two their check. */
export async function explain(
  options: ExplainOptions,
  supervision: Supervision,
): Promise<FullExplanation | ErrorResult> {
  const ending = await supervise('explain', options, supervision);
  const { seconds } = ending;
  if (ending.kind === 'failed') return errorResult(ending.error, seconds);
  const last = ending.kind === 'finished' ? ending.result : ending.sofar;
  if (last === undefined) {
    return errorResult(
      { code: 'limit-reached', message: 'the time or memory limit was reached before anything was explained' },
      seconds,
    );
  }
  const { comparison: untimed, ...rest } = last;
  if (untimed === undefined) return { ...rest, seconds };
  const comparison = resultOf(
    ending.kind === 'finished' ? { ...ending, result: untimed } : { ...ending, sofar: untimed },
    options,
  );
  if (comparison.verdict === 'error') return comparison;
  return {
    verdict: comparison.verdict,
    ...rest,
    comparison,
    warnings: [...comparison.warnings, ...rest.warnings],
    seconds,
  };
}
