// The globs of a project file, as lists of files.
import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { listOf } from '../base/collections.js';
import { InputError } from '../base/diagnostic.js';
import { disk } from '../base/files/file-system.js';
import { pathIn } from '../base/files/path.js';
import { resolveRevision } from '../base/git/git.js';
import { RevisionFiles } from '../base/git/revision-files.js';
import { globAtRevision } from '../base/git/revision-glob.js';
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
    const matched = globAtRevision(lib, folderOf(project), old);
    if (matched.length > 0 || i >= listOf(check.specLib).length) return matched;
    throw project.error('no-match', `'${lib}' matches no file at '${check.against}'`, [...path, 'specLib', i]);
  });
  return { lib: undefined, specLib, implLib };
}

/** The files that a name or a glob stands for; there must be one. */
export function matches(project: ProjectFile, pattern: string, path: JSONPath): string[] {
  const cwd = folderOf(project);
  if (disk.kind(pathIn(cwd, pattern)) === 'file') return [pattern];
  let files: string[];
  try {
    files = isGlob(project, pattern) ? globSync(pattern, { cwd, expandDirectories: false }) : [];
  } catch (error) {
    throw project.error('invalid-value', `'${pattern}' is not a glob: ${(error as Error).message}`, path);
  }
  if (files.length === 0) throw project.error('no-match', `'${pattern}' matches no file`, path);
  return files.sort();
}

/** Undefined also if there is no such revision: the check reports that, and the others go on. */
function oldFiles(project: ProjectFile, { against, impl, spec }: CheckEntry): RevisionFiles | undefined {
  if (against === undefined) return undefined;
  try {
    return new RevisionFiles(resolveRevision(dirname(pathIn(folderOf(project), (impl ?? spec)!)), against), disk);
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
