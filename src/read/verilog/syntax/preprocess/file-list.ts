// What `--lib` names: files, folders and `.f` lists.
import { dirname } from 'node:path';
import { pathIn } from '../../../../base/files/path.js';
import { checkLimit, fail, type At } from '../../source-error.js';
import { Tokens } from '../tokens.js';
import type { Files, SourceFile } from './files.js';

export interface SourceList {
  /** Files that were named, in order. */
  named: string[];
  /** Files that were found in folders. */
  found: string[];
  defines: Map<string, string>;
}

const SOURCE_FILE = /\.(?:s?v|vlog|verilog)$/i;
const LIST_FILE = /\.(?:f|flist|vc)$/i;
const LIST_WORD = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|#).*|"([^"\n]*)"|(\S+)/g;
/** Options of simulators that do not change the design. */
const HARMLESS_OPTION = /^(?:\+libext\+.*|-sv|-sverilog|\+v2k|-timescale=.*|-W.*)$/;

/** Adds the include folders of `.f` lists to `files`. */
export function listSources(libs: readonly string[], files: Files): SourceList {
  const list: SourceList = { named: [], found: [], defines: new Map() };
  const listsRead = new Set<SourceFile>();

  function add(path: string, depth: number): void {
    if (files.fileSystem.kind(path) === 'folder') addFolder(path);
    else if (LIST_FILE.test(path)) addList(path, depth);
    else list.named.push(path);
  }

  function addFolder(folder: string): void {
    const paths = files.fileSystem
      .list(folder)
      .filter((name) => SOURCE_FILE.test(name))
      .map((name) => pathIn(folder, name));
    for (const path of paths) if (files.fileSystem.kind(path) === 'file') list.found.push(path);
    files.includes.push(folder);
  }

  function addList(path: string, depth: number): void {
    const file = files.open(path);
    if (listsRead.has(file)) return;
    listsRead.add(file);
    let nextIsList = false;
    for (const match of file.text.matchAll(LIST_WORD)) {
      const word = match[1] ?? match[2];
      const at = Tokens.placeAt(file.start + match.index);
      if (word === undefined || HARMLESS_OPTION.test(word)) continue;
      checkLimit('includeDepth', depth, at);
      if (nextIsList) addList(existing(word, path, at), depth + 1);
      else if (/^[-+]/.test(word)) addOption(word, path, at);
      else add(existing(word, path, at), depth + 1);
      nextIsList = /^-f$/i.test(word);
    }
  }

  function addOption(word: string, path: string, at: At): void {
    if (/^-[fFvy]$/.test(word)) return;
    const [, option, rest] =
      /^(\+incdir\+|\+define\+|-I|-D)(.+)/.exec(word) ??
      fail('file-list', `'${word}' is not an option that a file list may hold (+incdir+, +define+, -f, -v, -y)`, at);
    for (const value of option.startsWith('+') ? rest.split('+').filter(Boolean) : [rest]) {
      const [name, ...body] = value.split('=');
      if (option === '+incdir+' || option === '-I') files.includes.push(existing(value, path, at));
      else list.defines.set(name, body.length > 0 ? body.join('=') : '1');
    }
  }

  /** A path in a list is relative to the list or, failing that, to the current folder. */
  function existing(word: string, listPath: string, at: At): string {
    const candidates = [pathIn(dirname(listPath), word), word];
    const hint = word.includes('$') ? '; environment variables are not expanded' : '';
    return (
      candidates.find((path) => files.fileSystem.kind(path) !== undefined) ??
      fail('file-not-found', `there is no file ${word}${hint}`, at)
    );
  }

  for (const lib of libs) add(lib, 0);
  return list;
}
