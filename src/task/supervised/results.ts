import type { Diagnostic } from '../../base/diagnostic.js';
import type { CheckResult, ErrorResult, ProveResult } from '../../base/result/check.js';

export const EXIT = { equivalent: 0, different: 1, error: 2, unknown: 3, fault: 4 } as const;

export function exitCodeOf(result: CheckResult | ProveResult): number {
  if (result.verdict !== 'error') return EXIT[result.verdict];
  if (result.error.code === 'limit-reached') return EXIT.unknown;
  return result.error.code === 'internal-error' ? EXIT.fault : EXIT.error;
}

export function errorResult(error: Diagnostic, seconds = 0, warnings: Diagnostic[] = []): ErrorResult {
  return { verdict: 'error', error, warnings, seconds };
}

/** What a report says until its run has finished. */
export const UNFINISHED = errorResult({
  code: 'unfinished',
  message: 'the run that writes this report has not finished: it is still at work, or it was stopped',
});

/** A pass whose report could not be written is an error. Any other verdict matters more than that. */
export function requireWritten(result: CheckResult): CheckResult {
  const failure = result.warnings.find(({ code }) => code === 'cannot-write');
  if (failure === undefined || result.verdict !== 'equivalent') return result;
  const others = result.warnings.filter((warning) => warning !== failure);
  return errorResult(failure, result.seconds, others);
}
