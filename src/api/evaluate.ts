import type { ErrorResult, Evaluation } from '../base/result/check.js';
import { EVALUATE_OPTIONS, type EvaluateOptions } from '../task/options/commands.js';
import { unknownOption } from '../task/options/option.js';
import { supervise, type Controls } from '../task/isolation/supervise.js';
import { errorResult } from '../task/supervised/results.js';

/** The outputs of a combinational design for given inputs. */
export async function evaluate({
  signal,
  ...options
}: EvaluateOptions & Pick<Controls, 'signal'>): Promise<Evaluation | ErrorResult> {
  const misspelt = unknownOption(EVALUATE_OPTIONS, options);
  if (misspelt !== undefined) return errorResult(misspelt);
  const ending = await supervise('evaluate', options, { signal });
  const { seconds } = ending;
  if (ending.kind === 'finished') return { ...ending.result, seconds };
  if (ending.kind === 'failed') return errorResult(ending.error, seconds);
  return errorResult(
    { code: 'limit-reached', message: `the ${ending.limit} limit was reached while the design was read` },
    seconds,
  );
}
