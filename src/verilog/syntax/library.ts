// The design units of all source files. A unit is parsed only when it is used, so a testbench may hold anything.
import { lastAtOrBelow } from '../../input/search.js';
import { fail, SourceError, type At, type Problem } from '../problem.js';
import type { Definition, Expression, Item } from './ast.js';
import { listSources } from './file-list.js';
import type { Files, SourceFile } from './files.js';
import { END } from './lexer.js';
import type { Stretch } from './outline.js';
import { Parser } from './parser.js';
import { Preprocessor, type Note } from './preprocessor.js';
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
  /** What the preprocessor noted inside it. */
  notes: Note[];
  definition?: Definition;
}

export interface CompiledFile extends Stretch {
  path: string;
  units: Unit[];
  /** What stands outside all units. */
  loose: Stretch[];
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
/** Units that only a testbench can use. */
const SKIPPED_UNITS = new Set(['class', 'program', 'checker']);
const MODULES = kindSet('module macromodule');
const LIFETIMES = kindSet('automatic static');
/** Keywords of SystemVerilog that are ordinary names in Verilog-2005. */
const NEWER_KEYWORDS = kindSet(
  'bit byte int logic shortint longint string type var ref do final const priority unique inside break continue ' +
    'return enum struct union packed static import export interface package let void assert assume cover restrict property sequence bind alias iff class',
);

export class Library {
  readonly main: CompiledFile;
  private readonly files: CompiledFile[] = [];
  private readonly units = new Map<string, Unit[]>();
  private readonly preprocessor: Preprocessor;
  private mentions?: Map<string, Set<CompiledFile>>;

  /** Named files come first, as on a simulator's command line, then the design's own file, then what folders hold. */
  constructor(
    readonly tokens: Tokens,
    files: Files,
    request: { file: string; libs: string[]; defines: Map<string, string> },
    private readonly warn: (problem: Problem) => void,
  ) {
    const main = files.open(request.file);
    const { named, found, defines } = listSources(request.libs, files);
    this.preprocessor = new Preprocessor(tokens, files, new Map([...defines, ...request.defines]));
    const sources = [...new Set([...named, request.file, ...found].map((path) => files.open(path)))];
    for (const source of sources) this.files.push(this.compile(source));
    // A file may add to the notes of those before it.
    this.files.forEach(handOutNotes);
    this.main = this.files[sources.indexOf(main)];
  }

  names(): Iterable<string> {
    return [...this.units].filter(([, units]) => units[0].keyword !== 'package').map(([name]) => name);
  }

  /** A unit of the design's own file hides one of the same name in a library. */
  find(name: string, isPackage = false): Unit | undefined {
    const key = isPackage ? `${name}::` : name;
    const all = this.units.get(key);
    if (all === undefined || all.length === 1) return all?.[0];
    const own = all.filter((unit) => unit.file === this.main);
    const [first, ...others] = own.length > 0 ? own : all;
    const other = others.find((unit) => !this.haveSameText(first, unit));
    if (other === undefined) {
      this.units.set(key, [first]);
      return first;
    }
    const { file, line } = this.tokens.locate(first.from);
    return fail('duplicate-definition', `${other.keyword} '${name}' is also defined at ${file}:${line}`, other.nameAt);
  }

  definition(unit: Unit): Definition {
    if (unit.definition !== undefined) return unit.definition;
    const { spoiler } = unit.file;
    this.report(spoiler !== undefined && spoiler.before <= unit.from ? [spoiler] : unit.notes);
    const definition = this.parseUnit(unit);
    if (!unit.isClosed) fail('syntax', `${unit.keyword} '${unit.name}' has no end${unit.keyword}`, unit.from);
    return (unit.definition = definition);
  }

  /** The declarations that a file makes outside its units. */
  looseItems(file: CompiledFile): Item[] {
    this.report(file.notes);
    return file.loose.flatMap((stretch) => new Parser(this.tokens, stretch).items());
  }

  /** The files in which a word stands outside all units. */
  filesMentioning(word: string): CompiledFile[] {
    if (this.mentions === undefined) {
      this.mentions = new Map();
      for (const file of this.files) {
        const texts = file.loose.flatMap(({ from, to }) => this.tokens.texts.slice(from, to));
        for (const text of texts) this.mentions.set(text, (this.mentions.get(text) ?? new Set<CompiledFile>()).add(file));
      }
    }
    return [...(this.mentions.get(word) ?? [])];
  }

