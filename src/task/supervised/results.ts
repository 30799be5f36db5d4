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
