// Compiler directives (IEEE 1800 §22). A token that a macro makes has the place of the macro's use.
import { didYouMean } from '../../../../base/suggest.js';
import { NO_KEY } from '../../../foreign.js';
import { checkLimit, fail, SourceError, unsupported, type At, type SourceDiagnostic } from '../../source-error.js';
import { Tokens } from '../tokens.js';
import { BASED, type Kind } from '../vocabulary.js';
import type { Files, SourceFile } from './files.js';
import { DIRECTIVE, END, Lexer, REMARK, UNCLOSED } from './lexer.js';
import { MacroOrder } from './macro-order.js';
import { areSame, MacroTable } from './macro-table.js';
import { bindArguments, parseMacro, readArguments, readMacroText, substitute, type Macro } from './macro.js';

/** Something that the preprocessor met before the token `before`. It counts only if the text around it is used. */
export interface Note {
  before: number;
  problem: SourceDiagnostic;
  /** An error of `local` reach spoils only the design unit that holds it; one of `file` reach all that follows. */
  severity: 'warning' | 'local' | 'file';
}

interface Conditional {
  at: At;
  active: boolean;
  /** No later branch may be taken. */
  settled: boolean;
  sawElse: boolean;
}

/** A file's text or a macro's expansion. */
interface Frame {
  lexer: Lexer;
  file: SourceFile;
  /** In an expansion, the position of the outermost macro's use. */
  use?: number;
  includeDepth: number;
  macroDepth: number;
}

