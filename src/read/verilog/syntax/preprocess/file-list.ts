// What a design or `--lib` names: files, folders, and the file lists of simulators.
import { dirname } from 'node:path';
import { InputError, orInputError } from '../../../../base/diagnostic.js';
import { variableOf } from '../../../../base/files/file-system.js';
import { glob, isPattern } from '../../../../base/files/glob.js';
import { pathIn } from '../../../../base/files/path.js';
import { hasVerilogExtension, isFileList } from '../../../formats.js';
import { checkLimit, fail, type At, type SourceDiagnostic } from '../../source-error.js';
import { Tokens } from '../tokens.js';
import type { Files, SourceFile } from './files.js';

interface Word {
  text: string;
  at: At;
  /** Nothing but blanks stands between it and the word before. */
  isOnSameLine: boolean;
}

/** A comment, a backslash that ends a line, or a word with its quoted parts. */
const TOKEN = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|#).*|\\[ \t]*\n|((?:"[^"\n]*"|[^\s\\]|\\(?![ \t]*\n))+)/g;
const VARIABLE = /\$(?:(\w+)|\{(\w+)\}|\((\w+)\))/g;
/** Options of simulators that do not change the design. */
const HARMLESS = /^(?:\+libext\+.*|-sv|-sverilog|\+v2k|-timescale=.*|-W.*)$/;
/** After an unknown option, a word with such an end is still a source, and any other on its line is its value. */
const SOURCE = /\.(?:s?vh?|vg|vlog|verilog|[vs]+p|svi|inc|vhdl?|e?blif|lib)(?:\.gz)?$/i;

/** Adds the include folders of lists to `files`. */
export class SourceList {
  /** In order. */
  readonly named: string[] = [];
  /** The design's own, among those that are named. */
  readonly own = new Set<string>();
  /** Files that were found in folders. */
  readonly found: string[] = [];
  readonly defines = new Map<string, string>();
  private readonly listsRead = new Set<string>();

  constructor(
    private readonly files: Files,
    private readonly warn: (problem: SourceDiagnostic) => void,
  ) {}

  addDesign(path: string): void {
    if (isFileList(path)) this.addList(path, true, 0);
    else this.addFile(path, true);
  }

  addLibrary(path: string): void {
    this.add(path, false, 0);
  }

  private add(path: string, isOwn: boolean, depth: number): void {
    if (this.files.fileSystem.kind(path) === 'folder') this.addFolder(path);
    else if (isFileList(path)) this.addList(path, isOwn, depth);
    else this.addFile(path, isOwn);
  }

  private addFile(path: string, isOwn: boolean): void {
    this.named.push(path);
    if (isOwn) this.own.add(path);
  }

  private addFolder(folder: string): void {
    const { fileSystem, includes } = this.files;
    const names = fileSystem.list(folder).filter((name) => hasVerilogExtension(name));
    for (const path of names.map((name) => pathIn(folder, name))) {
      if (fileSystem.kind(path) === 'file') this.found.push(path);
      else if (fileSystem.kind(path) === undefined) this.files.dangling.push(path);
    }
    includes.push(folder);
  }

  private addList(path: string, isOwn: boolean, depth: number): void {
    const list = this.files.open(path);
    const key = `${isOwn} ${list.start}`;
    if (this.listsRead.has(key)) return;
    this.listsRead.add(key);
    const words = wordsOf(list).reverse();
    for (let word = words.pop(); word !== undefined; word = words.pop()) {
      checkLimit('includeDepth', depth, word.at);
      if (/^[-+]/.test(word.text)) this.addOption(word, words, path, isOwn, depth);
      else for (const each of this.paths(word, path)) this.add(each, isOwn, depth + 1);
    }
  }

  /** `rest` holds the words that follow, the next one last. */
  private addOption(option: Word, rest: Word[], list: string, isOwn: boolean, depth: number): void {
    const { text, at } = option;
    const [, name, attached] = /^(\+incdir\+|\+define\+|-I|-D)(.+)/.exec(text) ?? [text, text];
    const values = (): Word[] => {
      if (attached === undefined) return [rest.pop() ?? fail('file-list', `'${text}' needs a value`, at)];
      const parts = name.startsWith('+') ? attached.split('+').filter(Boolean) : [attached];
      return parts.map((part) => ({ ...option, text: part }));
    };
    const paths = (): string[] => values().flatMap((value) => this.paths(value, list));
    switch (name) {
      case '-f':
      case '-F':
      case '-file':
        return paths().forEach((path) => this.addList(path, isOwn, depth + 1));
      case '-v':
      case '-y':
        return paths().forEach((path) => this.add(path, false, depth + 1));
      case '+incdir+':
      case '-incdir':
      case '-I':
        return void this.files.includes.push(...paths());
      case '+define+':
      case '-define':
      case '-D':
        return values().forEach((value) => this.define(value));
    }
    if (HARMLESS.test(text)) return;
    const next = rest.at(-1);
    const hasValue =
      next?.isOnSameLine &&
      /^-[^=]*$/.test(text) &&
      !/^[-+]/.test(next.text) &&
      !SOURCE.test(next.text) &&
      !isFileList(next.text);
    const skipped = hasValue ? `${text} ${rest.pop()!.text}` : text;
    this.warn({ code: 'list-option', message: `'${skipped}' is skipped: polyeq does not know this option`, at });
  }

  private define({ text, at }: Word): void {
    const [name, ...body] = this.expanded(text, at, true).split('=');
    this.defines.set(name, body.length > 0 ? body.join('=') : '1');
  }

  /** A path is relative to its list or, failing that, to the current folder. It is taken as it stands if it exists. */
  private paths({ text, at }: Word, list: string): string[] {
    const { fileSystem } = this.files;
    const folders = [dirname(list), '.'];
    const existing = (name: string): string | undefined =>
      [pathIn(folders[0], name), name].find((path) => fileSystem.kind(path) !== undefined);
    const literal = existing(text);
    if (literal !== undefined) return [literal];
    const name = this.expanded(text, at, false).replaceAll('"', '').replaceAll('\\', '/');
    const path = existing(name);
    if (path !== undefined) return [path];
    for (const folder of isPattern(name) ? folders : []) {
      const matched = orInputError(() => glob(fileSystem, folder, name));
      if (matched instanceof InputError) fail(matched.diagnostic.code, matched.message, at);
      if (matched.length > 0) return matched;
    }
    return fail('file-not-found', `${isPattern(name) ? 'no file matches' : 'there is no file'} ${name}`, at);
  }

  /** In the text of a macro, `$clog2` is no variable. */
  private expanded(text: string, at: At, isMacro: boolean): string {
    return text.replace(VARIABLE, (written, bare?: string, braced?: string, bracketed?: string) => {
      const name = bare ?? braced ?? bracketed!;
      if (isMacro && bare !== undefined && /^[a-z]/.test(bare)) return written;
      return variableOf(this.files.fileSystem, name) ?? fail('unset-variable', `the variable ${name} is not set`, at);
    });
  }
}

function wordsOf({ text, start }: SourceFile): Word[] {
  const words: Word[] = [];
  let end = 0;
  for (const { 0: token, 1: word, index } of text.matchAll(TOKEN)) {
    if (word !== undefined) {
      const isOnSameLine = !text
        .slice(end, index)
        .replace(/\\[ \t]*\n/g, '')
        .includes('\n');
      words.push({ text: word.replace(/^"([^"]*)"$/, '$1'), at: Tokens.placeAt(start + index), isOnSameLine });
      end = index + token.length;
    }
  }
  return words;
}
