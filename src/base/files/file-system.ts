import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { InputError } from '../diagnostic.js';
import { limitError, LIMITS } from '../limits.js';
import { ENVIRONMENT, pathOnDisk } from './references.js';

/** A path, or the content of a file under a name for messages. The end of the name tells its format. */
export type Source = string | { text: string | Uint8Array; name?: string };

/** All that a front end may ask of the outside: the disk, a git revision, or texts in memory. */
export interface FileSystem {
  /** What stands at a path; undefined if nothing does. */
  kind(path: string): 'file' | 'folder' | undefined;
  read(path: string): Uint8Array;
  /** The names in a folder, sorted. */
  list(folder: string): string[];
}

/** With zlib's own 16 kB, most of the time goes to joining the pieces. */
const UNPACKING_CHUNK = 2 ** 20;

export const disk: FileSystem = {
  kind(path) {
    if (variableAt(path) !== undefined) return 'file';
    try {
      return statSync(pathOnDisk(path)).isDirectory() ? 'folder' : 'file';
    } catch {
      return undefined;
    }
  },
  read(path) {
    if (variableAt(path) !== undefined) return Buffer.from(variableAt(path)!);
    if (statSync(pathOnDisk(path)).size > LIMITS.fileSize.most) throw limitError('fileSize', { file: path });
    return readFileSync(pathOnDisk(path));
  },
  list: (folder) => readdirSync(pathOnDisk(folder)).sort(),
};

/** A variable of the environment is read as a file, so that whoever watches the files, as the cache does, sees it too. */
export function variableOf(fileSystem: FileSystem, name: string): string | undefined {
  const path = `${ENVIRONMENT}/${name}`;
  return fileSystem.kind(path) === 'file' ? Buffer.from(fileSystem.read(path)).toString() : undefined;
}

function variableAt(path: string): string | undefined {
  const name = path.slice(ENVIRONMENT.length + 1);
  return path.startsWith(`${ENVIRONMENT}/`) && Object.hasOwn(process.env, name) ? process.env[name] : undefined;
}

/** The bytes of a file that the user named, unpacked if gzip has packed them. */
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
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? unpacked(bytes, file) : bytes;
}

function unpacked(bytes: Uint8Array, file: string): Uint8Array {
  // Loading zlib would slow every start.
  const { gunzipSync } = createRequire(import.meta.url)('node:zlib') as typeof import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileSize.most, chunkSize: UNPACKING_CHUNK });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw limitError('fileSize', { file });
    const message = `cannot unpack ${file}, which is damaged or cut short: ${(error as Error).message}`;
    throw new InputError({ code: 'unreadable-file', message, file });
  }
}
