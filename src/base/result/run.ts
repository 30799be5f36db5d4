import type { Diagnostic, Location } from '../diagnostic.js';
import type { CheckResult, ErrorResult, ProveResult, Verdict } from './check.js';

/** The result of one check, or of one file of identities. */
export type NamedResult = {
  name: string;
  /** Its entry in the project file. */
  location: Location;
  /** It was proved by an earlier run. */
  cached: boolean;
} & (({ kind: 'check' } & CheckResult) | ({ kind: 'proof' } & ProveResult));

export interface ProjectResult {
  /** The first of "different", "error" and "unknown" that any check gave, else "equivalent". */
  verdict: Verdict;
  /** In the order of the project file. */
  checks: NamedResult[];
  warnings: Diagnostic[];
  seconds: number;
}

/** An `ErrorResult`, which has `error`, if no check could be started. */
export type RunResult = ProjectResult | ErrorResult;
