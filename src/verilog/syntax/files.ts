import { dirname, isAbsolute, join, resolve } from 'node:path';
import { decodeText } from '../../input/decode.js';
import { readFile, type FileSystem } from '../../input/file-system.js';
import type { Tokens } from './tokens.js';

export interface SourceFile {
  path: string;
  text: string;
  /** The position of its first character. */
  start: number;
}

/** Reads each file of a design once, and remembers its text. */
export class Files {
  readonly texts = new Map<string, string>();
  private readonly opened = new Map<string, SourceFile>();

  constructor(
    readonly fileSystem: FileSystem,
    private readonly tokens: Tokens,
    readonly includes: string[],
  ) {}

  open(path: string): SourceFile {
    const key = resolve(path);
    let file = this.opened.get(key);
    if (file === undefined) {
      const text = decodeText(readFile(this.fileSystem, path));
      this.texts.set(path, text);
      this.opened.set(key, (file = { path, text, start: this.tokens.addSource(path, text) }));
    }
    return file;
  }

  /** Looks beside the file that names it, then in the include folders, then in the current folder. */
  find(name: string, namedIn: string): string | undefined {
    const candidates = isAbsolute(name) ? [name] : [dirname(namedIn), ...this.includes, '.'].map((folder) => join(folder, name));
    return candidates.find((path) => this.fileSystem.kind(path) === 'file');
  }
}
