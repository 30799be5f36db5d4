import type { Command } from 'commander';
import { verify } from '../api/verify.js';
import { PROVE_OPTIONS, VERIFY_OPTIONS, type VerifyOptions } from '../task/options/commands.js';
import { EXIT, exitCodeOf } from '../task/supervised/results.js';
import { addFlags, CHECK_GROUPS, givenFlags, sourcesOf, wantsJson } from './options.js';
import { print } from './output.js';
import { withProgress } from './progress.js';

const EXAMPLES = `
With designs or options, they must be those that the certificate records.

Exit codes:
  0 every step is checked   1 a step is wrong or missing, or the claim is another
  2 it cannot be read       3 some steps are unchecked, or a limit was reached

Examples:
  polyeq verify mac.cert
  polyeq verify mac.cert spec.sv impl.sv -P W=32`;

const EXIT_CODES = { verified: 0, rejected: EXIT.different, incomplete: EXIT.unknown };

export function addVerify(program: Command): void {
  const { timeout, memory, export: exportTo } = VERIFY_OPTIONS;
  const own = { text: PROVE_OPTIONS.text, timeout, memory, export: exportTo };
  const claimGroups = Object.entries(CHECK_GROUPS).filter(([heading]) => heading !== 'The search:');
  const command = program
    .command('verify')
    .description('check a certificate, without any prover')
    .argument('<certificate>', 'the file that --certificate wrote')
    .argument('[files...]', 'spec and impl, or .eq files')
    .addHelpText('after', EXAMPLES);
  addFlags(command, { 'Options:': own, ...Object.fromEntries(claimGroups) });
  const designsIn = sourcesOf(command);
  command.action(async (certificate: string, files: string[]) => {
    const flags = givenFlags(command, VERIFY_OPTIONS);
    const namesDesigns = Object.keys(flags).some((key) => !(key in own)) || files.some((file) => !file.endsWith('.eq'));
    const options: VerifyOptions = {
      ...(namesDesigns ? designsIn(files) : { files }),
      ...givenFlags(command, own),
      certificate,
    };
    const result = await withProgress('checking', (onProgress) => verify({ ...options, onProgress }));
    const { formatVerification } = await import('../report/verification.js');
    print(result, wantsJson(command), formatVerification);
    process.exitCode = result.verdict === 'error' ? exitCodeOf(result) : EXIT_CODES[result.verdict];
  });
}
