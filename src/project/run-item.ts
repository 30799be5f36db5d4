import { isAbsolute, join } from 'node:path';
import { InputError, isFileName } from '../base/diagnostic.js';
import type { CheckResult, ProveResult } from '../base/result/check.js';
import type { NamedResult } from '../base/result/run.js';
import type { Read } from '../task/isolation/recording.js';
import type { Supervision } from '../task/isolation/supervise.js';
import type { ArtifactOptions } from '../task/options/artifacts.js';
import type { CheckOptions } from '../task/options/commands.js';
import { superviseCheck } from '../task/supervised/check.js';
import { superviseProof } from '../task/supervised/prove.js';
import { errorResult } from '../task/supervised/results.js';
import type { Cache } from './cache.js';
import type { Item } from './project.js';

export type Checker = (options: CheckOptions, supervision: Supervision, name: string) => Promise<CheckResult>;

export interface Surroundings extends Pick<Supervision, 'signal'> {
  /** The project's folder, as the caller named it and as an absolute path. */
  folder: string;
  absoluteFolder: string;
  cache?: Cache;
  /** Megabytes for an item that does not say. */
  memory: number;
  /** For a caller that wants more of a check than its result. */
  checker?: Checker;
}

/** Takes one item from the cache, or decides it in a process of its own. */
export async function runItem(
  item: Item,
  { folder, absoluteFolder, cache, memory, signal, checker = superviseCheck }: Surroundings,
): Promise<NamedResult> {
  const started = performance.now();
  const named = (result: CheckResult | ProveResult, cached: boolean): NamedResult =>
    ({
      name: item.name,
      kind: item.kind,
      location: item.location,
      cached,
      ...relocated(result, folder),
    }) as NamedResult;
  // A page needs more than the cache keeps.
  const kept = item.kind === 'check' && item.files.report !== undefined ? undefined : cache?.lookUp(item);
  if (kept !== undefined) return named({ ...kept, seconds: Math.round(performance.now() - started) / 1000 }, true);
  let reads: Read[] | undefined;
  const supervision = { signal, folder: absoluteFolder, onReads: cache && ((all: Read[]) => (reads = all)) };
  const result =
    item.kind === 'proof'
      ? await superviseProof({ memory, ...item.options }, supervision)
      : await (writingChecker(item.files) ?? checker)({ memory, ...item.options }, supervision, item.name);
  if (reads !== undefined) cache?.keep(item, result, reads);
  return named(result, false);
}

/** For a check that names a testbench or a page. In a gate it is the rule, and no warning, that there is no counterexample. */
function writingChecker(files: ArtifactOptions): Checker | undefined {
  if (files.testbench === undefined && files.report === undefined) return undefined;
  return async (options, supervision) => {
    const { checkAndWrite } = await import('../task/supervised/artifact-files.js');
    try {
      const result = await checkAndWrite(options, files, supervision);
      return {
        ...result,
        warnings: result.warnings.filter(({ code }) => code !== 'no-testbench' || result.verdict === 'different'),
      };
    } catch (error) {
      if (error instanceof InputError) return errorResult(error.diagnostic);
      throw error;
    }
  };
}

/** A check runs in the project's folder, but its reader stands where the command was typed. */
function relocated(result: CheckResult | ProveResult, folder: string): CheckResult | ProveResult {
  const move = <Place extends { file?: string }>(place: Place): Place =>
    place.file === undefined || isAbsolute(place.file) || !isFileName(place.file)
      ? place
      : { ...place, file: join(folder, place.file) };
  return {
    ...result,
    warnings: result.warnings.map(move),
    ...('error' in result && { error: move(result.error) }),
    ...('claims' in result && { claims: result.claims.map(move) }),
    ...('hints' in result && { hints: result.hints?.map(move) }),
  };
}
