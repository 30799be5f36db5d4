import { readdirSync, readFileSync, statSync } from 'node:fs';

/** A path, or the content of a file under a name for messages. A name that ends in `.aig` or `.aag` means AIGER. */
export type Source = string | { text: string | Uint8Array; name?: string };

/** All that a front end may ask of the outside: the disk, a git revision, or texts in memory. */
export interface FileSystem {
  /** What stands at a path; undefined if nothing does. */
  kind(path: string): 'file' | 'folder' | undefined;
  read(path: string): Uint8Array;
  /** The names in a folder, sorted. */
  list(folder: string): string[];
}

export const disk: FileSystem = {
  kind(path) {
    try {
      return statSync(path).isDirectory() ? 'folder' : 'file';
    } catch {
      return undefined;
    }
  },
  read: (path) => readFileSync(path),
  list: (folder) => readdirSync(folder).sort(),
};
