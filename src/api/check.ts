import type { CheckResult } from '../base/result/check.js';
import type { Controls } from '../task/isolation/supervise.js';
import { CHECK_OPTIONS, type CheckOptions } from '../task/options/commands.js';
import { unknownOption } from '../task/options/option.js';
import { certifying } from '../task/supervised/certifying.js';
import { superviseCheck } from '../task/supervised/check.js';
import { errorResult } from '../task/supervised/results.js';

/** Proves two designs equal on every input, or gives an input that tells them apart. */
export async function check({ signal, onProgress, ...options }: CheckOptions & Controls): Promise<CheckResult> {
  const misspelt = unknownOption(CHECK_OPTIONS, options);
  if (misspelt) return errorResult(misspelt);
  const supervision = { signal, onProgress };
  return certifying({ command: 'check', options, supervision }, () => superviseCheck(options, supervision));
}
