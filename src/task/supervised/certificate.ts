// `--certificate` and `--certified`. This file is loaded only if one of them is given.
import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { InputError, type Diagnostic } from '../../base/diagnostic.js';
import type { CheckResult, Comparison, Proof, ProveResult } from '../../base/result/check.js';
import type { Unknown } from '../../base/result/steps.js';
import type { RecordedClaim } from '../../base/result/verification.js';
import { requireWritable, writeGenerated } from '../../report/generated-file.js';
import { someOf } from '../../report/text.js';
import { explaining } from '../certificate/file.js';
import { optionsIn, RECORDED } from '../certificate/recorded-options.js';
import type { CertifyOptions } from '../certificate/write.js';
import { internalError, supervise, type Ending, type Supervision } from '../isolation/supervise.js';
import type { CertificateOptions } from '../options/certificate.js';
import { LIMIT_OPTIONS, type Limits } from '../options/limits.js';
import { resolveOptions, type Given } from '../options/option.js';
import { SEARCH_OPTIONS } from '../options/search.js';
import { raiseLimit } from '../unknown.js';
import { errorResult } from './results.js';

/** Of the time that is left after the verdict, the part for finding steps: alone, and with their check still to come. */
const SHARE = 0.9;
const SHARE_BEFORE_CHECK = 0.7;

type Proved = Comparison | Proof;

export interface Certification {
  command: RecordedClaim['command'];
  options: CertificateOptions & Limits & Given<typeof SEARCH_OPTIONS>;
  supervision: Supervision;
  /** The page that the check writes, which must not show a verdict that no longer stands. */
  report?: string;
}

/** The verdict is found as ever. Only then are the steps looked for, in the time that is left. */
export async function decideAndCertify<Result extends CheckResult | ProveResult>(
  job: Certification,
  decide: () => Promise<Result>,
): Promise<Result> {
  const started = Date.now();
  const seconds = (): number => (Date.now() - started) / 1000;
  const { certificate } = job.options;
  try {
    const path =
      certificate === undefined ? undefined : writablePath(resolve(job.supervision.folder ?? '.', certificate));
    const result = await decide();
    if (result.verdict !== 'equivalent') return result;
    const final = await certified(job, result, path, seconds).catch((error: unknown) => {
      if (error instanceof InputError) return errorResult(error.diagnostic);
      throw error;
    });
    if (final.verdict !== 'equivalent' && job.report !== undefined && !('claims' in final)) {
      const { checkPage } = await import('../../report/page/page.js');
      writeGenerated(
        resolve(job.supervision.folder ?? '.', job.report),
        checkPage({ name: 'the certificate', result: final }),
      );
    }
    return { ...final, seconds: seconds() } as Result;
  } catch (error) {
    if (error instanceof InputError) return errorResult(error.diagnostic, seconds()) as Result;
    throw error;
  }
}

/** The certificate is renamed into place, which must not replace a link or a device. */
function writablePath(path: string): string {
  requireWritable(path);
  if (!existsSync(path)) return path;
  if (statSync(path).isFile()) return realpathSync(path);
  throw new InputError({ code: 'cannot-write', message: `cannot write ${path}: it is not a plain file` });
}

async function certified(
  job: Certification,
  result: Proved,
  path: string | undefined,
  seconds: () => number,
): Promise<Proved> {
  const { command, options } = job;
  const supervision = { ...job.supervision, onReads: undefined };
  const { timeout, memory } = resolveOptions(LIMIT_OPTIONS, options);
  const limits = (): Limits => ({ memory, timeout: Math.max(0.001, timeout - seconds()) });
  const draft = path === undefined ? join(tmpdir(), `polyeq-${randomUUID()}.tmp`) : `${path}.${randomUUID()}.tmp`;
  const name = options.certificate ?? draft;
  const folder = relative(dirname(draft), supervision.folder ?? '.') || '.';
  const claim = { command, folder, options: optionsIn(RECORDED[command], options) };
  const methods = 'outputs' in result ? result.outputs.map((output) => [output.name, methodOf(output)] as const) : [];
  const { skip, split } = resolveOptions(SEARCH_OPTIONS, options);
  const share = options.certified ? SHARE_BEFORE_CHECK : SHARE;
  try {
    const written = finished(
      await supervise('certify', { ...limits(), claim, draft, name, methods, share, skip, split }, supervision),
    );
    if (typeof written === 'string') return stopped(result, written, 'written');
    if (written.unchecked === undefined) return stopped(result, 'time', 'written');
    const { unchecked } = written;
    if (options.certified && unchecked.length === 0) {
      const found = finished(await supervise('verify', { ...limits(), claim, path: draft, name }, supervision));
      if (typeof found === 'string') return stopped(result, found, 'checked');
      if (found.verdict !== 'verified') throw new InputError(internalError(`its own certificate is ${found.verdict}`));
    }
    if (path !== undefined) explaining('cannot-write', `cannot write ${name}`, () => renameSync(draft, path));
    if (unchecked.length === 0) return result;
    return options.certified ? uncertified(result, unchecked) : warned(result, unchecked);
  } finally {
    rmSync(draft, { force: true });
  }
}

function methodOf({ method, steps }: Comparison['outputs'][number]): CertifyOptions['methods'][number][1] {
  return { stage: method, hasCases: steps.some(({ outcome, cases }) => outcome === 'proved' && cases !== undefined) };
}

/** The result of a task, or the limit that stopped it. */
function finished<Result>(ending: Ending<Result>): Result | 'time' | 'memory' {
  if (ending.kind === 'failed') throw new InputError(ending.error);
  return ending.kind === 'stopped' ? ending.limit : ending.result;
}

function warned(result: Proved, unchecked: readonly string[]): Proved {
  const message = `the certificate has no checked steps for ${someOf(unchecked, 3)}, so verify will exit 3`;
  const warning: Diagnostic = { code: 'unchecked-steps', message };
  return { ...result, warnings: [...result.warnings, warning] };
}

function stopped(result: Proved, limit: 'time' | 'memory', what: string): Proved {
  const message = `It was proved, but the ${limit} limit was reached before the certificate was ${what}.`;
  return asUnknown(result, { limit, message, remaining: ['the certificate'], suggestions: raiseLimit(limit) });
}

function uncertified(result: Proved, remaining: string[]): Proved {
  const message = 'It was proved, but not by steps that the certificate checker can confirm.';
  const suggestions = [
    ...raiseLimit('time'),
    '--certificate in place of --certified, and another solver on what verify --export writes',
  ];
  return asUnknown(result, { limit: 'method', message, remaining, suggestions });
}

function asUnknown(result: Proved, unknown: Unknown): Proved {
  const verdict = 'unknown' as const;
  if ('claims' in result)
    return {
      ...result,
      verdict,
      unknown,
      claims: result.claims.map((claim) => ({ ...claim, verdict, reason: unknown.message })),
    };
  return { ...result, verdict, unknown, proved: undefined };
}
