import type { Command } from 'commander';
import type { Limits } from '../task/options/options.js';
import { exitCodeOf } from '../api/exit-code.js';
import { prove } from '../api/prove.js';
import { formatProof } from '../report/proof.js';
import { addLimitOptions, repeatable } from './options.js';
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
    .option('-e, --expression <text>', 'a claim', repeatable)
    .addHelpText('after', EXAMPLES);
  addLimitOptions(command).action(
    async (files: string[], { expression, json, ...limits }: Limits & { expression?: string[]; json?: boolean }) => {
      const result = await withProgress('proving', (onProgress) => prove({ ...limits, files, text: expression, onProgress }));
      print(result, json, formatProof);
      process.exitCode = exitCodeOf(result);
    },
  );
}
