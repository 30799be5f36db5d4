import type { Command } from 'commander';
import { LIMIT_OPTIONS } from '../task/options/limits.js';
import { addTable, givenFlags } from './options.js';

const EXAMPLES = `
The limits hold for each check-sat. The exit code is 0 whatever the answers, and 2 on bad input.

Examples:
  polyeq solve miter.smt2
  polyeq solve --timeout 10 < miter.smt2`;

export function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description('run an SMT-LIB 2.6 script, as a solver does')
    .argument('[file]', 'the script; standard input if none is named')
    .addHelpText('after', EXAMPLES);
  addTable(command, LIMIT_OPTIONS).action(async (file?: string) => {
    const { solveAction } = await import('./solve-action.js');
    await solveAction(file, { ...givenFlags(command, LIMIT_OPTIONS), version: program.version()! });
  });
}
