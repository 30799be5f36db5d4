// `polyeq solve`. The script is read in this thread, and each check runs apart, under hard limits.
import { InputError } from '../../base/diagnostic.js';
import { CommandReader } from '../../read/smtlib/s-expression.js';
import { supervise } from '../isolation/supervise.js';
import { LIMIT_OPTIONS, type Limits } from '../options/limits.js';
import { resolveOptions } from '../options/option.js';
import type { Satisfy } from './bit-vector-solver.js';
import { Session } from './session.js';

export interface SolveOptions extends Limits {
  /** The script's name in messages. */
  file: string;
  version: string;
  /** In place of a check in isolation. */
  satisfy?: Satisfy;
}

/** Each response is given before any more of the script is read. Throws `InputError` at the first bad command. */
export async function* solve(
  pieces: AsyncIterable<string> | Iterable<string>,
  { file, version, satisfy, ...given }: SolveOptions,
): AsyncGenerator<string> {
  const limits = resolveOptions(LIMIT_OPTIONS, given);
  const session = new Session({ ...limits, version, satisfy: satisfy ?? isolated(limits) });
  const reader = new CommandReader(file);
  for await (const piece of pieces) {
    for (const command of reader.read(piece)) {
      const response = await session.execute(command);
      if (response !== undefined) yield response;
      if (session.hasExited) return;
    }
  }
  await session.finish();
  reader.end();
}

function isolated(limits: Limits): Satisfy {
  return async (question) => {
    const ending = await supervise('satisfy', { ...limits, ...question });
    if (ending.kind === 'finished') return ending.result;
    if (ending.kind === 'failed') throw new InputError(ending.error);
    return { status: 'unknown', reason: ending.limit === 'time' ? 'timeout' : 'memout' };
  };
}
