import type { Diagnostic } from '../base/diagnostic.js';
import type { ErrorResult } from '../base/result/check.js';
import { formatDiagnostic } from '../report/diagnostic.js';

const MOST_WARNINGS = 20;

// A reader that has gone, as after `| head`, changes no verdict.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

export function usesColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb';
}

/** Prints a result to stdout as JSON or as text. Warnings, and without `--json` errors, go to stderr. */
export function print<Result extends { warnings: Diagnostic[] }>(
  result: Result | ErrorResult,
  json = false,
  format?: (result: Result, color: boolean) => string,
): void {
  const color = usesColor(process.stderr);
  const { warnings } = result;
  for (const warning of warnings.slice(0, MOST_WARNINGS))
    process.stderr.write(`${formatDiagnostic(warning, 'warning', color)}\n`);
  if (warnings.length > MOST_WARNINGS) {
    process.stderr.write(`and ${warnings.length - MOST_WARNINGS} more warnings; --json lists them all\n`);
  }
  if (json) process.stdout.write(`${JSON.stringify(result, undefined, 2)}\n`);
  else if ('error' in result) process.stderr.write(`${formatDiagnostic(result.error, 'error', color)}\n`);
  else if (format !== undefined) process.stdout.write(`${format(result, usesColor(process.stdout))}\n`);
}

/** Ends the process without waiting for anything but a slow reader of its output. */
export function exitWhenWritten(): void {
  process.stderr.write('', () => process.stdout.write('', () => process.exit()));
}
