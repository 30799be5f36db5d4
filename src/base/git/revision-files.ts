import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../diagnostic.js';
import type { FileSystem } from '../files/file-system.js';
import { isInside, pathIn } from '../files/path.js';
import { isReference } from '../files/references.js';
import { git, type Revision } from './git.js';
import { formerNames } from './renames.js';

/** An object of the repository, or submodule, whose working tree is `root`. */
interface Entry {
  mode: string;
  id: string;
  root: string;
}

/** An entry with its path in the working tree, free of links. */
type Found = Entry & { path: string };

const [FOLDER, LINK, SUBMODULE] = ['040000', '120000', '160000'];
const MOST_LINKS = 40;
const LFS_POINTER = 'version https://git-lfs.github.com/spec/';

/** The files of a repository as they were at a commit, read from git's objects alone. Paths outside it go to `outside`. */
export class RevisionFiles implements FileSystem {
  /** The files that were read from outside the repository. */
  readonly unversioned = new Set<string>();
  private readonly trees = new Map<string, Map<string, Entry>>();

  constructor(
    private readonly revision: Revision,
    private readonly outside: FileSystem,
  ) {}

  kind(path: string): 'file' | 'folder' | undefined {
    const found = this.find(path);
    if (typeof found === 'string') return this.outside.kind(found);
    return found && (found.mode === FOLDER || found.mode === SUBMODULE ? 'folder' : 'file');
  }

  read(path: string): Uint8Array {
    const found = this.require(path);
    if (typeof found !== 'string') return this.content(found, path);
    if (!isReference(path)) this.unversioned.add(path);
    return this.outside.read(found);
  }

  list(folder: string): string[] {
    const found = this.require(folder);
    return typeof found === 'string' ? this.outside.list(found) : [...this.children(found).keys()].sort();
  }

  /** A path without links. What the commit lacks, such as a folder for builds, is looked for on the disk. */
  realPath(path: string, links = { left: MOST_LINKS }): string {
    const found = this.find(path, links) ?? path;
    if (typeof found !== 'string') return found.path;
    return existsSync(found) ? realpathSync.native(found) : resolve(found);
  }

  /** Where a file of the working tree was at the commit, if git knows that it has been renamed since. */
  formerPath(path: string): string | undefined {
    const top = git(dirname(path), ['rev-parse', '--show-toplevel']);
    const repository = top.ok ? this.find(top.text) : undefined;
    if (typeof repository !== 'object') return undefined;
    const name = relative(top.text, join(realpathSync.native(dirname(path)), basename(path))).replaceAll(sep, '/');
    const former = formerNames({ root: top.text, commit: repository.id }, name).map((each) => join(top.text, each));
    const found = former.find((each) => this.kind(each) === 'file');
    return found === undefined || isAbsolute(path) ? found : relative('.', found);
  }

  /** No filter of git runs, so that nothing is downloaded or started. */
  private content(file: Entry, path: string): Buffer {
    const bytes = this.ask(file, ['cat-file', 'blob', file.id]);
    if (bytes.toString('latin1', 0, LFS_POINTER.length) !== LFS_POINTER) return bytes;
    const advice = "check the revision out with 'git worktree add' and name both files";
    const message = `${path} is kept in Git LFS, which --against does not read; ${advice}`;
    throw new InputError({ code: 'git-lfs', message, file: path });
  }

  private require(path: string): Entry | string {
    const found = this.find(path);
    if (found === undefined)
      throw new InputError({ code: 'file-not-found', message: `there is no ${path}`, file: path });
    return found;
  }

  /** The entry at a path, or the path that it comes to outside the repository. */
  private find(path: string, links = { left: MOST_LINKS }): Found | string | undefined {
    if (isReference(path)) return path;
    const names = pathIn(process.cwd(), path).split(sep);
    const up = names.lastIndexOf('..');
    if (up < 0) return this.follow(path, links);
    const folder = this.realPath(names.slice(0, up).join(sep) || sep, links);
    return this.follow(join(dirname(folder), ...names.slice(up + 1)), links);
  }

  /** As `find`, for a path without `..`. Links lead where they led at the commit. */
  private follow(path: string, links: { left: number }): Found | string | undefined {
    const { root, commit } = this.revision;
    const names = this.namesInside(resolve(path));
    if (names === undefined) return path;
    let entry: Entry | undefined = { mode: FOLDER, id: commit, root };
    for (const [depth, name] of names.entries()) {
      entry = entry.mode === FOLDER || entry.mode === SUBMODULE ? this.children(entry).get(name) : undefined;
      if (entry === undefined) return undefined;
      if (entry.mode === SUBMODULE) entry = { ...entry, root: join(root, ...names.slice(0, depth + 1)) };
      if (entry.mode !== LINK) continue;
      if (links.left-- <= 0) return undefined;
      const target = pathIn(
        join(root, ...names.slice(0, depth)),
        this.ask(entry, ['cat-file', 'blob', entry.id]).toString(),
      );
      return this.find(pathIn(target, names.slice(depth + 1).join(sep)), links);
    }
    return { ...entry, path: join(root, ...names) };
  }

  /** The names from the root to a path. Links on the disk are followed only until they lead into the repository. */
  private namesInside(path: string): string[] | undefined {
    const ancestors = [path];
    while (dirname(ancestors[0]) !== ancestors[0]) ancestors.unshift(dirname(ancestors[0]));
    for (const ancestor of ancestors.filter((candidate) => existsSync(candidate))) {
      const real = realpathSync(ancestor);
      if (!isInside(this.revision.root, real)) continue;
      const inside = relative(this.revision.root, real);
      return [...inside.split(sep), ...relative(ancestor, path).split(sep)].filter((name) => name !== '');
    }
    return undefined;
  }

  private children(folder: Entry): Map<string, Entry> {
    const key = `${folder.id} ${folder.root}`;
    if (!this.trees.has(key)) {
      // Each record is "<mode> <type> <object>\t<name>".
      const records = this.ask(folder, ['ls-tree', '-z', '--full-tree', folder.id]).toString().split('\0').slice(0, -1);
      this.trees.set(
        key,
        new Map(
          records.map((record) => {
            const tab = record.indexOf('\t');
            const [mode, , id] = record.slice(0, tab).split(' ');
            return [record.slice(tab + 1), { mode, id, root: folder.root }];
          }),
        ),
      );
    }
    return this.trees.get(key)!;
  }

  private ask({ root, mode, id }: Entry, args: string[]): Buffer {
    const { ok, output, complaint } = git(root, args);
    if (ok) return output;
    const message =
      mode === SUBMODULE
        ? `the submodule ${root} lacks the commit ${id}; run 'git submodule update --init' and 'git fetch' in it`
        : `git cannot read an object of the old design: ${complaint}`;
    throw new InputError({ code: 'git-failed', message });
  }
}
