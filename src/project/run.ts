import { setMaxListeners } from 'node:events';
import { realpathSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import type { Controls } from '../task/isolation/supervise.js';
import { errorResult } from '../task/supervised/results.js';
import { InputError, usageError } from '../base/diagnostic.js';
import type { NamedResult, ProjectResult, RunResult } from '../base/result/run.js';
import { defaultMegabytes, LIMIT_OPTIONS } from '../task/options/limits.js';
import { resolveOptions } from '../task/options/option.js';
import { Cache, CACHE_FOLDER } from './cache.js';
import { PROJECT_FILE, readProject, type Item } from './project.js';
import { cachedResult, runItem, withdrawPages, type Checker, type Surroundings } from './run-item.js';

/** No check gets less than this by default, however many run at once. */
const LEAST_MEGABYTES = 1024;

/** File systems take names of 255 bytes, and a draft has a suffix. */
const LONGEST_STEM = 150;

export interface RunOptions extends Pick<Controls, 'signal'> {
  /** A project file, or the folder that holds `polyeq.json`; by default the current one. */
  config?: string;
  /** How many checks run at once; by default one for each core. */
  jobs?: number;
  /** `I/N`: every Nth check, from the Ith on, counted from 1. */
  shard?: string;
  /** False to neither read nor keep proofs. */
  cache?: boolean;
  /** By default `.polyeq-cache`, beside the project file. */
  cacheDir?: string;
  /** A folder for a certificate of each proof. A check that names its own file keeps it. */
  certificate?: string;
  /** True to answer "unknown" unless the certificate checker confirms every step. */
  certified?: boolean;
  /** Hears the names of the checks, before any starts. */
  onStart?(names: string[]): void;
  /** Hears each result as it comes. */
  onResult?(result: NamedResult): void;
}

export async function runProject(options: RunOptions, checker?: Checker): Promise<RunResult> {
  const started = performance.now();
  const seconds = (): number => Math.round(performance.now() - started) / 1000;
  try {
    return { ...(await runChecks(options, checker)), seconds: seconds() };
  } catch (error) {
    if (error instanceof InputError) return errorResult(error.diagnostic, seconds());
    throw error;
  }
}

async function runChecks(options: RunOptions, checker?: Checker): Promise<Omit<ProjectResult, 'seconds'>> {
  const { config = PROJECT_FILE, jobs = availableParallelism(), shard, cacheDir, onStart, onResult } = options;
  options.signal?.throwIfAborted();
  if (!Number.isInteger(jobs) || jobs < 1) throw usageError(`--jobs takes a whole number from 1, not ${jobs}`);
  const { folder, items: all, warnings } = readProject(config);
  const asked = withCertificates(all, options);
  const items = shard === undefined ? asked : shardOf(asked, shard);
  const absoluteFolder = realpathSync.native(folder);
  const cache =
    options.cache === false
      ? undefined
      : new Cache(resolve(cacheDir ?? join(absoluteFolder, CACHE_FOLDER)), absoluteFolder);
  const surroundings = { folder, absoluteFolder, cache, checker, signal: options.signal };
  await withdrawPages(items, absoluteFolder);
  onStart?.(items.map(({ name }) => name));

  const results = new Map<Item, NamedResult>();
  const record = (item: Item, result: NamedResult): void => {
    results.set(item, result);
    onResult?.(result);
  };
  for (const item of items) {
    options.signal?.throwIfAborted();
    const result = cachedResult(item, surroundings);
    if (result !== undefined) record(item, result);
  }
  const open = items.filter((item) => !results.has(item));
  await runInLanes(open, jobs, surroundings, record);
  const checks = items.map((item) => results.get(item)!);

  if (items.length === 0) {
    const message = `shard ${shard} has nothing to do: the project has fewer checks than that`;
    warnings.push({ code: 'empty-shard', message });
  }
  if (cache?.failure !== undefined) {
    warnings.push({ code: 'cache-not-written', message: `proofs could not be kept: ${cache.failure}` });
  }
  const verdict =
    (['different', 'error', 'unknown'] as const).find((worst) => checks.some((check) => check.verdict === worst)) ??
    'equivalent';
  return { verdict, checks, warnings };
}

async function runInLanes(
  items: readonly Item[],
  jobs: number,
  { signal, ...surroundings }: Surroundings,
  record: (item: Item, result: NamedResult) => void,
): Promise<void> {
  signal?.throwIfAborted();
  const lanes = Math.min(jobs, items.length);
  const memory = Math.max(LEAST_MEGABYTES, defaultMegabytes() / lanes);

  // One signal ends every lane, whether the caller aborts or one of its callbacks throws.
  const stop = new AbortController();
  const forward = (): void => stop.abort(signal!.reason);
  setMaxListeners(0, stop.signal);
  signal?.addEventListener('abort', forward);
  const queue = items.values();
  let unfinished = items.length;
  const lane = async (): Promise<void> => {
    for (const item of queue) {
      stop.signal.throwIfAborted();
      const threads = threadsFor(Math.min(lanes, unfinished));
      const result = await runItem(item, { memory, threads }, { ...surroundings, signal: stop.signal });
      unfinished--;
      record(item, result);
    }
  };
  try {
    await Promise.all(Array.from({ length: lanes }, lane));
  } finally {
    signal?.removeEventListener('abort', forward);
    stop.abort();
  }
}

/** A certificate is named after its item. Names that differ only in case, or in what a file name cannot hold, get a number. */
function withCertificates(items: readonly Item[], { certificate: folder, certified }: RunOptions): Item[] {
  const taken = new Set<string>();
  const pathFor = (name: string): string => {
    const stem =
      name
        .replace(/[^\w=.-]+/g, '-')
        .replace(/^[.-]+|-$/g, '')
        .slice(0, LONGEST_STEM) || 'check';
    let file = `${stem}.cert`;
    for (let count = 2; taken.has(file.toLowerCase()); count++) file = `${stem}-${count}.cert`;
    taken.add(file.toLowerCase());
    return resolve(folder!, file);
  };
  return items.map((item) => {
    const file = folder === undefined ? {} : { certificate: item.options.certificate ?? pathFor(item.name) };
    return { ...item, options: { ...item.options, ...file, ...(certified && { certified }) } };
  });
}

/** An equal share of the cores. Shares only grow as a run goes on, so together the checks never have too many. */
function threadsFor(busyLanes: number): number {
  const { threads } = resolveOptions(LIMIT_OPTIONS, {});
  return Math.max(1, Math.min(threads, Math.floor(availableParallelism() / busyLanes)));
}

/** Neighbours go to different shards, which spreads the sizes of a sweep evenly. */
function shardOf(items: readonly Item[], shard: string): Item[] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(shard)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw usageError(`--shard takes I/N with I from 1 to N, such as 2/4, not '${shard}'`);
  return items.filter((_, i) => i % count === index - 1);
}
