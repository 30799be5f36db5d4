// `--testbench` and `--report`. This file is loaded only if one of them is given.
import { resolve } from 'node:path';
import { InputError, usageError, type Diagnostic } from '../../base/diagnostic.js';
import { pathIn } from '../../base/files/path.js';
import type { CheckResult } from '../../base/result/check.js';
import { requireWritable, writeGenerated } from '../../report/generated-file.js';
import type { Supervision } from '../isolation/supervise.js';
import type { ArtifactOptions } from '../options/artifacts.js';
import type { CheckOptions } from '../options/commands.js';
import { checkWithArtifacts } from './artifacts.js';

/** A path that cannot be written is an error before the check starts, and a warning after it, when the verdict matters more. */
export async function checkAndWrite(
  options: CheckOptions,
  { testbench, report }: ArtifactOptions,
  supervision: Supervision,
): Promise<CheckResult> {
  // Paths start from the folder in which the check runs.
  const located = (path: string): string =>
    supervision.folder === undefined ? path : pathIn(supervision.folder, path);
  const named = [options.spec, options.impl].filter((source) => typeof source === 'string');
  if (testbench !== undefined && report !== undefined && resolve(testbench) === resolve(report)) {
    throw usageError('--testbench and --report name the same file');
  }
  for (const path of [testbench, report]) if (path !== undefined) requireWritable(located(path), named.map(located));

  const wanted = { testbench, page: report !== undefined };
  const { result, artifacts, sources } = await checkWithArtifacts(options, wanted, supervision);
  const warnings: Diagnostic[] = [];
  const write = (path: string, text: string): void => {
    try {
      writeGenerated(located(path), text, sources.map(located));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(error.diagnostic);
    }
  };
  if (testbench !== undefined && artifacts?.testbench !== undefined) write(testbench, artifacts.testbench);
  else if (testbench !== undefined && result.verdict !== 'error') {
    const reason =
      result.verdict === 'different'
        ? 'it needs a Verilog design, with a clock port of one bit if it has a clock, and no shared parts'
        : 'there is no counterexample';
    warnings.push({ code: 'no-testbench', message: `${testbench} was not written: ${reason}` });
  }
  if (report !== undefined) {
    const { checkPage } = await import('../../report/page/page.js');
    const name = options.against === undefined ? named.join(' against ') : `${named[0]} against ${options.against}`;
    write(report, checkPage({ name, result, artifacts }));
  }
  return { ...result, warnings: [...result.warnings, ...warnings] };
}
