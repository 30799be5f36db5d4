import { EVALUATE_KEYS, type Controls, type EvaluateOptions } from '../task/options/options.js';
import type { ErrorResult, Evaluation } from '../base/result/check.js';
import { supervise } from './isolation/supervise.js';
import { errorResult } from './error-result.js';
import { unknownOption } from './unknown-option.js';

/** The outputs of a combinational design for given inputs. */
export async function evaluate({ signal, ...options }: EvaluateOptions & Pick<Controls, 'signal'>): Promise<Evaluation | ErrorResult> {
  const misspelt = unknownOption(options, EVALUATE_KEYS);
  if (misspelt !== undefined) return misspelt;
  const ending = await supervise('evaluate', options, { signal });
  const { seconds } = ending;
  if (ending.kind === 'finished') return { ...ending.result, seconds };
  if (ending.kind === 'failed') return errorResult(ending.error, seconds);
  return errorResult({ code: 'limit-reached', message: `the ${ending.limit} limit was reached while the design was read` }, seconds);
}
