import type { ErrorResult } from '../result/check.js';
import type { Diagnostic } from '../input/diagnostic.js';

export function errorResult(error: Diagnostic, seconds = 0, warnings: Diagnostic[] = []): ErrorResult {
  return { verdict: 'error', error, warnings, seconds };
}
