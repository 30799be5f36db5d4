import { join } from 'node:path';
import type { Command } from 'commander';
import { exitCodeOf } from '../task/supervised/results.js';
import { InputError } from '../base/diagnostic.js';
import { supervise } from '../task/isolation/supervise.js';
import type { CheckOptions } from '../task/options/commands.js';
import { addFlags, CHECK_GROUPS, sourcesOf, wantsJson } from './options.js';
import { print } from './output.js';
import { withProgress } from './progress.js';

const EXAMPLES = `
Examples:
  polyeq explain mac.sv -P W=32
  polyeq explain spec.sv impl.sv --emit steps
  polyeq explain spec.sv impl.sv --smt claim.smt2`;

export function addExplain(program: Command): void {
  const command = program
    .command('explain')
    .description("show a design's polynomial, its P/N labels and its reduced widths")
    .argument('[spec]', 'one design, or a file with the modules spec and impl')
    .argument('[impl]', 'a design to compare with it')
    .option('--emit <folder>', 'write the widened and the cut designs there, as Verilog')
    .option('--smt <file>', 'write the claim there, as an SMT-LIB script')
    .addHelpText('after', EXAMPLES);
  const givenOptions = sourcesOf(command);
  addFlags(command, CHECK_GROUPS).action(() => explainAction(givenOptions(), command));
}

async function explainAction(given: CheckOptions, command: Command): Promise<void> {
  const { emit, smt } = command.opts<{ emit?: string; smt?: string }>();
  const options = { ...given, steps: emit !== undefined };
  if (smt !== undefined) await writeClaim(smt, given);
  const json = wantsJson(command);
  const { explain } = await import('../task/supervised/explain.js');
  const { formatExplanation } = await import('../report/explanation.js');
  const result = await withProgress('reading', (onProgress) => explain(options, { onProgress }));
  if ('error' in result) {
    print(result, json);
    process.exitCode = exitCodeOf(result);
    return;
  }
  const { modules, sources, ...explanation } = result;
  const emitted = emit === undefined ? undefined : await writeModules(emit, modules, sources);
  const files = smt === undefined ? emitted : [...(emitted ?? []), smt];
  print({ ...explanation, files }, json, formatExplanation);
  process.exitCode = explanation.comparison === undefined ? 0 : exitCodeOf(explanation.comparison);
}

/** Before any proof is tried, so that the script is there however long that takes. */
async function writeClaim(path: string, options: CheckOptions): Promise<void> {
  const { writeGenerated } = await import('../report/generated-file.js');
  const ending = await supervise('claimScript', options);
  if (ending.kind === 'finished') return writeGenerated(path, ending.result.text, ending.result.sources);
  if (ending.kind === 'failed') throw new InputError(ending.error);
  const message = `the ${ending.limit} limit was reached before the claim was written`;
  throw new InputError({ code: 'limit-reached', message });
}

/** All of them, or none. */
async function writeModules(
  folder: string,
  modules: readonly { name: string; text: string }[],
  sources: readonly string[],
): Promise<string[]> {
  const { requireWritable, writeGenerated } = await import('../report/generated-file.js');
  const paths = modules.map(({ name }) => join(folder, `${name}.v`));
  for (const path of paths) requireWritable(path, sources);
  modules.forEach(({ text }, i) => writeGenerated(paths[i], text));
  return paths;
}
