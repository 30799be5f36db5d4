import type { CheckResult, ProveResult } from '../../base/result/check.js';
import type { Certification } from './certificate.js';

/** The verdict, with a certificate if the options ask for one. */
export async function certifying<Result extends CheckResult | ProveResult>(
  job: Certification,
  decide: () => Promise<Result>,
): Promise<Result> {
  if (job.options.certificate === undefined && !job.options.certified) return decide();
  const { decideAndCertify } = await import('./certificate.js');
  return decideAndCertify(job, decide);
}
