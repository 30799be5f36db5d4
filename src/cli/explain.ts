import { join } from 'node:path';
import type { Command } from 'commander';
import { exitCodeOf } from '../task/supervised/results.js';
import { CHECK_OPTIONS } from '../task/options/commands.js';
import { addFlags, CHECK_GROUPS, givenFlags, wantsJson } from './options.js';
import { print } from './output.js';
import { withProgress } from './progress.js';

const EXAMPLES = `
Examples:
  polyeq explain mac.sv -P W=32
  polyeq explain spec.sv impl.sv --emit steps`;

export function addExplain(program: Command): void {
  const command = program
    .command('explain')
    .description("show a design's polynomial, its P/N labels and its reduced widths")
    .argument('<spec>', 'one design, or a file with the modules spec and impl')
    .argument('[impl]', 'a design to compare with it')
    .option('--top <module>', 'the top module')
    .option('--emit <folder>', 'write the widened and the cut designs there, as Verilog')
    .addHelpText('after', EXAMPLES);
  addFlags(command, CHECK_GROUPS).action(explainAction);
}

async function explainAction(
  spec: string,
  impl: string | undefined,
  { top, emit }: { top?: string; emit?: string },
  command: Command,
): Promise<void> {
  const options = { ...givenFlags(command, CHECK_OPTIONS), spec, impl, top, steps: emit !== undefined };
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
  const files = emit === undefined ? undefined : await writeModules(emit, modules, sources);
  print({ ...explanation, files }, json, formatExplanation);
  process.exitCode = explanation.comparison === undefined ? 0 : exitCodeOf(explanation.comparison);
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
