import type { CheckResult } from '../../base/result/check.js';
import type { Artifacts } from '../../base/result/explanation.js';
import type { Wanted } from '../check-with-artifacts.js';
import type { CheckOptions } from '../options/commands.js';
import { resultOf } from './check.js';
import { supervise, type Supervision } from '../isolation/supervise.js';

export interface CheckWithArtifacts {
  result: CheckResult;
  artifacts?: Artifacts;
  /** The files that the check read. */
  sources: string[];
}

/** A check, and beside its result the makings of a testbench or a page. */
export async function checkWithArtifacts(
  options: CheckOptions,
  wanted: Wanted,
  supervision: Supervision,
): Promise<CheckWithArtifacts> {
  const ending = await supervise('checkWithArtifacts', { ...options, wanted }, supervision);
  const last = ending.kind === 'finished' ? ending.result : ending.sofar;
  if (last === undefined) return { result: resultOf(ending, options), sources: [] };
  const { artifacts, sources, ...comparison } = last;
  // The verdict is sent before the artifacts are made, and stands whatever becomes of them.
  const isFinal = ending.kind === 'finished' || comparison.verdict !== 'unknown' || comparison.unknown !== undefined;
  const result = resultOf(
    isFinal ? { kind: 'finished', result: comparison, seconds: ending.seconds } : { ...ending, sofar: comparison },
    options,
  );
  return { result, artifacts, sources };
}
