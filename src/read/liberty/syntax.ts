// The statements of a Liberty file. Nearly all of it is timing and power, and such groups are skipped by their braces.
import { append } from '../../base/collections.js';
import { limitMessage, LIMITS } from '../../base/limits.js';
import type { SourceText } from '../translation.js';

export interface Attribute {
  value: string;
  at: number;
}

/** `kind (names) { … }`, or without a body a complex attribute such as `members (D0, D1)`. */
export interface Group {
  kind: string;
  names: string[];
  at: number;
  /** Where its body starts, after the brace. */
  body?: number;
  /** Those of a library. */
  statements?: Body;
}

export interface Body {
  attributes: Map<string, Attribute[]>;
  groups: Group[];
}

const BLANKS = /\s+|\\(?=[ \t]*\n)|\/\*[^]*?\*\/|\/\/.*/y;
const WORD = /[\w.$]+/y;
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"/y;
/** A colon may stand only in a range, so that a value without its semicolon cannot swallow the next attribute. */
const BARE_VALUE = /[^;:\n{}"\\/[]+|\[[^\]\n]*\]|\/(?![/*])|\\[ \t]*\n|"[^"\n]*"/y;
const BARE_NAME = /[^\s,()";{}]+/y;
const CONTINUATION = /\\[ \t]*\n/g;
const STRUCTURE = /[{}"]|\/[*/]/g;

export class Scanner {
  private at = 0;

  constructor(private readonly source: SourceText) {}

  /** The statements of the file itself. */
  file(): Body {
    return this.statements(0, undefined);
  }

  /** The statements of a group. Those of its inner groups are not read. */
  bodyOf(group: Group): Body {
    return group.body === undefined ? { attributes: new Map(), groups: [] } : this.statements(group.body, group, true);
  }

  /** `isStrict` is for a group that gives a cell its meaning. */
  private statements(from: number, owner: Group | undefined, isStrict = false): Body {
    const { text } = this.source;
    const body: Body = { attributes: new Map(), groups: [] };
    for (this.at = from; this.peek() !== (owner && '}');) {
      if (this.at >= text.length) this.failUnclosed(owner!);
      if (this.accept(';')) continue;
      const { at } = this;
      const name = this.take(WORD) ?? this.fail('expected the name of an attribute or a group');
      if (this.accept(':') || this.accept('=')) {
        append(body.attributes, name, { value: this.value(isStrict), at });
        continue;
      }
      const group: Group = { kind: name, names: this.names(name), at };
      body.groups.push(group);
      if (!this.accept('{')) continue;
      group.body = this.at;
      // A library is read at once, which saves a pass over the whole file.
      if (owner !== undefined) this.skipBody(group);
      else group.statements = this.statements(this.at, group);
    }
    this.at++;
    return body;
  }

  private value(isStrict: boolean): string {
    const { text } = this.source;
    this.peek();
    const from = this.at;
    const quoted = this.take(STRING);
    if (
      quoted !== undefined &&
      !/^[ \t]*[-+*/&|^!'("]/.test(text.slice(this.at, this.at + 40).replace(/\/[*/].*/, ''))
    ) {
      return quoted.slice(1, -1).replace(CONTINUATION, '');
    }
    while (this.take(BARE_VALUE) !== undefined || (!isStrict && this.take(/:/y) !== undefined));
    if (this.at === from || /[:"{]/.test(text[this.at] ?? '')) this.fail("expected a value and then ';'");
    return text.slice(from, this.at).replace(CONTINUATION, '').trim();
  }

  private names(kind: string): string[] {
    if (!this.accept('(')) this.fail(`expected ':' or '(' after '${kind}'`);
    const names: string[] = [];
    while (!this.accept(')')) {
      if (this.accept(',')) continue;
      const quoted = this.take(STRING)?.slice(1, -1).replace(CONTINUATION, '');
      names.push(quoted ?? this.take(BARE_NAME) ?? this.fail("expected a name or ')'"));
    }
    return names;
  }

  private skipBody(group: Group): void {
    const { text } = this.source;
    for (let depth = 1; depth > 0;) {
      STRUCTURE.lastIndex = this.at;
      if (!STRUCTURE.test(text)) this.failUnclosed(group);
      this.at = STRUCTURE.lastIndex;
      const last = text[this.at - 1];
      if (last === '{' && ++depth > LIMITS.nesting.most)
        this.source.fail('limit-exceeded', limitMessage('nesting'), this.at);
      else if (last === '}') depth--;
      else if (last === '"') this.skipString();
      else if (last === '*') this.skipPast('*/', 'comment');
      else if (last === '/') this.take(/.*/y);
    }
  }

  /** Only a table has lines in a string that are not continued. Any other has lost a quote, and with it the braces. */
  private skipString(): void {
    const from = --this.at;
    const string = this.take(STRING);
    if (string === undefined || /[{};]\s*\n/.test(string)) this.source.fail('syntax', 'this string has no end', from);
  }

  private skipPast(end: string, what: string): void {
    const found = this.source.text.indexOf(end, this.at);
    if (found < 0) this.fail(`this ${what} has no end`);
    this.at = found + end.length;
  }

  /** The next character that is not blank. */
  private peek(): string | undefined {
    while (this.take(BLANKS) !== undefined);
    return this.source.text[this.at];
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.source.text)) return undefined;
    return this.source.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  private failUnclosed({ kind, at }: Group): never {
    return this.source.fail('syntax', `this ${kind} has no closing '}'; the file may be cut short`, at);
  }

  private fail(message: string): never {
    return this.source.fail('syntax', message, Math.min(this.at, this.source.text.length));
  }
}
