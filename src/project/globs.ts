// The globs of a project file, as lists of files.
import { realpathSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { isDynamicPattern } from 'tinyglobby';
import { listOf } from '../base/collections.js';
import { InputError } from '../base/diagnostic.js';
import { expandBraces, type Expansion } from '../base/files/braces.js';
import { disk } from '../base/files/file-system.js';
import { pathIn } from '../base/files/path.js';
import { isReference, pathOnDisk, REFERENCES } from '../base/files/references.js';
import { resolveRevision } from '../base/git/git.js';
import { RevisionFiles } from '../base/git/revision-files.js';
import { globAtRevision } from '../base/git/revision-glob.js';
import { globOnDisk } from './disk-glob.js';
import type { CheckEntry, LibKey, ProjectFile } from './project-file.js';

const LIBS: LibKey[] = ['lib', 'specLib', 'implLib'];

type Libraries = Partial<Record<LibKey, string[]>>;

/** The libraries of the check at `path`. With `against`, spec has those that the globs matched at that revision. */
export function librariesOf(project: ProjectFile, check: CheckEntry, path: JSONPath): Libraries {
  const now = (key: LibKey): string[] =>
    listOf(check[key]).flatMap((lib, i) => (isGlob(project, lib) ? matches(project, lib, [...path, key, i]) : lib));
  const forSpec = [...listOf(check.specLib), ...listOf(check.lib)];
  const old = forSpec.some((lib) => isGlob(project, lib)) ? oldFiles(project, check) : undefined;
  if (old === undefined)
    return Object.fromEntries(LIBS.filter((key) => check[key] !== undefined).map((key) => [key, now(key)]));
  const implLib = [...now('implLib'), ...now('lib')];
  const specLib = forSpec.flatMap((lib, i) => {
    if (!isGlob(project, lib)) return lib;
    const atRevision = (pattern: string): string[] =>
      isReference(pattern) ? referencesMatching(pattern) : globAtRevision(pattern, folderOf(project), old);
    // A glob that both sides share may match files that are new.
    if (i >= listOf(check.specLib).length)
      return expansionsOf(project, lib, path).flatMap(({ pattern }) => atRevision(pattern));
    return requireMatches(project, lib, [...path, 'specLib', i], atRevision, ` at '${check.against}'`);
  });
  return { lib: undefined, specLib, implLib };
}

/** The files that a name or a glob stands for; there must be one. */
export function matches(project: ProjectFile, glob: string, path: JSONPath): string[] {
  const cwd = folderOf(project);
  if (disk.kind(pathIn(cwd, glob)) === 'file') return [glob];
  const files = requireMatches(project, glob, path, (pattern) => {
    if (isReference(pattern)) return referencesMatching(pattern);
    const { files: found, unsearched } = globOnDisk(pattern, cwd);
    for (const folder of unsearched) {
      const cause = disk.kind(pathIn(cwd, folder)) === undefined ? 'is a link that leads nowhere' : 'cannot be read';
      project.warn('not-searched', `'${glob}' could not look into ${folder}, which ${cause}`, path);
    }
    return found;
  });
  const dangling = files.find((file) => disk.kind(pathIn(cwd, file)) === undefined);
  if (dangling === undefined) return files;
  throw project.error('dangling-link', `'${glob}' matches ${dangling}, a link that leads nowhere`, path);
}

function referencesMatching(pattern: string): string[] {
  const { files } = globOnDisk(relative(REFERENCES, pattern), pathOnDisk(REFERENCES));
  return files.map((file) => pathIn(REFERENCES, file));
}

/** The glob must match a file, and so must each arm of its braces. */
function requireMatches(
  project: ProjectFile,
  glob: string,
  path: JSONPath,
  match: (pattern: string) => string[],
  where = '',
): string[] {
  const expansions = expansionsOf(project, glob, path);
  const found = expansions.map(({ pattern }) => asGlobError(project, glob, path, () => match(pattern)));
  const files = [...new Set(found.flat())].sort();
  if (files.length === 0) throw project.error('no-match', `'${glob}' matches no file${where}`, path);
  const used = new Set(expansions.flatMap(({ arms }, i) => (found[i].length > 0 ? arms : [])));
  for (const arm of new Set(expansions.flatMap(({ arms }) => arms))) {
    if (used.has(arm)) continue;
    const message = `in '${glob}', '${arm.text}' matches no file${where}`;
    if (!arm.isExtension) throw project.error('no-match', message, path);
    project.warn('no-match', message, path);
  }
  return files;
}

function expansionsOf(project: ProjectFile, glob: string, path: JSONPath): Expansion[] {
  return asGlobError(project, glob, path, () => expandBraces(glob));
}

function asGlobError<Result>(project: ProjectFile, glob: string, path: JSONPath, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw project.error(error.diagnostic.code, error.message, path);
    throw project.error('invalid-value', `'${glob}' is not a glob: ${(error as Error).message}`, path);
  }
}

/** Undefined also if there is no such revision: the check reports that, and the others go on. */
function oldFiles(project: ProjectFile, { against, impl, spec }: CheckEntry): RevisionFiles | undefined {
  if (against === undefined) return undefined;
  try {
    const home = folderOf(project);
    return new RevisionFiles(resolveRevision(dirname(pathIn(home, listOf(impl ?? spec)[0])), against, home), disk);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A name that exists is no glob, whatever characters it has. */
function isGlob(project: ProjectFile, pattern: string): boolean {
  return isDynamicPattern(pattern) && disk.kind(pathIn(folderOf(project), pattern)) === undefined;
}

function folderOf({ file }: ProjectFile): string {
  return realpathSync.native(dirname(file));
}
