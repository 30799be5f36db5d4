// Workflow commands and the step summary of GitHub Actions.
import { relative, resolve, sep } from 'node:path';
import type { Location } from '../base/diagnostic.js';
import type { NamedResult, RunResult } from '../base/result/run.js';
import { formatDetails, placeOf, summaryOf, tally } from './project.js';
import { termsOf, warningLine } from './terms.js';
import { duration, printable } from './text.js';

const MOST_ROWS = 500;
/** GitHub drops a summary of more than 1 MiB. */
const MOST_BYTES = 1_000_000;
const LONGEST_CELL = 300;
/** With these, the row of one check takes at most half of the summary. */
const MOST_TERMS = 50;
const LONGEST_TERM = 1000;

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

/** Markdown. Failures come first, then the passes that have terms, so that these are the last to be left out. */
export function formatStepSummary(result: RunResult): string {
  if ('error' in result) return `## polyeq\n\n${markdown(result.error.message)}\n`;
  const ordered = result.checks.toSorted((a, b) => urgencyOf(b) - urgencyOf(a));
  const warnings = result.warnings.slice(0, MOST_TERMS).flatMap((warning) => [markdown(warningLine(warning)), '']);
  let bytes = Buffer.byteLength(warnings.join('\n'));
  const rows = ordered.slice(0, MOST_ROWS).map(rowOf);
  const shown = rows.filter((row) => (bytes += Buffer.byteLength(row) + 1) <= MOST_BYTES);
  const head = ['| Check | Verdict | Time | Result |', '|---|---|---|---|'];
  const table = [...head, ...shown, ...leftOut(ordered.slice(shown.length))];
  return ['## polyeq', '', tally(result), '', ...warnings, ...table, '', ''].join('\n');
}

function urgencyOf(check: NamedResult): number {
  return check.verdict === 'equivalent' ? Number(termsOf(check).length > 0) : 2;
}

function rowOf(check: NamedResult): string {
  const verdict = check.verdict === 'equivalent' ? check.verdict : `**${check.verdict}**`;
  const time = check.cached ? 'cached' : duration(check.seconds);
  const terms = termsOf(check);
  const shown = terms.slice(0, MOST_TERMS).map((term) => markdown(term, LONGEST_TERM));
  const more = terms.length > MOST_TERMS ? [`and ${terms.length - MOST_TERMS} more terms, which the log has`] : [];
  const result = [markdown(summaryOf(check)), ...shown, ...more].join('<br>');
  return `| ${markdown(check.name)} | ${verdict} | ${markdown(time)} | ${result} |`;
}

function leftOut(checks: readonly NamedResult[]): string[] {
  if (checks.length === 0) return [];
  const withTerms = checks.filter((check) => urgencyOf(check) === 1).length;
  return ['', `and ${checks.length} more${withTerms === 0 ? '' : `; ${withTerms} pass on terms that the log has`}`];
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
function markdown(text: string, longest = LONGEST_CELL): string {
  const short = printable(text.length > longest ? `${text.slice(0, longest)}…` : text);
  return short
    .replace(/[<>&]/g, (character) => ({ '<': '&lt;', '>': '&gt;', '&': '&amp;' })[character]!)
    .replace(/[\\`*_[\]|~#$!]/g, '\\$&');
}
