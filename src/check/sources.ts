import { normalize } from 'node:path';
import { InputError } from '../input/diagnostic.js';
import type { FileSystem } from '../input/file-system.js';
import { limitError, LIMITS } from '../input/limits.js';
import { usageError } from './bindings.js';
import type { Source } from './options.js';

/** A file system in which texts stand beside the files of another. */
export class Overlay implements FileSystem {
  private readonly texts = new Map<string, Uint8Array>();

  constructor(private readonly below: FileSystem) {}

  /** The path under which a source can be read. */
  add(source: Source, defaultName: string): string {
    if (typeof source === 'string') return source;
    const { text, name = defaultName } = source ?? {};
    if (typeof text !== 'string' && !(text instanceof Uint8Array)) throw usageError('a source is a path, or an object with its text');
    if (this.texts.has(normalize(name))) throw usageError(`two sources are named '${name}'`);
    this.texts.set(normalize(name), typeof text === 'string' ? Buffer.from(text) : text);
    return name;
  }

  kind(path: string): ReturnType<FileSystem['kind']> {
    return this.texts.has(normalize(path)) ? 'file' : this.below.kind(path);
  }

  read(path: string): Uint8Array {
    return this.texts.get(normalize(path)) ?? this.below.read(path);
  }

  list(folder: string): string[] {
    return this.below.list(folder);
  }
}

/** The bytes of a file that the user named. */
export function readFile(fileSystem: FileSystem, file: string): Uint8Array {
  const kind = fileSystem.kind(file);
  if (kind !== 'file') {
    throw new InputError({ code: 'file-not-found', message: kind === 'folder' ? `${file} is a folder, not a file` : `there is no file ${file}`, file });
  }
  let bytes: Uint8Array;
  try {
    bytes = fileSystem.read(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({ code: 'unreadable-file', message: `cannot read ${file}: ${(error as Error).message}`, file });
  }
  if (bytes.length > LIMITS.fileSize.most) throw limitError('fileSize', { file });
  return bytes;
}
