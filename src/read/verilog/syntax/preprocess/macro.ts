// Text macros (IEEE 1800 §22.5).
import { fail, type At } from '../../source-error.js';
import { END, Lexer, REMARK } from './lexer.js';

export interface Macro {
  /** Absent if the macro takes no list of arguments. */
  formals?: { name: string; fallback?: string }[];
  body: string;
}

const BODY_PART = /\\[ \t]*\n|`\\`"|`"|"(?:[^"\\\n]|\\[^])*"|\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)|[^\n\\`"/]+|[^\n]/y;
const SUBSTITUTED = /`"[^]*?(?<!`\\)`"|"(?:[^"\\]|\\[^])*"|``|'s?[bodh]\w*|\\\S+|[\w$]+/gi;

/** The rest of a `define line and of the lines that continue it, without comments. */
export function readMacroText(lexer: Lexer, at: At): string {
  let text = '';
  for (let part = lexer.take(BODY_PART); part !== undefined; part = lexer.take(BODY_PART)) {
    if (part.startsWith('/*') && !part.endsWith('*/'))
      fail('unterminated-comment', "a comment in this macro has no '*/'", at);
    const continues = part.startsWith('//') ? part.endsWith('\\') && lexer.skip(/\n/y) : /^\\\s*\n/.test(part);
    if (continues) text += '\n';
    else text += /^\/[/*]/.test(part) ? ' ' : part;
  }
  return text;
}

/** `text` is what follows the macro's name in its definition. */
export function parseMacro(text: string, at: At): Macro {
  if (!text.startsWith('(')) return { body: text.trim() };
  const lexer = new Lexer(text);
  const written = readArguments(lexer) ?? fail('syntax', "this macro's list of arguments has no ')'", at);
  const formals = written
    .filter((formal) => formal !== '')
    .map((formal) => {
      const parts =
        /^([\w$]+)\s*(?:=\s*([^]*))?$/.exec(formal) ??
        fail('syntax', `'${formal}' is no name for a macro's argument`, at);
      return { name: parts[1], fallback: parts[2] };
    });
  return { formals, body: text.slice(lexer.offset).trim() };
}

/** The texts between the commas of a list in parentheses; undefined if no whole list follows. */
export function readArguments(lexer: Lexer): string[] | undefined {
  if (!lexer.skip(/\s*\(/y)) return undefined;
  const texts = [''];
  for (let depth = 0, from = lexer.offset; ; from = lexer.offset) {
    const kind = lexer.next();
    if (kind === END) return undefined;
    const written = lexer.text.slice(lexer.start, lexer.offset);
    if (depth === 0 && written === ')') return texts.map(trimArgument);
    if (/^'?[([{]$/.test(written)) depth++;
    else if (/^[)\]}]$/.test(written)) depth--;
    if (depth === 0 && written === ',') texts.push('');
    else texts[texts.length - 1] += kind === REMARK ? ' ' : lexer.text.slice(from, lexer.offset);
  }
}

/** An escaped name needs the space that ends it. */
function trimArgument(text: string): string {
  const trimmed = text.trim();
  return trimmed.includes('\\') ? `${trimmed} ` : trimmed;
}

/** Gives each formal argument its text. */
export function bindArguments(name: string, { formals = [] }: Macro, actuals: string[], at: At): Map<string, string> {
  const given = formals.length === 0 && actuals.join() === '' ? [] : actuals;
  const wrongCount = (): never =>
    fail('macro-arguments', `\`${name} takes ${formals.length} arguments, not ${given.length}`, at);
  if (given.length > formals.length) wrongCount();
  return new Map(formals.map((formal, i) => [formal.name, given[i] || (formal.fallback ?? given[i] ?? wrongCount())]));
}

export function substitute(
  body: string,
  actuals: ReadonlyMap<string, string>,
  find: (name: string) => Macro | undefined,
): string {
  return body.replace(SUBSTITUTED, (part) => {
    if (part === '``') return '';
    if (!part.startsWith('`"')) return actuals.get(part) ?? part;
    const quoted = substitute(part.slice(2, -2).replaceAll('`\\`"', '\\" '), actuals, find).replaceAll('\\" ', '\\"');
    return `"${quoted.replace(/`([\w$]+)/g, (use, name: string) => find(name)?.body ?? use)}"`;
  });
}
