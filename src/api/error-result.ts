import type { ErrorResult } from '../base/result/check.js';
import type { Diagnostic } from '../base/diagnostic.js';

export function errorResult(error: Diagnostic, seconds = 0, warnings: Diagnostic[] = []): ErrorResult {
  return { verdict: 'error', error, warnings, seconds };
}
