import { readdirSync, readFileSync, statSync } from 'node:fs';
import { InputError } from '../diagnostic.js';
import { limitError, LIMITS } from '../limits.js';
import { pathOnDisk } from './references.js';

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
      return statSync(pathOnDisk(path)).isDirectory() ? 'folder' : 'file';
    } catch {
      return undefined;
    }
  },
  read(path) {
    if (statSync(pathOnDisk(path)).size > LIMITS.fileSize.most) throw limitError('fileSize', { file: path });
    return readFileSync(pathOnDisk(path));
  },
  list: (folder) => readdirSync(pathOnDisk(folder)).sort(),
};

/** The bytes of a file that the user named. */
export function readFile(fileSystem: FileSystem, file: string): Uint8Array {
  const kind = fileSystem.kind(file);
  if (kind !== 'file') {
    throw new InputError({
      code: 'file-not-found',
      message: kind === 'folder' ? `${file} is a folder, not a file` : `there is no file ${file}`,
      file,
    });
  }
  let bytes: Uint8Array;
  try {
    bytes = fileSystem.read(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      code: 'unreadable-file',
      message: `cannot read ${file}: ${(error as Error).message}`,
      file,
    });
  }
  if (bytes.length > LIMITS.fileSize.most) throw limitError('fileSize', { file });
  return bytes;
}
