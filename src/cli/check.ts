import type { Command } from 'commander';
import { check } from '../api/check.js';
import { exitCodeOf } from '../api/exit-code.js';
import { formatComparison } from '../report/terminal.js';
import { STAGES } from '../prove/waterfall/decision.js';
import type { ExhibitFlags } from '../api/artifact-files.js';
import { addLimitOptions, addPairOptions, libraryOptions, repeatable, type PairFlags } from './options.js';
import { print } from './output.js';
import { withProgress } from './progress.js';

const EXAMPLES = `
Examples:
  polyeq check spec.sv impl.sv -P W=32
  polyeq check spec.sv impl.sv --testbench bug.sv --report bug.html
  polyeq check rtl/mac.sv --against origin/main
  polyeq check mul.sv mul_pipelined.sv --latency 3 --assume '!rst && en'`;

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description('prove two designs equal on every input, or give an input that tells them apart')
    .argument('<spec>', 'Verilog, SystemVerilog or AIGER; alone, a file with the modules spec and impl')
    .argument('[impl]', 'the design to compare with it')
    .addHelpText('after', EXAMPLES);
  addLimitOptions(addPairOptions(command))
    .option('--skip <stage>', `leave out one of ${STAGES.join(', ')}`, repeatable)
    .option('--testbench <file>', 'write a testbench that fails on the counterexample')
    .option('--report <file>', 'write the result as one HTML page')
    .action(async (spec: string, impl: string | undefined, { testbench, report, ...flags }: PairFlags & ExhibitFlags) => {
      const { options, json } = libraryOptions(flags);
      const result = await withProgress('reading', async (onProgress) => {
        if (testbench === undefined && report === undefined) return check({ ...options, spec, impl, onProgress });
        const { checkAndWrite } = await import('../api/artifact-files.js');
        return checkAndWrite({ ...options, spec, impl }, { testbench, report }, { onProgress });
      });
      print(result, json, formatComparison);
      process.exitCode = exitCodeOf(result);
    });
}
