// The design units of all source files. A unit is parsed only when it is used, so a testbench may hold anything.
import { fail, SourceError, type SourceDiagnostic } from '../source-error.js';
import type { Definition, Expression, Item } from './ast.js';
import { Parser } from './parser.js';
import { listSources } from './preprocess/file-list.js';
import type { Files } from './preprocess/files.js';
import { END } from './preprocess/lexer.js';
import { Preprocessor, type Note } from './preprocess/preprocessor.js';
import type { Tokens } from './tokens.js';
import { compile, handOutNotes, type CompiledFile, type Unit } from './units.js';
import { kindSet, NAME } from './vocabulary.js';

/** Keywords of SystemVerilog that are ordinary names in Verilog-2005. */
const NEWER_KEYWORDS = kindSet(
  'bit byte int logic shortint longint string type var ref do final const priority unique inside break continue ' +
    'return enum struct union packed static import export interface package let void ' +
    'assert assume cover restrict property sequence bind alias iff class',
);

export class Library {
  readonly main: CompiledFile;
  private readonly files: CompiledFile[];
  private readonly units = new Map<string, Unit[]>();
  private readonly preprocessor: Preprocessor;
  private mentions?: Map<string, Set<CompiledFile>>;

  /** Named files come first, as on a simulator's command line, then the design's own file, then what folders hold. */
  constructor(
    readonly tokens: Tokens,
    files: Files,
    request: { file: string; libs: string[]; defines: Map<string, string> },
    private readonly warn: (problem: SourceDiagnostic) => void,
  ) {
    const main = files.open(request.file);
    const { named, found, defines } = listSources(request.libs, files);
    this.preprocessor = new Preprocessor(tokens, files, new Map([...defines, ...request.defines]));
    const ordered = new Set([...named, request.file].map((path) => files.open(path)));
    const sources = [...new Set([...ordered, ...found.map((path) => files.open(path))])];
    this.files = sources.map((source, i) => {
      const file = compile(source, tokens, this.preprocessor);
      if (i === ordered.size - 1) this.preprocessor.freeze();
      return file;
    });
    // A file may add to the notes of those before it.
    this.files.forEach(handOutNotes);
    for (const unit of this.files.flatMap(({ units }) => units)) {
      const key = keyOf(unit.name, unit.keyword === 'package');
      if (!this.units.get(key)?.push(unit)) this.units.set(key, [unit]);
    }
    this.main = this.files[sources.indexOf(main)];
  }

  names(): Iterable<string> {
    return [...this.units].filter(([, units]) => units[0].keyword !== 'package').map(([name]) => name);
  }

  /** A unit of the design's own file hides one of the same name in a library. */
  find(name: string, isPackage = false): Unit | undefined {
    const key = keyOf(name, isPackage);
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
        for (const text of texts)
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
}

/** Packages have a namespace of their own. */
function keyOf(name: string, isPackage: boolean): string {
  return isPackage ? `${name}::` : name;
}
