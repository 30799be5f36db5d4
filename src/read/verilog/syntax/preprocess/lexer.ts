import { BASED, FIXED_TOKENS, kindOf, NAME, OTHER, STRING, type Kind } from '../vocabulary.js';

export const DIRECTIVE = kindOf('DIRECTIVE');
/** A comment or an attribute. */
export const REMARK = kindOf('REMARK');
/** A comment, an attribute or a string without its end. */
export const UNCLOSED = kindOf('UNCLOSED');
export const END = kindOf('END');
const [NUMBER, REAL, TIME, FILL, SYSTEM, WORD_KIND] = ['NUMBER', 'REAL', 'TIME', 'FILL', 'SYSTEM', 'WORD'].map(kindOf);

const WORD = /[A-Za-z_][\w$]*/y;
const WORD_REST = /[\w$]+/y;
const ESCAPED = /\\\S+/y;
const INTEGER = /\d[\d_]*/y;
const FRACTION = /\.\d[\d_]*(?:[eE][-+]?\d+)?|[eE][-+]?\d+/y;
const TIME_UNIT = /[munpf]?s\b/y;
const BASED_NUMBER = /'s?(?:d\s*(?:\d\w*|[xz?]_*)?|[boh](?:\s*[\da-fxz?_][\w?]*)?)/iy;
const FILL_NUMBER = /'[01xz](?!\w)/iy;
const ATTRIBUTE_START = /\(\*(?!\s*\))/y;
const OPERATOR = new RegExp(
  [...FIXED_TOKENS.keys()]
    .filter((text) => !/^\w/.test(text))
    .sort((a, b) => b.length - a.length)
    .map((text) => text.replace(/./g, '\\$&'))
    .join('|'),
  'y',
);

/** By character code, the tokens of one character with which no longer token starts. */
const ALONE = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)).map((text) =>
  ',;)[]{}'.includes(text) ? kindOf(text) : undefined,
);

/** Cuts a text into tokens. After `next`, the token reaches from `start` to `offset`. */
export class Lexer {
  start = 0;
  offset = 0;
  /** The token's text; for an escaped name, without the backslash. */
  token = '';

  constructor(readonly text: string) {}

  next(): Kind {
    const { text } = this;
    while (this.offset < text.length && isSpace(text.charCodeAt(this.offset))) this.offset++;
    this.start = this.offset;
    if (this.offset >= text.length) return END;
    const alone = ALONE[text.charCodeAt(this.offset)];
    if (alone !== undefined) {
      this.token = text[this.offset++];
      return alone;
    }
    const kind = this.scan();
    this.token = text.slice(text[this.start] === '\\' && kind === NAME ? this.start + 1 : this.start, this.offset);
    if (kind === OTHER || kind === WORD_KIND)
      return FIXED_TOKENS.get(this.token) ?? (kind === WORD_KIND ? NAME : OTHER);
    return kind;
  }

  /** Moves past a match of a sticky pattern, if there is one. */
  skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  /** The text that a sticky pattern matches here. */
  take(pattern: RegExp): string | undefined {
    const from = this.offset;
    return this.skip(pattern) ? this.text.slice(from, this.offset) : undefined;
  }

  /** Keywords and operators get their own kinds afterwards. */
  private scan(): Kind {
    const first = this.text[this.offset];
    if (first >= '0' && first <= '9') return this.number();
    switch (first) {
      case '/':
        if (this.text[this.offset + 1] === '/') return this.skipTo('\n', 0, REMARK);
        if (this.text[this.offset + 1] === '*') return this.skipTo('*/', 2, UNCLOSED);
        break;
      case '(':
        if (this.skip(ATTRIBUTE_START)) return this.attribute();
        break;
      case "'":
        if (this.skip(BASED_NUMBER)) return BASED;
        if (this.skip(FILL_NUMBER)) return FILL;
        break;
      case '"':
        return this.string();
      case '\\':
        if (this.skip(ESCAPED)) return NAME;
        break;
      case '`':
      case '$':
        this.offset++;
        if (!this.skip(WORD_REST)) return OTHER;
        return first === '$' ? SYSTEM : DIRECTIVE;
      default:
        if (this.skip(WORD)) return WORD_KIND;
    }
    if (!this.skip(OPERATOR)) this.offset++;
    return OTHER;
  }

  private number(): Kind {
    this.skip(INTEGER);
    const isReal = this.skip(FRACTION);
    if (this.skip(TIME_UNIT)) return TIME;
    return isReal ? REAL : NUMBER;
  }

  private skipTo(end: string, endLength: number, ifMissing: Kind): Kind {
    const found = this.text.indexOf(end, this.offset + 2);
    this.offset = found < 0 ? this.text.length : found + endLength;
    return found < 0 ? ifMissing : REMARK;
  }

  private string(): Kind {
    const { text } = this;
    for (this.offset++; this.offset < text.length && text[this.offset] !== '\n'; this.offset++) {
      if (text[this.offset] === '\\') this.offset++;
      else if (text[this.offset] === '"') {
        this.offset++;
        return STRING;
      }
    }
    return UNCLOSED;
  }

  /** An attribute holds no `;`, so one that lacks its end cannot swallow statements. */
  private attribute(): Kind {
    const { text } = this;
    while (this.offset < text.length && text[this.offset] !== ';') {
      if (text.startsWith('*)', this.offset)) {
        this.offset += 2;
        return REMARK;
      }
      if (text[this.offset] === '"') this.string();
      else this.offset++;
    }
    return UNCLOSED;
  }
}

/** White space, with the no-break space, byte-order mark and end-of-file character that editors leave behind. */
function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13) || code === 0xa0 || code === 0xfeff || code === 0x1a;
}
