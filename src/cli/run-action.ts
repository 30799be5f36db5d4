import { appendFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { EXIT, exitCodeOf, UNFINISHED } from '../task/supervised/results.js';
import { usageError, type Diagnostic } from '../base/diagnostic.js';
import type { NamedResult, ProjectResult, RunResult } from '../base/result/run.js';
import type { Checker } from '../project/run-item.js';
import { runProject, type RunOptions } from '../project/run.js';
import { formatDiagnostic } from '../report/diagnostic.js';
import { requireWritable, withdrawReport, writeGenerated } from '../report/generated-file.js';
import { formatAnnotations, formatStepSummary, withoutCommands } from '../report/github.js';
import { formatJUnit } from '../report/junit.js';
import { formatProject, formatResultLines } from '../report/project.js';
import { someOf } from '../report/text.js';
import { print, usesColor } from './output.js';
import { StatusLine } from './progress.js';

export interface RunFlags extends Pick<
  RunOptions,
  'jobs' | 'shard' | 'cache' | 'cacheDir' | 'certificate' | 'certified'
> {
  junit?: string;
  report?: string;
  json?: boolean;
}

const WORST_FIRST = [EXIT.different, EXIT.fault, EXIT.error, EXIT.unknown];
const onGitHub = process.env.GITHUB_ACTIONS === 'true';
const inert = (text: string): string => (onGitHub ? withoutCommands(text) : text);

export async function runAction(config: string, { junit, report, json, ...options }: RunFlags): Promise<void> {
  // Both earlier reports go before either path can be refused.
  if (junit !== undefined) withdrawReport(junit, () => formatJUnit(UNFINISHED));
  const page = report === undefined ? undefined : (await import('./project-report.js')).projectReport(report, config);
  if (junit !== undefined) requireWritable(junit);
  if (junit !== undefined && report !== undefined && resolve(junit) === resolve(report)) {
    throw usageError('--junit and --report name the same file');
  }
  const lines = json ? process.stderr : process.stdout;
  const result = await runShowingProgress({ ...options, config }, lines, page?.checker);
  page?.write(result);
  if (junit !== undefined) writeGenerated(junit, formatJUnit(result));
  print<ProjectResult>(result, json, (project, color) => inert(formatProject(project, color)));
  const codes = 'error' in result ? [exitCodeOf(result)] : result.checks.map(exitCodeOf);
  if (onGitHub && !reportToGitHub(result, lines)) codes.push(EXIT.error);
  process.exitCode = WORST_FIRST.find((code) => codes.includes(code)) ?? EXIT.equivalent;
}

/** A line for each result as it comes, and on a terminal one more for what is still to do. */
async function runShowingProgress(
  options: RunOptions,
  lines: NodeJS.WriteStream,
  checker?: Checker,
): Promise<RunResult> {
  let waiting = new Set<string>();
  let total = 0;
  const warned = new Set<string>();
  const statusText = (): string => `${total - waiting.size} of ${total} done; waiting for ${someOf([...waiting], 3)}`;
  const status = new StatusLine(statusText, 0);
  // The checks of a sweep all give the same warnings.
  const warn = (warning: Diagnostic): void => {
    const text = formatDiagnostic(warning, 'warning', usesColor(process.stderr));
    if (!warned.has(text)) process.stderr.write(`${inert(text)}\n`);
    warned.add(text);
  };
  const onStart = (names: string[]): void => {
    [waiting, total] = [new Set(names), names.length];
  };
  const onResult = (check: NamedResult): void => {
    waiting.delete(check.name);
    status.clear();
    check.warnings.forEach(warn);
    lines.write(`${inert(formatResultLines(check, usesColor(lines)))}\n`);
  };
  try {
    return await runProject({ ...options, onStart, onResult }, checker);
  } finally {
    status.end();
  }
}

/** The runner reads commands from both streams. False if the summary could not be written. */
function reportToGitHub(result: RunResult, stream: NodeJS.WriteStream): boolean {
  const { GITHUB_WORKSPACE = '.', GITHUB_STEP_SUMMARY } = process.env;
  for (const annotation of formatAnnotations(result, GITHUB_WORKSPACE)) stream.write(`${annotation}\n`);
  try {
    if (GITHUB_STEP_SUMMARY) appendFileSync(GITHUB_STEP_SUMMARY, formatStepSummary(result));
    return true;
  } catch (error) {
    const message = `the step summary was not written: ${(error as Error).message}`;
    process.stderr.write(`${formatDiagnostic({ code: 'cannot-write', message }, 'error')}\n`);
    return false;
  }
}
