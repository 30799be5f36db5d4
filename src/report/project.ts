// The results of `run` as text, for the terminal and for the CI formats that quote it.
import picocolors from 'picocolors';
import { isFileName, type Location } from '../base/diagnostic.js';
import type { NamedResult, ProjectResult } from '../base/result/run.js';
import { formatDiagnostic } from './diagnostic.js';
import { headline } from './headline.js';
import { formatProof } from './proof.js';
import { formatComparison } from './terminal.js';
import { scopeOf } from './terms.js';
import { duration, plural, printable } from './text.js';

const TINTS = { equivalent: 'green', different: 'red', unknown: 'yellow', error: 'red' } as const;
const VERDICT_WIDTH = 'equivalent'.length;

/** The verdict, and below a pass its terms. The warnings' full text goes to stderr, so here they are only named. */
export function formatResultLines(check: NamedResult, color = false): string {
  const { name, verdict, cached, seconds, warnings } = check;
  const tinted = picocolors.createColors(color)[TINTS[verdict]];
  const time = cached ? 'cached' : duration(seconds);
  const line = `${tinted(verdict.padEnd(VERDICT_WIDTH))}  ${printable(name)}  (${time})`;
  if (verdict !== 'equivalent') return line;
  const codes = [...new Set(warnings.map(({ code }) => code))];
  const warned = codes.length === 0 ? [] : [`With ${plural(warnings.length, 'warning')}: ${codes.join(', ')}.`];
  const terms = [...scopeOf(check), ...warned].map((term) => `${' '.repeat(VERDICT_WIDTH)}    ${printable(term)}`);
  return [line, ...terms].join('\n');
}

/** Each check that is not proved, in full, and then the counts. */
export function formatProject(result: ProjectResult, color = false): string {
  const failures = result.checks.filter(({ verdict }) => verdict !== 'equivalent');
  const sections = failures.map(
    (check) => `${picocolors.createColors(color).bold(`── ${printable(check.name)}`)}\n${formatDetails(check, color)}`,
  );
  return `\n${[...sections, `${tally(result)} (${duration(result.seconds)})`].join('\n\n')}`;
}

/** What `check` or `prove` would print. */
export function formatDetails(check: NamedResult, color = false): string {
  if (check.verdict === 'error') return formatDiagnostic(check.error, 'error', color);
  return check.kind === 'check' ? formatComparison(check, color) : formatProof(check, color);
}

export function tally({ checks }: ProjectResult): string {
  const cached = checks.filter((check) => check.cached).length;
  const counts = Object.keys(TINTS).flatMap((verdict) => {
    const count = checks.filter((check) => check.verdict === verdict).length;
    return count === 0
      ? []
      : `${count} ${verdict}${verdict === 'equivalent' && cached > 0 ? ` (${cached} cached)` : ''}`;
  });
  return [plural(checks.length, 'check'), counts.join(', ')].filter(Boolean).join(': ');
}

/** One line. */
export function summaryOf(check: NamedResult): string {
  if (check.verdict === 'error') return check.error.message;
  if (check.unknown !== undefined) return check.unknown.message;
  if (check.kind === 'check') return headline(check);
  const refuted = check.claims.find(({ verdict }) => verdict === 'different');
  return refuted === undefined ? `${plural(check.claims.length, 'claim')} proved` : `false: ${refuted.claim}`;
}

/** The line that a reader should look at first. */
export function placeOf(check: NamedResult): Partial<Location> {
  const place = causeOf(check);
  return place?.line === undefined || !isFileName(place.file ?? '') ? check.location : place;
}

function causeOf(check: NamedResult): Partial<Location> | undefined {
  if (check.verdict === 'error') return check.error;
  return check.kind === 'check' ? check.hints?.[0] : check.claims.find(({ verdict }) => verdict === check.verdict);
}
