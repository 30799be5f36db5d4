import type { Command } from 'commander';
import { check } from '../api/check.js';
import { formatComparison } from '../report/terminal.js';
import { ARTIFACT_OPTIONS } from '../task/options/artifacts.js';
import { CERTIFICATE_OPTIONS } from '../task/options/certificate.js';
import { certifying } from '../task/supervised/certifying.js';
import { exitCodeOf, requireWritten } from '../task/supervised/results.js';
import { addFlags, CHECK_GROUPS, givenFlags, sourcesOf, wantsJson } from './options.js';
import { print } from './output.js';
import { withProgress } from './progress.js';

const EXAMPLES = `
Examples:
  polyeq check spec.sv impl.sv -P W=32
  polyeq check spec.sv impl.sv --testbench bug.sv --report bug.html
  polyeq check rtl.f netlist.v.gz --lib cells.lib
  polyeq check --spec pkg.sv mac.sv --impl netlist.v --top mac
  polyeq check rtl/mac.sv --against origin/main
  polyeq check mul.sv mul_pipelined.sv --latency 3 --assume '!rst && en'`;

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description('prove two designs equal on every input, or give an input that tells them apart')
    .argument(
      '[spec]',
      'Verilog, SystemVerilog, BLIF, AIGER or a file list; alone, a file with the modules spec and impl',
    )
    .argument('[impl]', 'the design to compare with it')
    .addHelpText('after', EXAMPLES);
  addFlags(command, { ...CHECK_GROUPS, 'Output:': { ...ARTIFACT_OPTIONS, ...CERTIFICATE_OPTIONS } });
  const givenOptions = sourcesOf(command);
  command.action(async () => {
    const options = givenOptions();
    const files = givenFlags(command, ARTIFACT_OPTIONS);
    const result = await withProgress('reading', async (onProgress) => {
      if (Object.keys(files).length === 0) return check({ ...options, onProgress });
      const { checkAndWrite } = await import('../task/supervised/artifact-files.js');
      const { withdrawPage } = await import('../task/supervised/unfinished-page.js');
      if (files.report !== undefined) withdrawPage(files.report, command.args.join(' against '));
      const supervision = { onProgress };
      return certifying({ command: 'check', options, supervision, report: files.report }, async () =>
        requireWritten(await checkAndWrite(options, files, supervision)),
      );
    });
    print(result, wantsJson(command), formatComparison);
    process.exitCode = exitCodeOf(result);
  });
}
