import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { describeFault } from '../task/isolation/protocol.js';
import { internalError } from '../task/isolation/supervise.js';
import { errorResult, EXIT, exitCodeOf } from '../task/supervised/results.js';
import { InputError, type Diagnostic } from '../base/diagnostic.js';
import { addCheck } from './check.js';
import { addEval } from './eval.js';
import { addExplain } from './explain.js';
import { exitWhenWritten, print } from './output.js';
import { addProve } from './prove.js';
import { addRun } from './run.js';
import { addSolve } from './solve.js';
import { addVerify } from './verify.js';

const EXIT_CODES = `
Exit codes:
  0 equivalent   1 different   2 bad input or usage   3 unknown   4 a fault in polyeq

Example:
  polyeq check spec.sv impl.sv`;

/** Each command sets `process.exitCode`. */
export async function main(args: string[]): Promise<void> {
  const json = args.includes('--json');
  const report = (error: Diagnostic): void => {
    const result = errorResult(error);
    print(result, json);
    process.exitCode = exitCodeOf(result);
  };
  // Only a finished proof may exit 0, and a crash must not pass for "different".
  process.exitCode = EXIT.fault;
  process.on('uncaughtException', (error) => {
    report(internalError(describeFault(error)));
    exitWhenWritten();
  });
  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) process.exitCode = 0;
    else report(diagnosticOf(error));
  }
  exitWhenWritten();
}

function createProgram(): Command {
  const { version, description } = createRequire(import.meta.url)('#package') as Record<string, string>;
  const program = new Command('polyeq')
    .description(description)
    .version(version)
    .addHelpText('after', EXIT_CODES)
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  for (const add of [addCheck, addProve, addExplain, addEval, addRun, addVerify, addSolve]) add(program);
  return program;
}

function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof InputError) return error.diagnostic;
  if (!(error instanceof CommanderError)) return internalError(describeFault(error));
  return {
    code: 'usage',
    message: error.code === 'commander.help' ? 'name a command' : error.message.replace(/^error: /, ''),
  };
}
