import type { Diagnostic } from '../base/diagnostic.js';
import type { ErrorResult } from '../base/result/check.js';
import { formatDiagnostic } from '../report/diagnostic.js';
import { EXIT } from '../task/supervised/results.js';

const MOST_WARNINGS = 20;

/** Why output was lost, such as a full disk. A reader that has gone, as after `| head`, changes no verdict. */
let lostOutput: Error | undefined;

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') lostOutput ??= error;
  });
}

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
  process.stderr.write('', () => process.stdout.write('', () => setImmediate(exit)));
}

function exit(): void {
  if (lostOutput !== undefined && process.exitCode === EXIT.equivalent) {
    const message = `cannot write the result: ${lostOutput.message}`;
    process.stderr.write(`${formatDiagnostic({ code: 'cannot-write', message }, 'error')}\n`);
    process.exitCode = EXIT.error;
  }
  process.exit();
}
