import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { entryPoint } from '../base/threads.js';
import { answerTo, digest, type Read } from '../task/isolation/recording.js';
import { disk, type FileSystem } from '../base/files/file-system.js';
import { pathIn } from '../base/files/path.js';
import { resolveRevision } from '../base/git/git.js';
import { RevisionFiles } from '../base/git/revision-files.js';
import type { CheckResult, ProveResult } from '../base/result/check.js';
import { LIMIT_OPTIONS } from '../task/options/limits.js';
import type { Item } from './project.js';

export const CACHE_FOLDER = '.polyeq-cache';
const FORMAT = 1;

type Result = CheckResult | ProveResult;

interface Entry {
  format: number;
  key: string;
  /** All that the proof read. It stands as long as each would get the same answer. */
  reads: Read[];
  result: Result;
  checksum: string;
}

/** Proofs that need not be done again, one file each. A file is named by polyeq's code and the check's options. */
export class Cache {
  /** Why a proof could not be kept. */
  failure?: string;
  private readonly code = codeDigest();
  private readonly answers = new Map<string, string>();
  private readonly revisions = new Map<string, FileSystem>();

  /** Relative paths in items and reads start from `project`. */
  constructor(
    private readonly folder: string,
    private readonly project: string,
  ) {}

  lookUp(item: Item): Result | undefined {
    const key = this.keyOf(item);
    try {
      const { checksum, ...entry } = JSON.parse(readFileSync(this.fileOf(key), 'utf8')) as Entry;
      const isWhole = entry.format === FORMAT && entry.key === key && checksum === digest(JSON.stringify(entry));
      return isWhole && entry.reads.every((read) => this.answerTo(read) === read.answer) ? entry.result : undefined;
    } catch {
      return undefined;
    }
  }

  /** An entry appears by a rename, so that no reader sees half of one. */
  keep(item: Item, result: Result, reads: Read[]): void {
    if (result.verdict !== 'equivalent') return;
    const entry = { format: FORMAT, key: this.keyOf(item), reads, result };
    const draft = join(this.folder, `${randomUUID()}.tmp`);
    try {
      if (mkdirSync(this.folder, { recursive: true }) !== undefined)
        writeFileSync(join(this.folder, '.gitignore'), '*\n');
      writeFileSync(draft, JSON.stringify({ ...entry, checksum: digest(JSON.stringify(entry)) }));
      renameSync(draft, this.fileOf(entry.key));
    } catch (error) {
      this.failure = (error as Error).message;
      if (existsSync(draft)) rmSync(draft);
    }
  }

  /** The limits decide whether a proof is found, not whether it holds. */
  private keyOf({ kind, options }: Item): string {
    const meaning = Object.entries(options).filter(([key]) => !(key in LIMIT_OPTIONS));
    return digest(JSON.stringify([FORMAT, this.code, kind, Object.fromEntries(meaning)]));
  }

  private fileOf(key: string): string {
    return join(this.folder, `${key}.json`);
  }

  private answerTo({ question, path, revision }: Read): string {
    const asked = JSON.stringify([question, path, revision]);
    if (!this.answers.has(asked))
      this.answers.set(asked, answerTo(this.filesAt(revision), question, pathIn(this.project, path)));
    return this.answers.get(asked)!;
  }

  private filesAt(revision: Read['revision']): FileSystem {
    if (revision === undefined) return disk;
    const key = JSON.stringify(revision);
    if (!this.revisions.has(key)) {
      this.revisions.set(
        key,
        new RevisionFiles(resolveRevision(pathIn(this.project, revision.folder), revision.name, this.project), disk),
      );
    }
    return this.revisions.get(key)!;
  }
}

/** Every built file, and the version of Z3, which is not among them. */
function codeDigest(): string {
  const built = dirname(entryPoint('worker'));
  const files = readdirSync(built)
    .filter((name) => /\.c?js$/.test(name))
    .sort();
  const { version } = createRequire(import.meta.url)('z3-solver/package.json') as { version: string };
  return digest(JSON.stringify([version, files.map((name) => digest(readFileSync(join(built, name))))]));
}
