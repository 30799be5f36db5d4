import type { ErrorResult } from '../base/result/check.js';
import { didYouMean } from '../base/suggest.js';
import { errorResult } from './error-result.js';

/** A caller without types gets an error for a misspelt option, which would otherwise be ignored. */
export function unknownOption(options: object, keys: readonly string[]): ErrorResult | undefined {
  const key = Object.entries(options).find(([name, value]) => value !== undefined && !keys.includes(name))?.[0];
  return key === undefined ? undefined : errorResult({ code: 'usage', message: `there is no option '${key}'${didYouMean(key, keys)}` });
}
