// What `polyeq verify` finds.
import type { Diagnostic } from '../diagnostic.js';
import type { ErrorResult } from './check.js';

/** What a certificate says that it proves. */
export interface RecordedClaim {
  command: 'check' | 'prove';
  /** Where relative paths start. */
  folder: string;
  /** As the library takes them, without those that only steer the search. */
  options: Record<string, unknown>;
}

export interface Verification {
  /** `incomplete`: all is right but for the steps in `unchecked`. */
  verdict: 'verified' | 'incomplete' | 'rejected';
  claim: RecordedClaim;
  /** The same as a command line. */
  command: string;
  /** How many steps were checked. */
  steps: number;
  /** Each names a claim and what it rests on. */
  unchecked: string[];
  /** Why it is rejected, with the line of the certificate if one step is to blame. */
  rejection?: Diagnostic;
  /** The files that `export` wrote. */
  exported?: string[];
  warnings: Diagnostic[];
  seconds: number;
}

export type VerifyResult = Verification | ErrorResult;
