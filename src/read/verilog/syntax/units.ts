// Cuts a file into design units by their keywords alone.
import { lastAtOrBelow } from '../../../base/collections.js';
import type { TranslatedModule } from '../../translation.js';
import type { At } from '../source-error.js';
import type { Class, Definition } from './ast.js';
import type { Stretch } from './outline.js';
import type { SourceFile } from './preprocess/files.js';
import { END, Lexer } from './preprocess/lexer.js';
import type { Note, Preprocessor } from './preprocess/preprocessor.js';
import type { Tokens } from './tokens.js';
import { COLON, kindOf, kindSet, NAME, type Kind } from './vocabulary.js';

/** A module, interface, package or primitive: its tokens up to the end keyword. */
export interface Unit extends Stretch {
  keyword: string;
  name: string;
  nameAt: At;
  file: CompiledFile;
  /** The type of its implicit nets. */
  netType: string;
  isClosed: boolean;
  /** It has the attribute `blackbox`. */
  isMarked: boolean;
  /** What the preprocessor noted inside it. */
  notes: Note[];
  definition?: Definition;
  /** It stands for a Liberty cell or a BLIF model. */
  translation?: Omit<TranslatedModule, 'fragments'>;
}

export interface CompiledFile extends Stretch {
  path: string;
  units: Unit[];
  /** What stands outside all units. */
  loose: Stretch[];
  /** The classes among that, which are not in `loose`. */
  classes: Class[];
  /** The first error that spoils all that follows it. */
  spoiler?: Note;
  /** What the preprocessor noted outside all closed units. */
  notes: Note[];
}

const END_KEYWORDS = new Map(
  Object.entries({
    module: 'endmodule',
    macromodule: 'endmodule',
    interface: 'endinterface',
    package: 'endpackage',
    primitive: 'endprimitive',
  }).map(([start, end]) => [kindOf(start), kindOf(end)]),
);
/** A class is parsed when it is used, and only a testbench can use the others. */
const SKIPPED_UNITS = new Set(['class', 'program', 'checker']);
const MODULES = kindSet('module macromodule');
const LIFETIMES = kindSet('automatic static');

/** Appends the tokens of a file, and finds its units. */
export function compile(source: SourceFile, tokens: Tokens, preprocessor: Preprocessor): CompiledFile {
  const from = tokens.length;
  const notes = preprocessor.read(source);
  const { kinds, texts } = tokens;
  const file: CompiledFile = { path: source.path, from, to: tokens.length, units: [], loose: [], classes: [], notes };
  let looseFrom = from;
  for (let i = from; i < file.to;) {
    const isUnit = END_KEYWORDS.has(kinds[i]);
    if (!isUnit && !(SKIPPED_UNITS.has(texts[i]) && texts[i - 1] !== 'typedef')) {
      i++;
      continue;
    }
    file.loose.push({ from: looseFrom, to: texts[i - 1] === 'virtual' ? i - 1 : i });
    if (texts[i] === 'class') addClass(file, LIFETIMES.has(kinds[i + 1]) ? i + 2 : i + 1, tokens);
    i = isUnit ? addUnit(file, i, tokens, preprocessor) : texts.indexOf(`end${texts[i]}`, i) + 1 || file.to;
    if (kinds[i] === COLON) i += 2;
    looseFrom = i;
  }
  file.loose.push({ from: looseFrom, to: file.to });
  file.loose = file.loose.filter((stretch) => stretch.from < stretch.to);
  return file;
}

/** Appends the tokens of modules that stand for parts of a file in another format. */
export function compileTranslated(
  source: SourceFile,
  modules: readonly TranslatedModule[],
  tokens: Tokens,
): CompiledFile {
  const file: CompiledFile = {
    path: source.path,
    from: tokens.length,
    to: 0,
    units: [],
    loose: [],
    classes: [],
    notes: [],
  };
  for (const { fragments, ...translation } of modules) {
    const from = tokens.length;
    for (const { text, at } of fragments) {
      const lexer = new Lexer(text);
      for (let kind = lexer.next(); kind !== END; kind = lexer.next())
        tokens.push(kind, lexer.token, source.start + at);
    }
    const names = { keyword: 'module', name: tokens.texts[from + 1], nameAt: from + 1, netType: 'none' };
    const isMarked = translation.isBlackBox ?? false;
    file.units.push({ from, to: tokens.length - 1, ...names, file, isClosed: true, isMarked, notes: [], translation });
  }
  file.to = tokens.length;
  return file;
}

function addClass({ classes }: CompiledFile, at: At, { kinds, texts }: Tokens): void {
  if (kinds[at] === NAME) classes.push({ kind: 'class', at, name: { kind: 'name', at, name: texts[at] } });
}

/** Returns the token after the unit. */
function addUnit(file: CompiledFile, from: number, { kinds, texts }: Tokens, preprocessor: Preprocessor): number {
  const { netTypes, blackBoxMarks } = preprocessor;
  const endKeyword = END_KEYWORDS.get(kinds[from]);
  const ends = (kind: Kind): boolean => kind === endKeyword || MODULES.has(kind);
  let to = from + 1;
  while (to < file.to && !ends(kinds[to])) to++;
  const nameAt = LIFETIMES.has(kinds[from + 1]) ? from + 2 : from + 1;
  const { netType } = netTypes[lastAtOrBelow(netTypes.length, (i) => netTypes[i].before, from)];
  const keyword = MODULES.has(kinds[from]) ? 'module' : texts[from];
  const isClosed = to < file.to && kinds[to] === endKeyword;
  const [name, isMarked] = [texts[nameAt] ?? '', blackBoxMarks.has(from)];
  file.units.push({ from, to, keyword, name, nameAt, file, netType, isClosed, isMarked, notes: [] });
  return isClosed ? to + 1 : to;
}

/** Gives each unit the notes that stand inside it. */
export function handOutNotes(file: CompiledFile): void {
  const { units, notes } = file;
  file.spoiler = notes.find(({ severity }) => severity === 'file');
  file.notes = [];
  for (const note of notes) {
    const latest: Unit | undefined = units[lastAtOrBelow(units.length, (i) => units[i].from, note.before - 1)];
    const unit = latest !== undefined && note.before <= latest.to ? latest : undefined;
    unit?.notes.push(note);
    if (!unit?.isClosed) file.notes.push(note);
  }
}
