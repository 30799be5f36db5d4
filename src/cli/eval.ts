import type { Command } from 'commander';
import type { Limits } from '../task/options/options.js';
import { evaluate } from '../api/evaluate.js';
import { exitCodeOf } from '../api/exit-code.js';
import { formatEvaluation } from '../report/terminal.js';
import { addLimitOptions, addReadOptions, libraryOptions, repeatable, type ReadFlags } from './options.js';
import { print } from './output.js';

const EXAMPLES = `
Example:
  polyeq eval mul.sv --input a=3 --input b=0x10`;

export function addEval(program: Command): void {
  const command = program
    .command('eval')
    .description("print a design's outputs for given inputs")
    .argument('<file>', 'Verilog, SystemVerilog or AIGER')
    .option('--input <name=value>', "the value of an input, such as 12, -3, 0x1f or 8'hff", repeatable)
    .option('--top <module>', 'the top module')
    .addHelpText('after', EXAMPLES);
  addLimitOptions(addReadOptions(command)).action(async (file: string, { input, ...flags }: ReadFlags & Limits & { input?: string[] }) => {
    const { options, json } = libraryOptions(flags);
    const result = await evaluate({ ...options, file, inputs: input });
    print(result, json, formatEvaluation);
    process.exitCode = 'error' in result ? exitCodeOf(result) : 0;
  });
}
