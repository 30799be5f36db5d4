import { readdirSync, type Dirent } from 'node:fs';
import { relative, resolve } from 'node:path';
import { globSync, type GlobOptions } from 'tinyglobby';
import { disk } from '../base/files/file-system.js';

export interface Matches {
  /** Links that lead nowhere are among them. */
  files: string[];
  /** Where more may be: folders that cannot be read, and links that lead nowhere but may stand for a folder. */
  unsearched: string[];
}

/** A glob that passes over nothing in silence, as the plain walk does. */
export function globOnDisk(pattern: string, cwd: string): Matches {
  const dangling = new Set<string>();
  const unsearched = new Set<string>();
  const walk = (danglingIs: 'file' | 'folder'): string[] => {
    const entryOf = (folder: string, entry: Dirent): object => {
      const path = resolve(folder, entry.name);
      if (!entry.isSymbolicLink() || disk.kind(path) !== undefined) return entry;
      dangling.add(path);
      const isFile = danglingIs === 'file';
      return { name: entry.name, isFile: () => isFile, isDirectory: () => !isFile, isSymbolicLink: () => false };
    };
    const list = (folder: string): object[] => {
      try {
        return readdirSync(folder, { withFileTypes: true }).map((entry) => entryOf(folder, entry));
      } catch (error) {
        if (dangling.has(resolve(folder)) || disk.kind(folder) === 'folder') unsearched.add(relative(cwd, folder));
        throw error;
      }
    };
    return globSync(pattern, { cwd, expandDirectories: false, fs: { readdirSync: list } as GlobOptions['fs'] });
  };
  const files = walk('file');
  if (dangling.size > 0) walk('folder');
  return { files, unsearched: [...unsearched] };
}
