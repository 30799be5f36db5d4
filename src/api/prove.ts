import type { ProveResult } from '../base/result/check.js';
import type { Controls } from '../task/isolation/supervise.js';
import { PROVE_OPTIONS, type ProveOptions } from '../task/options/commands.js';
import { unknownOption } from '../task/options/option.js';
import { certifying } from '../task/supervised/certifying.js';
import { superviseProof } from '../task/supervised/prove.js';
import { errorResult } from '../task/supervised/results.js';

/** Proves identities written as mathematics, or gives a witness against one. */
export async function prove({ signal, onProgress, ...options }: ProveOptions & Controls): Promise<ProveResult> {
  const misspelt = unknownOption(PROVE_OPTIONS, options);
  if (misspelt) return errorResult(misspelt);
  const supervision = { signal, onProgress };
  return certifying({ command: 'prove', options, supervision }, () => superviseProof(options, supervision));
}
