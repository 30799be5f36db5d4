import type { Command } from 'commander';
import { wholeNumber } from '../task/options/kinds.js';
import type { RunFlags } from './run-action.js';

const EXAMPLES = `
Examples:
  polyeq run
  polyeq run hw/polyeq.json --shard 2/4 --junit polyeq.xml`;

export function addRun(program: Command): void {
  program
    .command('run')
    .description('run all the checks of a project: the CI gate')
    .argument('[config]', 'the project file', 'polyeq.json')
    .option('-j, --jobs <count>', 'how many checks run at once (default: one for each core)', wholeNumber().parse!)
    .option('--shard <i/n>', 'run the ith of n equal parts, counted from 1')
    .option('--no-cache', 'neither read nor keep proofs')
    .option('--cache-dir <folder>', 'where proofs are kept (default: .polyeq-cache beside the project file)')
    .option('--junit <file>', 'write the results as JUnit XML')
    .option('--report <file>', 'write the results as one HTML page')
    .option('--certificate <folder>', 'write a certificate for each proof there')
    .option('--certified', 'answer "unknown" unless the checker confirms every step')
    .option('--json', 'print the results as JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (config: string, flags: RunFlags) => (await import('./run-action.js')).runAction(config, flags));
}
