import { isAbsolute, join } from 'node:path';
import { InputError, isFileName } from '../base/diagnostic.js';
import { pathIn } from '../base/files/path.js';
import type { CheckResult, ProveResult } from '../base/result/check.js';
import type { NamedResult } from '../base/result/run.js';
import type { Read } from '../task/isolation/recording.js';
import type { Supervision } from '../task/isolation/supervise.js';
import type { ArtifactOptions } from '../task/options/artifacts.js';
import type { CheckOptions } from '../task/options/commands.js';
import type { Limits } from '../task/options/limits.js';
import { certifying } from '../task/supervised/certifying.js';
import { superviseCheck } from '../task/supervised/check.js';
import { superviseProof } from '../task/supervised/prove.js';
import { errorResult, requireWritten } from '../task/supervised/results.js';
import { withAdviceInKeys } from './advice.js';
import type { Cache } from './cache.js';
import type { Item } from './project.js';

export type Checker = (options: CheckOptions, supervision: Supervision, name: string) => Promise<CheckResult>;

export interface Surroundings extends Pick<Supervision, 'signal'> {
  /** The project's folder, as the caller named it and as an absolute path. */
  folder: string;
  absoluteFolder: string;
  cache?: Cache;
  /** For a caller that wants more of a check than its result. */
  checker?: Checker;
}

/** The result of an earlier run, if it still holds. */
export function cachedResult(item: Item, { folder, cache }: Surroundings): NamedResult | undefined {
  const started = performance.now();
  // A page or a certificate needs more than the cache keeps.
  const kept = (pageOf(item) ?? item.options.certificate) === undefined ? cache?.lookUp(item) : undefined;
  const seconds = Math.round(performance.now() - started) / 1000;
  return kept && named(item, relocated({ ...kept, seconds }, folder), true);
}

/** Decides one item in a process of its own. `limits` hold where the item does not say. */
export async function runItem(
  item: Item,
  limits: Limits,
  { folder, absoluteFolder, cache, signal, checker = superviseCheck }: Surroundings,
): Promise<NamedResult> {
  let reads: Read[] | undefined;
  const supervision = { signal, folder: absoluteFolder, onReads: cache && ((all: Read[]) => (reads = all)) };
  const options = { ...limits, ...item.options };
  const command = item.kind === 'proof' ? 'prove' : 'check';
  const result = await certifying<CheckResult | ProveResult>(
    { command, options, supervision, report: pageOf(item) },
    () =>
      item.kind === 'proof'
        ? superviseProof(options, supervision)
        : (writingChecker(item.files) ?? checker)(options, supervision, item.name),
  );
  if (reads !== undefined) cache?.keep(item, result, reads);
  return named(item, relocated(result, folder), false);
}

/** Takes back the pages that items wrote in an earlier run, since this one may end before it gets to them. */
export async function withdrawPages(items: readonly Item[], folder: string): Promise<void> {
  for (const item of items) {
    const page = pageOf(item);
    if (page === undefined) continue;
    const { withdrawPage } = await import('../task/supervised/unfinished-page.js');
    withdrawPage(pathIn(folder, page), item.name);
  }
}

function pageOf(item: Item): string | undefined {
  return item.kind === 'check' ? item.files.report : undefined;
}

function named({ name, kind, location }: Item, result: CheckResult | ProveResult, cached: boolean): NamedResult {
  return { name, kind, location, cached, ...withAdviceInKeys(result) } as NamedResult;
}

/** For a check that names a testbench, a waveform or a page. In a gate it is the rule, and no warning, that there is no counterexample. */
function writingChecker(files: ArtifactOptions): Checker | undefined {
  if (Object.values(files).every((path) => path === undefined)) return undefined;
  return async (options, supervision) => {
    const { checkAndWrite } = await import('../task/supervised/artifact-files.js');
    try {
      const result = requireWritten(await checkAndWrite(options, files, supervision));
      return {
        ...result,
        warnings: result.warnings.filter(
          ({ code }) => !['no-testbench', 'no-vcd'].includes(code) || result.verdict === 'different',
        ),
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
