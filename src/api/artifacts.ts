import type { Wanted } from '../task/check-with-artifacts.js';
import type { CheckOptions } from '../task/options/options.js';
import type { CheckResult } from '../base/result/check.js';
import type { Exhibits } from '../base/result/explanation.js';
import { supervise, type Supervision } from './isolation/supervise.js';
import { resultOf } from './check.js';

export interface ExhibitedCheck {
  result: CheckResult;
  exhibits?: Exhibits;
  /** The files that the check read. */
  sources: string[];
}

/** A check, and beside its result the makings of a testbench or a page. */
export async function checkWithExhibits(options: CheckOptions, wanted: Wanted, supervision: Supervision): Promise<ExhibitedCheck> {
  const ending = await supervise('exhibit', { ...options, wanted }, supervision);
  const last = ending.kind === 'finished' ? ending.result : ending.sofar;
  if (last === undefined) return { result: resultOf(ending, options), sources: [] };
  const { exhibits, sources, ...comparison } = last;
  // The verdict is sent before the exhibits are made, and stands whatever becomes of them.
  const isFinal = ending.kind === 'finished' || comparison.verdict !== 'unknown' || comparison.unknown !== undefined;
  const result = resultOf(
    isFinal ? { kind: 'finished', result: comparison, seconds: ending.seconds } : { ...ending, sofar: comparison },
    options,
  );
  return { result, exhibits, sources };
}
