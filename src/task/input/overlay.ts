import { normalize } from 'node:path';
import { usageError } from '../../base/diagnostic.js';
import type { FileSystem, Source } from '../../base/files/file-system.js';

/** A file system in which texts stand beside the files of another. */
export class Overlay implements FileSystem {
  private readonly texts = new Map<string, Uint8Array>();

  constructor(private readonly below: FileSystem) {}

  /** The path under which a source can be read. */
  add(source: Source, defaultName: string): string {
    if (typeof source === 'string') return source;
    const { text, name = defaultName } = source ?? {};
    if (typeof text !== 'string' && !(text instanceof Uint8Array))
      throw usageError('a source is a path, or an object with its text');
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
