// The design units of all source files. A unit is parsed only when it is used, so a testbench may hold anything.
import { append } from '../../../base/collections.js';
import { InputError, orInputError } from '../../../base/diagnostic.js';
import { translateBlif } from '../../blif/translate.js';
import { isAiger, isBlif, isLiberty } from '../../formats.js';
import { CellLibrary } from '../../liberty/library.js';
import { SourceText } from '../../translation.js';
import { fail, SourceError, type At, type SourceDiagnostic } from '../source-error.js';
import type { Definition, Expression, Item, Parameters } from './ast.js';
import { Parser } from './parser.js';
import { SourceList } from './preprocess/file-list.js';
import type { Files, SourceFile } from './preprocess/files.js';
import { END } from './preprocess/lexer.js';
import { Preprocessor, type Note } from './preprocess/preprocessor.js';
import type { Tokens } from './tokens.js';
import { compile, compileTranslated, handOutNotes, type CompiledFile, type Unit } from './units.js';
import { kindSet, NAME } from './vocabulary.js';

/** Keywords of SystemVerilog that are ordinary names in Verilog-2005. */
const NEWER_KEYWORDS = kindSet(
  'bit byte int logic shortint longint string type var ref do final const priority unique inside break continue ' +
    'return enum struct union packed static import export interface package let void ' +
    'assert assume cover restrict property sequence bind alias iff class with',
);

/** For a Liberty file of any name, after its comments. */
const LIBERTY_START = /^(?:\s|\/\*(?:[^*]|\*(?!\/))*\*\/)*library\s*\(/;
const LONGEST_PREAMBLE = 20_000;

export interface LibraryRequest {
  /** The design's own files, or lists of them. */
  files: readonly string[];
  /** Files, folders and lists. */
  libs: readonly string[];
  defines: ReadonlyMap<string, string>;
  /** Modules whose bodies are left out. */
  blackBoxes?: readonly string[];
  /** The buses of a BLIF file that are to be read as `[0:7]`. */
  ascending?: readonly string[];
}

export class Library {
  /** The design's own. */
  readonly own: CompiledFile[];
  private readonly files: CompiledFile[] = [];
  private readonly units = new Map<string, Unit[]>();
  private readonly liberty: { source: SourceFile; cells: CellLibrary }[] = [];
  /** The names that have been looked for among the cells. */
  private readonly searched = new Set<string>();
  private readonly preprocessor: Preprocessor;
  private readonly classBodies = new Map<At, ReturnType<Parser['classBody']>>();
  private mentions?: Map<string, Set<CompiledFile>>;

  /** Named files come first, as on a simulator's command line, then the design's own files, then what folders hold. */
  constructor(
    readonly tokens: Tokens,
    files: Files,
    private readonly request: LibraryRequest,
    private readonly warn: (problem: SourceDiagnostic) => void,
  ) {
    for (const path of request.files) files.open(path);
    const list = new SourceList(files, warn);
    for (const path of request.libs) list.addLibrary(path);
    for (const path of request.files) list.addDesign(path);
    this.preprocessor = new Preprocessor(tokens, files, new Map([...list.defines, ...request.defines]));
    const ordered = new Set(list.named.map((path) => files.open(path)));
    for (const source of ordered) this.files.push(this.compile(source));
    this.preprocessor.freeze();
    const others = new Set(list.found.map((path) => files.open(path)).filter((source) => !ordered.has(source)));
    for (const source of others) this.files.push(this.compile(source));
    // A file may add to the notes of those before it.
    this.files.forEach(handOutNotes);
    for (const unit of this.files.flatMap(({ units }) => units))
      append(this.units, keyOf(unit.name, unit.keyword === 'package'), unit);
    const own = new Set([...list.own].map((path) => files.open(path).path));
    this.own = this.files.filter(({ path }) => own.has(path));
  }

  names(): Iterable<string> {
    const modules = [...this.units].filter(([, units]) => units[0].keyword !== 'package').map(([name]) => name);
    return [...modules, ...this.liberty.flatMap(({ cells }) => [...cells.names()])];
  }

  /** A unit of the design's own files hides one of the same name in a library. */
  find(name: string, isPackage = false): Unit | undefined {
    const key = keyOf(name, isPackage);
    if (!isPackage && this.liberty.length > 0 && !this.searched.has(name)) this.addCell(name);
    const all = this.units.get(key);
    if (all === undefined || all.length === 1) return all?.[0];
    const own = all.filter((unit) => this.own.includes(unit.file));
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
    return [...file.loose.flatMap((stretch) => new Parser(this.tokens, stretch).items()), ...file.classes];
  }

  /** The parameters and the members of the class whose name stands at a token. */
  classBody(nameAt: At): { parameters: Parameters[]; items: Item[] } {
    if (!this.classBodies.has(nameAt)) {
      const to = this.tokens.texts.indexOf('endclass', nameAt);
      this.classBodies.set(
        nameAt,
        new Parser(this.tokens, { from: nameAt, to: to < 0 ? this.tokens.length : to }).classBody(),
      );
    }
    return this.classBodies.get(nameAt)!;
  }

  /** The files in which a word stands outside all units. */
  filesMentioning(word: string): CompiledFile[] {
    if (this.mentions === undefined) {
      this.mentions = new Map();
      for (const file of this.files) {
        const texts = file.loose.flatMap(({ from, to }) => this.tokens.texts.slice(from, to));
        for (const text of [...texts, ...file.classes.map(({ name }) => name.name)])
          this.mentions.set(text, (this.mentions.get(text) ?? new Set<CompiledFile>()).add(file));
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

  private compile(source: SourceFile): CompiledFile {
    const text = new SourceText(source.path, source.text);
    if (isAiger(source.path)) text.fail('wrong-format', 'an AIGER file can only be a design on its own', 0);
    if (isBlif(source.path)) return compileTranslated(source, translateBlif(text, this.request.ascending), this.tokens);
    if (!isLiberty(source.path) && !LIBERTY_START.test(source.text.slice(0, LONGEST_PREAMBLE))) {
      return compile(source, this.tokens, this.preprocessor);
    }
    this.liberty.push({ source, cells: new CellLibrary(text) });
    return compileTranslated(source, [], this.tokens);
  }

  /** A module hides a Liberty cell of its name, unless it is marked as a black box. */
  private addCell(name: string): void {
    this.searched.add(name);
    if (this.units.get(name)?.some(({ isMarked }) => !isMarked)) return;
    const portsOnly = this.request.blackBoxes?.includes(name) ?? false;
    const isStub = this.units.has(name);
    const cells = orInputError(() =>
      this.liberty.flatMap(
        ({ source, cells: all }) => compileTranslated(source, all.modules(name, portsOnly), this.tokens).units,
      ),
    );
    if (cells instanceof InputError && !isStub) throw cells;
    if (!(cells instanceof InputError) && cells.length > 0) this.units.set(name, cells);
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
      if (!(error instanceof SourceError) || !/\.vg?(?:\.gz)?$/i.test(unit.file.path)) throw error;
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
}

/** Packages have a namespace of their own. */
function keyOf(name: string, isPackage: boolean): string {
  return isPackage ? `${name}::` : name;
}
