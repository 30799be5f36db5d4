import type { Command } from 'commander';
import { prove } from '../api/prove.js';
import { formatProof } from '../report/proof.js';
import { PROVE_OPTIONS } from '../task/options/commands.js';
import { exitCodeOf } from '../task/supervised/results.js';
import { addFlags, givenFlags, wantsJson } from './options.js';
import { print } from './output.js';
import { withProgress } from './progress.js';

const EXAMPLES = `
Examples:
  polyeq prove proofs/mod-8.eq
  polyeq prove -e 'a^2 - b^2 == (a - b)(a + b)'`;

export function addProve(program: Command): void {
  const command = program
    .command('prove')
    .description('prove identities written as mathematics')
    .argument('[files...]', '.eq files, one claim a line')
    .addHelpText('after', EXAMPLES);
  addFlags(command, { 'Options:': PROVE_OPTIONS }).action(async (files: string[]) => {
    const options = { ...givenFlags(command, PROVE_OPTIONS), files };
    const result = await withProgress('proving', (onProgress) => prove({ ...options, onProgress }));
    print(result, wantsJson(command), formatProof);
    process.exitCode = exitCodeOf(result);
  });
}
