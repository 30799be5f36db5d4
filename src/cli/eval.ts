import type { Command } from 'commander';
import { evaluate } from '../api/evaluate.js';
import { exitCodeOf } from '../task/supervised/results.js';
import { formatEvaluation } from '../report/terminal.js';
import { EVALUATE_OPTIONS } from '../task/options/commands.js';
import { addFlags, givenFlags, wantsJson } from './options.js';
import { print } from './output.js';

const EXAMPLES = `
Example:
  polyeq eval mul.sv --input a=3 --input b=0x10`;

export function addEval(program: Command): void {
  const command = program
    .command('eval')
    .description("print a design's outputs for given inputs")
    .argument('<file>', 'Verilog, SystemVerilog, BLIF, AIGER or a file list')
    .addHelpText('after', EXAMPLES);
  addFlags(command, { 'Options:': EVALUATE_OPTIONS }).action(async (file: string) => {
    const result = await evaluate({ ...givenFlags(command, EVALUATE_OPTIONS), file });
    print(result, wantsJson(command), formatEvaluation);
    process.exitCode = 'error' in result ? exitCodeOf(result) : 0;
  });
}
