import { InputError } from '../base/diagnostic.js';
import { decodeStream, decodeText } from '../base/files/decode.js';
import { disk, readFile } from '../base/files/file-system.js';
import { place, printable } from '../report/text.js';
import { formatError } from '../task/solve/session.js';
import { solve, type SolveOptions } from '../task/solve/solve.js';

export async function solveAction(path: string | undefined, options: Omit<SolveOptions, 'file'>): Promise<void> {
  const file = path === undefined || path === '-' ? undefined : path;
  try {
    const pieces = file === undefined ? decodeStream(process.stdin) : [decodeText(readFile(disk, file))];
    for await (const response of solve(pieces, { ...options, file: file ?? '<stdin>' })) {
      process.stdout.write(`${response}\n`);
    }
    process.exitCode = 0;
  } catch (error) {
    // A client reads only stdout. The caller shows the same error to a person.
    if (error instanceof InputError) {
      const message = [place(error.diagnostic), error.message].filter(Boolean).join(': ');
      process.stdout.write(`${formatError(printable(message))}\n`);
    }
    throw error;
  }
}