  /** An expression from the command line; `label` stands for its file in diagnostics. */
  expression(label: string, text: string): Expression {
    const { tokens } = this;
    const from = tokens.length;
    const start = tokens.addSource(label, text);
    this.report(this.preprocessor.read({ path: label, text, start }).filter((note) => note.severity !== 'warning'));
    const to = tokens.length;
    tokens.push(END, '', start + text.length);
    return new Parser(tokens, { from, to }).expression();
  }

  private report(notes: readonly Note[]): void {
    for (const { problem, severity } of notes) {
      if (severity !== 'warning') throw new SourceError(problem);
      this.warn(problem);
    }
  }

  private parseUnit(unit: Unit): Definition {
    try {
      return new Parser(this.tokens, unit).definition();
    } catch (error) {
      if (!(error instanceof SourceError) || !/\.v$/i.test(unit.file.path)) throw error;
      return this.parseAsVerilog2005(unit, error);
    }
  }

  private parseAsVerilog2005(unit: Unit, firstError: SourceError): Definition {
    const { kinds } = this.tokens;
    for (let i = unit.from + 1; i < unit.to; i++) if (NEWER_KEYWORDS.has(kinds[i])) kinds[i] = NAME;
    try {
      return new Parser(this.tokens, unit).definition();
    } catch (error) {
      throw error instanceof SourceError && error.problem.at <= firstError.problem.at ? firstError : error;
    }
  }

  private haveSameText(a: Unit, b: Unit): boolean {
    const { texts } = this.tokens;
    return a.to - a.from === b.to - b.from && texts.slice(a.from, a.to).every((text, i) => text === texts[b.from + i]);
  }

  private compile(source: SourceFile): CompiledFile {
    const from = this.tokens.length;
    const notes = this.preprocessor.read(source);
    const { kinds, texts } = this.tokens;
    const file: CompiledFile = { path: source.path, from, to: this.tokens.length, units: [], loose: [], notes };
    let looseFrom = from;
    for (let i = from; i < file.to;) {
      const isUnit = END_KEYWORDS.has(kinds[i]);
      if (!isUnit && !(SKIPPED_UNITS.has(texts[i]) && texts[i - 1] !== 'typedef')) {
        i++;
        continue;
      }
      file.loose.push({ from: looseFrom, to: texts[i - 1] === 'virtual' ? i - 1 : i });
      i = isUnit ? this.addUnit(file, i) : texts.indexOf(`end${texts[i]}`, i) + 1 || file.to;
      if (kinds[i] === COLON) i += 2;
      looseFrom = i;
    }
    file.loose.push({ from: looseFrom, to: file.to });
    file.loose = file.loose.filter((stretch) => stretch.from < stretch.to);
    return file;
  }

  /** Returns the token after the unit. */
  private addUnit(file: CompiledFile, from: number): number {
    const { kinds, texts } = this.tokens;
    const endKeyword = END_KEYWORDS.get(kinds[from]);
    const ends = (kind: Kind): boolean => kind === endKeyword || MODULES.has(kind);
    let to = from + 1;
    while (to < file.to && !ends(kinds[to])) to++;
    const nameAt = LIFETIMES.has(kinds[from + 1]) ? from + 2 : from + 1;
    const { netTypes } = this.preprocessor;
    const { netType } = netTypes[lastAtOrBelow(netTypes.length, (i) => netTypes[i].before, from)];
    const keyword = MODULES.has(kinds[from]) ? 'module' : texts[from];
    const isClosed = to < file.to && kinds[to] === endKeyword;
    const unit: Unit = { from, to, keyword, name: texts[nameAt] ?? '', nameAt, file, netType, isClosed, notes: [] };
    const key = keyword === 'package' ? `${unit.name}::` : unit.name;
    if (!this.units.get(key)?.push(unit)) this.units.set(key, [unit]);
    file.units.push(unit);
    return isClosed ? to + 1 : to;
  }
}

function handOutNotes(file: CompiledFile): void {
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
