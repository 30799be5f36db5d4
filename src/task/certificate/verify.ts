// The task of `polyeq verify`.
import { LimitReached, withinLimits } from '../../base/budget.js';
import { InputError } from '../../base/diagnostic.js';
import type { RecordedClaim, Verification } from '../../base/result/verification.js';
import { UnknownStep } from '../../verify/checker.js';
import { verify } from '../../verify/verify.js';
import type { TaskContext } from '../context.js';
import { HEAD_LINES, linesOf, unreadable } from './file.js';
import { statementOf } from './statement.js';

export interface VerifyRequest {
  /** The certificate, and what to call it. */
  path: string;
  name: string;
  claim: RecordedClaim;
  /** The folder for the files that other tools can check. */
  exportTo?: string;
}

export type Findings = Pick<Verification, 'verdict' | 'steps' | 'unchecked' | 'rejection' | 'exported'>;

export async function verifyTask(request: VerifyRequest, context: TaskContext<never>): Promise<Findings> {
  const { path, name, claim, exportTo } = request;
  const statement = await statementOf(claim, context);
  let line = 0;
  function* steps(): Generator<string> {
    line = 0;
    for (const text of linesOf(path)) if (++line > HEAD_LINES) yield text;
  }
  let checked;
  try {
    checked = withinLimits(() => verify(statement, steps(), context.budget));
  } catch (error) {
    if (!(error instanceof UnknownStep)) throw error;
    throw unreadable(name, line, `this release knows no step '${error.message.slice(0, LONGEST_KIND)}'`);
  }
  if (checked instanceof LimitReached) {
    const cause = checked.limit === 'time' ? 'the time limit was reached' : checked.message;
    const message = `the certificate was not checked to its end: ${cause}`;
    throw new InputError({ code: 'limit-reached', message, file: name, line });
  }

  const { checker, rejection } = checked;
  const unchecked = checker.unchecked.map(({ reason }) => reason);
  const counts = { steps: Math.max(0, checked.steps - 1 - unchecked.length), unchecked };
  if (rejection !== undefined) {
    const { message, isOfStep } = rejection;
    const place = isOfStep ? { code: 'wrong-step', line } : { code: 'missing-step' };
    return { verdict: 'rejected', ...counts, rejection: { ...place, message, file: name } };
  }
  const verdict = unchecked.length === 0 ? 'verified' : 'incomplete';
  if (exportTo === undefined) return { verdict, ...counts };
  const { exportSteps } = await import('./export.js');
  return { verdict, ...counts, exported: exportSteps(checker, steps, exportTo) };
}

const LONGEST_KIND = 40;
