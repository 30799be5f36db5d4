// The options of each command, and the plain values that a check starts from.
import type { Source } from '../../base/files/file-system.js';
import type { PairRequest } from '../input/read-pair.js';
import { CERTIFICATE_OPTIONS } from './certificate.js';
import { CLAIM_OPTIONS, type ClaimRequest } from './claim.js';
import { many, names, one } from './kinds.js';
import { LIMIT_OPTIONS } from './limits.js';
import { resolveOptions, type Given, type Table } from './option.js';
import { SEARCH_OPTIONS, type SearchRequest } from './search.js';
import { PAIR_OPTIONS, pairRequest, READ_OPTIONS } from './sources.js';

export const CHECK_OPTIONS = {
  ...PAIR_OPTIONS,
  ...READ_OPTIONS,
  ...CLAIM_OPTIONS,
  ...SEARCH_OPTIONS,
  ...CERTIFICATE_OPTIONS,
  ...LIMIT_OPTIONS,
};

export const PROVE_OPTIONS = {
  files: { kind: many<Source>(), help: '.eq files, one claim a line' },
  text: { kind: many(), flag: '-e, --expression <text>', help: 'a claim' },
  ...CERTIFICATE_OPTIONS,
  ...LIMIT_OPTIONS,
} satisfies Table;

export const VERIFY_OPTIONS = {
  certificate: { kind: one(), help: 'the file that --certificate wrote' },
  export: {
    kind: one(),
    flag: '--export <folder>',
    help: 'write the SAT steps there as CNF and LRAT, and the unchecked ones as SMT-LIB',
  },
  ...PAIR_OPTIONS,
  ...READ_OPTIONS,
  ...CLAIM_OPTIONS,
  files: PROVE_OPTIONS.files,
  text: PROVE_OPTIONS.text,
  ...LIMIT_OPTIONS,
} satisfies Table;

export const EVALUATE_OPTIONS = {
  file: { kind: one<Source>(), help: 'the design' },
  inputs: { kind: names, flag: '--input <name=value>', help: "the value of an input, such as 12, -3, 0x1f or 8'hff" },
  top: { kind: one(), flag: '--top <module>', help: 'the top module' },
  ...READ_OPTIONS,
  ...LIMIT_OPTIONS,
} satisfies Table;

export type CheckOptions = Given<typeof CHECK_OPTIONS>;
export type ProveOptions = Given<typeof PROVE_OPTIONS>;
export type VerifyOptions = Given<typeof VERIFY_OPTIONS> & { certificate: string };
export type EvaluateOptions = Given<typeof EVALUATE_OPTIONS> & { file: Source };

/** Each step of a check is given only its own part. */
export interface CheckRequest {
  sources: PairRequest;
  claim: ClaimRequest;
  search: SearchRequest;
}

export function checkRequest(options: CheckOptions): CheckRequest {
  return {
    sources: pairRequest(options),
    claim: resolveOptions(CLAIM_OPTIONS, options),
    search: resolveOptions(SEARCH_OPTIONS, options),
  };
}
