import type { VerifyResult } from '../base/result/verification.js';
import type { Controls } from '../task/isolation/supervise.js';
import { VERIFY_OPTIONS, type VerifyOptions } from '../task/options/commands.js';
import { unknownOption } from '../task/options/option.js';
import { errorResult } from '../task/supervised/results.js';

/** Reads the designs or identities anew, and checks a certificate for them without any prover. */
export async function verify({ signal, onProgress, ...options }: VerifyOptions & Controls): Promise<VerifyResult> {
  const misspelt = unknownOption(VERIFY_OPTIONS, options);
  if (misspelt) return errorResult(misspelt);
  const { superviseVerification } = await import('../task/supervised/verify.js');
  return superviseVerification(options, { signal, onProgress });
}