const MACRO_NAME = /[ \t]*[A-Za-z_][\w$]*/y;
const REST_OF_LINE = /(?:[^\n/]|\/(?![/*]))*/y;
const TIMESCALE = /\s*\d+\s*[munpf]?s\s*\/\s*\d+\s*[munpf]?s/y;
const PRAGMA =
  /^(?:\/[/*]\s*(?:synopsys|synthesis|pragma|cadence)\b|\(\*).*?\b(translate_off|synthesis_off|full_case|parallel_case)\b/;
const BLACK_BOX = /^\(\*(?:[^"]*,)?\s*blackbox\s*(?:=\s*(?:\d*'s?[bodh])?0*1\s*)?(?:,|\*\))/;
const ENVELOPE_IN_COMMENT = /^\/\/ ?pragma +protect +begin_protected/;
const ENVELOPE_END = /`endprotected|\bend_protected\b/g;
const WITHOUT_EFFECT = new Set([
  'celldefine',
  'endcelldefine',
  'end_keywords',
  'nounconnected_drive',
  'endprotect',
  'delay_mode_path',
  'delay_mode_unit',
  'delay_mode_zero',
  'delay_mode_distributed',
  'suppress_faults',
  'nosuppress_faults',
  'enable_portfaults',
  'disable_portfaults',
]);

export class Preprocessor {
  /** Each `default_nettype, with the token that follows it. */
  readonly netTypes = [{ before: 0, netType: 'wire' }];
  /** The tokens that follow an attribute `blackbox`. */
  readonly blackBoxMarks = new Set<At>();
  private readonly macros = new MacroTable();
  private readonly order = new MacroOrder();
  private readonly included = new Set<SourceFile>();
  private notes: Note[] = [];
  private conditionals: Conditional[] = [];
  private active = true;
  private expanded = 0;
  /** Set once the files that have an order are read. */
  private frozenNetType?: string;

  constructor(
    private readonly tokens: Tokens,
    private readonly files: Files,
    defines: ReadonlyMap<string, string>,
  ) {
    for (const [name, body] of defines) this.macros.set(name, { body });
  }

  /** Each file from here on starts from the macros and the net type that stand now. */
  freeze(): void {
    this.macros.freeze();
    this.frozenNetType = this.netTypes.at(-1)!.netType;
  }

  /** Appends the tokens of a file. Before `freeze`, macros stay defined for the next one. */
  read(file: SourceFile): Note[] {
    this.notes = [];
    this.noting('file', () => {
      this.scan({ lexer: new Lexer(file.text), file, includeDepth: 0, macroDepth: 0 });
      const open = this.conditionals.at(-1);
      if (open !== undefined) fail('syntax', 'this conditional has no `endif', open.at);
    });
    this.conditionals = [];
    this.active = true;
    this.order.endFile(
      (name) => this.macros.get(name) !== undefined,
      (name) => this.macros.offers(name).find(({ macro }) => !areSame(macro, this.macros.get(name)))?.path,
    );
    if (this.frozenNetType !== undefined) this.setAside(file, this.frozenNetType);
    return this.notes;
  }

  private setAside(file: SourceFile, netType: string): void {
    this.macros.setAside(file.path);
    this.included.clear();
    this.netTypes.push({ before: this.tokens.length, netType });
  }

  private noting(severity: Note['severity'], work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof SourceError) || error.problem.code === 'limit-exceeded') throw error;
      this.notes.push({ before: this.tokens.length, problem: error.problem, severity });
    }
  }

  private scan(frame: Frame): void {
    const { lexer, file, use } = frame;
    for (let kind = lexer.next(); kind !== END; kind = lexer.next()) {
      const position = use ?? file.start + lexer.start;
      if (kind === DIRECTIVE) this.directive(lexer.token.slice(1), frame, position);
      else if (kind === UNCLOSED) this.unclosed(lexer.token, Tokens.placeAt(position));
      else if (!this.active) continue;
      else if (kind === REMARK && ENVELOPE_IN_COMMENT.test(lexer.token))
        this.skipEnvelope(lexer, Tokens.placeAt(position));
      else if (kind === REMARK) this.remark(lexer.token, Tokens.placeAt(position));
      else this.emit(kind, lexer.token, position, use !== undefined);
    }
  }

  /** The digits of a based number may come from a macro: 8'h`VALUE. */
  private emit(kind: Kind, text: string, position: number, fromMacro: boolean): void {
    const { tokens } = this;
    const last = tokens.length - 1;
    const continuesNumber =
      fromMacro &&
      tokens.kinds[last] === BASED &&
      /^[\w?]+$/.test(text) &&
      (/^'s?.\s*$/i.test(tokens.texts[last]) || (tokens.positions[last] === position && /^[\da-f_]+$/i.test(text)));
    if (!continuesNumber) return tokens.push(kind, text, position);
    tokens.texts[last] += text;
    tokens.positions[last] = position;
  }

  private unclosed(text: string, at: At): void {
    if (text.startsWith('/*')) fail('unterminated-comment', "this comment has no '*/'", at);
    if (this.active)
      fail('syntax', text.startsWith('"') ? 'this string has no end on its line' : "this attribute has no '*)'", at);
  }

  private remark(text: string, at: At): void {
    if (BLACK_BOX.test(text.slice(0, 200))) this.blackBoxMarks.add(this.tokens.length);
    const pragma = PRAGMA.exec(text.slice(0, 200))?.[1];
    if (pragma === undefined) return;
    const message = `'${pragma}' is ignored, as in simulation; synthesis obeys it and may build something else`;
    this.notes.push({
      before: this.tokens.length,
      problem: { code: 'synthesis-pragma', message, at },
      severity: 'warning',
    });
  }

  private directive(name: string, frame: Frame, position: number): void {
    const { lexer } = frame;
    const at = Tokens.placeAt(position);
    if (/^(?:ifn?def|elsif|else|endif)$/.test(name)) return this.conditional(name, frame, at);
    if (name === 'define') return this.define(frame, at);
    if (!this.active || WITHOUT_EFFECT.has(name)) return;
    switch (name) {
      case 'undef':
        return void this.macros.set(macroName(lexer, name, at), undefined);
      case 'undefineall':
        return this.macros.clear();
      case 'include':
        return this.noting('file', () => this.include(frame, at));
      case 'timescale':
        return void (lexer.skip(TIMESCALE) || lexer.skip(REST_OF_LINE));
      case 'protected':
        return this.skipEnvelope(lexer, at);
      case 'protect':
        return lexer.skip(/[ \t]+begin_protected/y) ? this.skipEnvelope(lexer, at) : undefined;
      case 'pragma':
        return lexer.skip(/[ \t]+protect[ \t]+begin_protected/y)
          ? this.skipEnvelope(lexer, at)
          : void lexer.skip(REST_OF_LINE);
      case 'line':
      case 'begin_keywords':
      case 'default_decay_time':
        return void lexer.skip(REST_OF_LINE);
      case 'resetall':
        return void this.netTypes.push({ before: this.tokens.length, netType: 'wire' });
      case 'default_nettype':
        return void this.netTypes.push({ before: this.tokens.length, netType: netType(lexer, at) });
      case 'unconnected_drive':
        return unsupported('`unconnected_drive', at);
      case '__FILE__':
        return this.expand(JSON.stringify(frame.file.path), frame, position);
      case '__LINE__':
        return this.expand(String(this.tokens.locate(at).line), frame, position);
      default:
        return this.noting('local', () => this.useMacro(name, frame, position));
    }
  }

  /** What is encrypted spoils the module that holds it. */
  private skipEnvelope(lexer: Lexer, at: At): void {
    ENVELOPE_END.lastIndex = lexer.offset;
    lexer.offset = ENVELOPE_END.test(lexer.text) ? ENVELOPE_END.lastIndex : lexer.text.length;
    this.noting('local', () => fail('encrypted', `this text is encrypted; ${NO_KEY}`, at));
  }

  private conditional(directive: string, frame: Frame, at: At): void {
    if (directive.startsWith('if'))
      this.conditionals.push({ at, active: false, settled: !this.active, sawElse: false });
    const open = this.conditionals.at(-1) ?? fail('syntax', `\`${directive} has no \`ifdef`, at);
    if (directive === 'endif') {
      this.conditionals.pop();
    } else {
      if (open.sawElse) fail('syntax', `\`${directive} cannot follow \`else`, at);
      open.sawElse = directive === 'else';
      const holds =
        open.sawElse ||
        this.isDefined(macroName(frame.lexer, directive, at), frame.file, at) !== (directive === 'ifndef');
      open.active = holds && !open.settled;
      open.settled ||= holds;
    }
    this.active = this.conditionals.at(-1)?.active ?? true;
  }

  private isDefined(name: string, file: SourceFile, at: At): boolean {
    if (this.macros.get(name) !== undefined) return true;
    const [notes, before] = [this.notes, this.tokens.length];
    this.order.missed(name, { file, at, warn: (problem) => notes.push({ before, problem, severity: 'warning' }) });
    return false;
  }

  private define({ lexer, file }: Frame, at: At): void {
    if (!this.active) return void readMacroText(lexer, at);
    const name = macroName(lexer, 'define', at);
    this.macros.set(name, parseMacro(readMacroText(lexer, at), at));
    this.order.defined(name, file);
  }

  private include(frame: Frame, at: At): void {
    const written = frame.lexer.take(/\s*(?:"[^"\n]*"|<[^>\n]*>|`[\w$]+)/y)?.trim() ?? '';
    const quoted = written.startsWith('`') ? this.expansion(written.slice(1), frame.lexer, at) : written;
    const name = /^["<](.+)[">]$/.exec(quoted)?.[1] ?? fail('syntax', '`include needs a file name in quotes', at);
    const path =
      this.files.find(name, frame.file.path) ??
      fail('include-not-found', `cannot find "${name}"; name its folder with -I`, at);
    const file = this.files.open(path);
    checkLimit('includeDepth', frame.includeDepth + 1, at);
    const before = this.tokens.length;
    const repeated = this.included.has(file);
    this.included.add(file);
    this.scan({
      lexer: new Lexer(file.text),
      file,
      includeDepth: frame.includeDepth + 1,
      macroDepth: frame.macroDepth,
    });
    if (repeated) this.countExpansion(this.tokens.length > before ? file.text.length : file.text.length / 16, at);
  }

  private useMacro(name: string, frame: Frame, position: number): void {
    this.expand(this.expansion(name, frame.lexer, Tokens.placeAt(position)), frame, position);
  }

  private expansion(name: string, lexer: Lexer, at: At): string {
    const macro =
      this.find(name, at) ??
      fail('undefined-macro', `\`${name} is not defined${didYouMean(name, this.macros.names())}`, at);
    const written = macro.formals
      ? (readArguments(lexer) ?? fail('macro-arguments', `\`${name} needs arguments in parentheses`, at))
      : [];
    const longest = written.reduce((most, text) => Math.max(most, text.length), 0);
    checkLimit('macroText', longest > 1000 ? (longest * macro.body.length) / 64 : 0, at);
    return substitute(macro.body, bindArguments(name, macro, written, at), (inner) => this.find(inner, at));
  }

  /** A use that would fail takes the macro from an earlier file of a library folder. */
  private find(name: string, at: At): Macro | undefined {
    const own = this.macros.get(name);
    const [offer, rival] = own === undefined ? this.macros.offers(name) : [];
    if (rival !== undefined)
      fail(
        'undefined-macro',
        `\`${name} is not defined here, and ${offer.path} and ${rival.path} define it differently`,
        at,
      );
    return own ?? offer?.macro;
  }

  private expand(text: string, frame: Frame, position: number): void {
    checkLimit('macroDepth', frame.macroDepth + 1, Tokens.placeAt(position));
    this.countExpansion(text.length, Tokens.placeAt(position));
    this.scan({ ...frame, lexer: new Lexer(text), use: position, macroDepth: frame.macroDepth + 1 });
  }

  /** Even an empty expansion takes time. */
  private countExpansion(characters: number, at: At): void {
    this.expanded += Math.max(characters, 16);
    checkLimit('macroText', this.expanded, at);
  }
}

function netType(lexer: Lexer, at: At): string {
  const name = macroName(lexer, 'default_nettype', at);
  return /^(?:none|u?wire|w(?:and|or)|tri(?:0|1|and|or)?)$/.test(name)
    ? name
    : unsupported(`the net type '${name}'`, at);
}

function macroName(lexer: Lexer, directive: string, at: At): string {
  return lexer.take(MACRO_NAME)?.trim() ?? fail('syntax', `\`${directive} needs a name`, at);
}
