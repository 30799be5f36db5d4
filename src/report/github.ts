// Workflow commands and the step summary of GitHub Actions.
import { relative, resolve, sep } from 'node:path';
import type { Location } from '../base/diagnostic.js';
import type { RunResult } from '../base/result/run.js';
import { formatDetails, placeOf, summaryOf, tally } from './project.js';
import { duration, printable } from './text.js';

const MOST_ROWS = 500;
/** GitHub drops a summary of more than 1 MiB. */
const MOST_BYTES = 1_000_000;
const LONGEST_CELL = 300;

/**
 * An `::error` command for each check that is not proved. GitHub shows only the first ten, so differences come first.
 * It takes paths from the top of `workspace`.
 */
export function formatAnnotations(result: RunResult, workspace: string): string[] {
  if ('error' in result) return [annotation('polyeq', result.error.message, result.error, workspace)];
  return result.checks
    .filter(({ verdict }) => verdict !== 'equivalent')
    .sort((a, b) => Number(b.verdict === 'different') - Number(a.verdict === 'different'))
    .map((check) => annotation(`${check.name}: ${check.verdict}`, formatDetails(check), placeOf(check), workspace));
}

/** The runner obeys a line that starts with `::`, and `##[` anywhere. A word joiner keeps such text from being a command. */
export function withoutCommands(text: string): string {
  return text.replace(/^(\s*:):/gm, '$1\u2060:').replaceAll('##[', '##\u2060[');
}

/** Markdown, with the checks that need attention first. */
export function formatStepSummary(result: RunResult): string {
  if ('error' in result) return `## polyeq\n\n${markdown(result.error.message)}\n`;
  const ordered = result.checks.toSorted(
    (a, b) => Number(a.verdict === 'equivalent') - Number(b.verdict === 'equivalent'),
  );
  const rows = ordered.slice(0, MOST_ROWS).map((check) => {
    const verdict = check.verdict === 'equivalent' ? check.verdict : `**${check.verdict}**`;
    const time = check.cached ? 'cached' : duration(check.seconds);
    return `| ${markdown(check.name)} | ${verdict} | ${markdown(time)} | ${markdown(summaryOf(check))} |`;
  });
  let bytes = 0;
  const shown = rows.filter((row) => (bytes += Buffer.byteLength(row) + 1) <= MOST_BYTES);
  const more = ordered.length > shown.length ? ['', `and ${ordered.length - shown.length} more`] : [];
  const head = ['| Check | Verdict | Time | Result |', '|---|---|---|---|'];
  return ['## polyeq', '', tally(result), '', ...head, ...shown, ...more, '', ''].join('\n');
}

function annotation(
  title: string,
  message: string,
  { file, line, column }: Partial<Location>,
  workspace: string,
): string {
  const path = file && relative(workspace, resolve(file)).replaceAll(sep, '/');
  const properties = Object.entries({ file: path, line, col: column, title: printable(title) }).filter(
    ([, value]) => value !== undefined,
  );
  const settings = properties.map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`);
  return `::error ${settings.join(',')}::${escaped(message, /[%\r\n]/g)}`;
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}

/** Text that stays text in a table cell. */
function markdown(text: string): string {
  const short = printable(text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text);
  return short
    .replace(/[<>&]/g, (character) => ({ '<': '&lt;', '>': '&gt;', '&': '&amp;' })[character]!)
    .replace(/[\\`*_[\]|~#$!]/g, '\\$&');
}
