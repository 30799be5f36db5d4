// `--testbench`, `--vcd` and `--report`. This file is loaded only if one of them is given.
import { resolve } from 'node:path';
import { InputError, usageError, type Diagnostic } from '../../base/diagnostic.js';
import { pathIn } from '../../base/files/path.js';
import type { CheckResult } from '../../base/result/check.js';
import { requireWritable, writeGenerated } from '../../report/generated-file.js';
import { formatVcd } from '../../report/vcd.js';
import type { Supervision } from '../isolation/supervise.js';
import type { ArtifactOptions } from '../options/artifacts.js';
import type { CheckOptions } from '../options/commands.js';
import { checkWithArtifacts } from './artifacts.js';

const NO_TESTBENCH = 'it needs a Verilog design, with a clock port of one bit if it has a clock, and no shared parts';
const NO_VCD = 'the counterexample has no cycles';

/** A path that cannot be written is an error before the check starts, and a warning after it, when the verdict matters more. */
export async function checkAndWrite(
  options: CheckOptions,
  { testbench, vcd, report }: ArtifactOptions,
  supervision: Supervision,
): Promise<CheckResult> {
  // Paths start from the folder in which the check runs.
  const located = (path: string): string =>
    supervision.folder === undefined ? path : pathIn(supervision.folder, path);
  const named = [options.spec, options.impl].filter((source) => typeof source === 'string');
  const paths = Object.entries({ testbench, vcd, report }).flatMap(([flag, path]) =>
    path === undefined ? [] : { flag, path },
  );
  for (const { flag, path } of paths) {
    const first = paths.find((other) => resolve(other.path) === resolve(path))!;
    if (first.flag !== flag) throw usageError(`--${first.flag} and --${flag} name the same file`);
  }
  for (const { path } of paths) requireWritable(located(path), named.map(located));

  const wanted = { testbench, waveform: vcd !== undefined, page: report !== undefined };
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
  const writeOrWarn = (path: string, text: string | undefined, code: string, obstacle: string): void => {
    const reason = result.verdict === 'different' ? obstacle : 'there is no counterexample';
    if (text !== undefined) write(path, text);
    else if (result.verdict !== 'error') warnings.push({ code, message: `${path} was not written: ${reason}` });
  };
  if (testbench !== undefined) writeOrWarn(testbench, artifacts?.testbench, 'no-testbench', NO_TESTBENCH);
  if (vcd !== undefined) writeOrWarn(vcd, artifacts?.waveform && formatVcd(artifacts.waveform), 'no-vcd', NO_VCD);
  if (report !== undefined) {
    const { checkPage } = await import('../../report/page/page.js');
    const name = options.against === undefined ? named.join(' against ') : `${named[0]} against ${options.against}`;
    write(report, checkPage({ name, result, artifacts }));
  }
  return { ...result, warnings: [...result.warnings, ...warnings] };
}
