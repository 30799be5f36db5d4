// `--testbench` and `--report`. This file is loaded only if one of them is given.
import { resolve } from 'node:path';
import { usageError } from '../task/options/bindings.js';
import type { CheckOptions } from '../task/options/options.js';
import type { CheckResult } from '../base/result/check.js';
import { InputError, type Diagnostic } from '../base/diagnostic.js';
import { pathIn } from '../base/files/path.js';
import type { Supervision } from './isolation/supervise.js';
import { checkWithExhibits } from './artifacts.js';
import { requireWritable, writeGenerated } from '../report/generated-file.js';

export interface ExhibitFlags {
  testbench?: string;
  report?: string;
}

/** A path that cannot be written is an error before the check starts, and a warning after it, when the verdict matters more. */
export async function checkAndWrite(
  options: CheckOptions,
  { testbench, report }: ExhibitFlags,
  supervision: Supervision,
): Promise<CheckResult> {
  // Paths start from the folder in which the check runs.
  const located = (path: string): string => (supervision.folder === undefined ? path : pathIn(supervision.folder, path));
  const named = [options.spec, options.impl].filter((source) => typeof source === 'string');
  if (testbench !== undefined && report !== undefined && resolve(testbench) === resolve(report)) {
    throw usageError('--testbench and --report name the same file');
  }
  for (const path of [testbench, report]) if (path !== undefined) requireWritable(located(path), named.map(located));

  const { result, exhibits, sources } = await checkWithExhibits(options, { testbench, page: report !== undefined }, supervision);
  const warnings: Diagnostic[] = [];
  const write = (path: string, text: string): void => {
    try {
      writeGenerated(located(path), text, sources.map(located));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(error.diagnostic);
    }
  };
  if (testbench !== undefined && exhibits?.testbench !== undefined) write(testbench, exhibits.testbench);
  else if (testbench !== undefined && result.verdict !== 'error') {
    const reason =
      result.verdict === 'different'
        ? 'it needs a Verilog design, with a clock port of one bit if it has a clock'
        : 'there is no counterexample';
    warnings.push({ code: 'no-testbench', message: `${testbench} was not written: ${reason}` });
  }
  if (report !== undefined) {
    const { checkPage } = await import('../report/page/page.js');
    const name = options.against === undefined ? named.join(' against ') : `${named[0]} against ${options.against}`;
    write(report, checkPage({ name, result, exhibits }));
  }
  return { ...result, warnings: [...result.warnings, ...warnings] };
}
