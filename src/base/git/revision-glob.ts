import { basename, dirname, join } from 'node:path';
import { globSync, type GlobOptions } from 'tinyglobby';
import type { RevisionFiles } from './revision-files.js';

/** The files that a glob matched at a revision, from the folder `cwd`. */
export function globAtRevision(pattern: string, cwd: string, files: RevisionFiles): string[] {
  // The walk takes a folder that it cannot read for an empty one, and that would hide a failure of git.
  const failures: unknown[] = [];
  const noting =
    <Answer>(ask: (path: string) => Answer) =>
    (path: string): Answer => {
      try {
        return ask(path);
      } catch (error) {
        failures.push(error);
        throw error;
      }
    };
  const entryAt = (path: string): object => {
    const isLink = files.realPath(path) !== join(files.realPath(dirname(path)), basename(path));
    const kind = files.kind(path);
    const is = (wanted: typeof kind) => (): boolean => !isLink && kind === wanted;
    return {
      name: basename(path),
      isFile: is('file'),
      isDirectory: is('folder'),
      isSymbolicLink: () => isLink && kind !== undefined,
    };
  };
  const fs = {
    readdirSync: noting((folder) =>
      files.kind(folder) === 'folder' ? files.list(folder).map((name) => entryAt(join(folder, name))) : [],
    ),
    realpathSync: noting((path) => files.realPath(path)),
    statSync: noting(entryAt),
  };
  const matched = globSync(pattern, { cwd, expandDirectories: false, fs: fs as GlobOptions['fs'] });
  if (failures.length > 0) throw failures[0];
  return matched.sort();
}
