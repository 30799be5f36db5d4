import { dirname, resolve } from 'node:path';
import { decodeText } from '../../../../base/files/decode.js';
import { readFile, type FileSystem } from '../../../../base/files/file-system.js';
import { pathIn } from '../../../../base/files/path.js';
import type { Tokens } from '../tokens.js';

export interface SourceFile {
  path: string;
  text: string;
  /** The position of its first character. */
  start: number;
}

/** Reads each file of a design once, and remembers its text. */
export class Files {
  readonly texts = new Map<string, string>();
  /** Links in library folders that lead nowhere. */
  readonly dangling: string[] = [];
  private readonly opened = new Map<string, SourceFile>();
  private readonly spellings = new Map<string, SourceFile>();

  constructor(
    readonly fileSystem: FileSystem,
    private readonly tokens: Tokens,
    readonly includes: string[],
  ) {}

  open(path: string): SourceFile {
    let file = this.opened.get(path);
    if (file !== undefined) return file;
    const text = decodeText(readFile(this.fileSystem, path));
    // Two spellings of a path name one file, unless a symbolic link stands before a `..`.
    file = this.spellings.get(resolve(path));
    if (file?.text !== text) {
      this.texts.set(path, text);
      this.spellings.set(resolve(path), (file = { path, text, start: this.tokens.addSource(path, text) }));
    }
    this.opened.set(path, file);
    return file;
  }

  /** Looks beside the file that names it, then in the include folders, then in the current folder. */
  find(name: string, namedIn: string): string | undefined {
    const candidates = [dirname(namedIn), ...this.includes, '.'].map((folder) => pathIn(folder, name));
    return candidates.find((path) => this.fileSystem.kind(path) === 'file');
  }
}
