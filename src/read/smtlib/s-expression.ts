// Cuts a stream of text into commands, each as soon as its last bracket is there.
import { InputError, type Location } from '../../base/diagnostic.js';
import { Lines } from '../../base/files/lines.js';
import { limitMessage, LIMITS } from '../../base/limits.js';

/** `from` and `to` are offsets in the text of the command. A symbol's `text` is without its bars. */
export type Expression = Atom | List;

export interface Atom {
  kind: 'symbol' | 'keyword' | 'literal' | 'string';
  text: string;
  from: number;
  to: number;
}

export interface List {
  kind: 'list';
  items: Expression[];
  from: number;
  to: number;
}

export interface Command {
  list: List;
  text: string;
  start: Location;
}

/** A fault at an offset of the command that is being read. */
export class ScriptError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly offset = 0,
  ) {
    super(message);
  }
}

/** Blanks, a comment, a bracket, a quoted symbol, a string or a word. One that is cut short by the end matches too. */
const TOKEN = /\s+|;[^\r\n]*|[()]|\|[^|]*\|?|"[^"]*(?:""[^"]*)*"?|[^\s();|"]+/y;
const LITERAL = /^(?:\d+(?:\.\d+)?|#b[01]+|#x[0-9a-fA-F]+)$/;
const SYMBOL = /^:?[\w~!@$%^&*+=<>.?/-]+$/;

export class CommandReader {
  /** What follows the last whole token. */
  private rest = '';
  /** The text of the command so far, in pieces, and its length. */
  private pieces: string[] = [];
  private length = 0;
  private readonly open: List[] = [];
  /** Where `pieces` starts. */
  private place: Location;

  constructor(file: string) {
    this.place = { file, line: 1, column: 1 };
  }

  /** The commands that this text completes. Throws `InputError`. */
  *read(more: string, isLast = false): Generator<Command> {
    const text = this.rest + more;
    let [kept, at] = [0, 0];
    const keep = (): void => {
      this.pieces.push(text.slice(kept, at));
      this.length += at - kept;
      kept = at;
    };
    try {
      while (at < text.length) {
        TOKEN.lastIndex = at;
        TOKEN.test(text);
        const token = text.slice(at, TOKEN.lastIndex);
        const mayGoOn = TOKEN.lastIndex === text.length && token !== ')' && token !== '(';
        if (mayGoOn && !isLast) break;
        const from = this.length + at - kept;
        at = TOKEN.lastIndex;
        const list = this.take(token, from);
        if (this.open.length > 0) continue;
        keep();
        const command = this.cut();
        if (list !== undefined) yield { list, ...command };
      }
      keep();
      this.rest = text.slice(at);
      if (this.length + this.rest.length > LIMITS.smtCommand.most) {
        throw new ScriptError('limit-exceeded', limitMessage('smtCommand'));
      }
      if (isLast && this.open.length > 0) throw new ScriptError('syntax', "this '(' is never closed");
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      keep();
      throw located(error, this.cut());
    }
  }

  /** Throws unless the script ends after a whole command. */
  end(): void {
    this.read('', true).next();
  }

  /** Gives the list that the token closes. */
  private take(token: string, from: number): List | undefined {
    if (/^[\s;]/.test(token)) return undefined;
    const parent = this.open.at(-1);
    if (token === '(') {
      const list: List = { kind: 'list', items: [], from, to: from };
      parent?.items.push(list);
      return void this.open.push(list);
    }
    if (parent === undefined) throw new ScriptError('syntax', "a command starts with '('", from);
    if (token !== ')') return void parent.items.push(atomOf(token, from));
    parent.to = from + 1;
    return this.open.pop();
  }

  private cut(): Omit<Command, 'list'> {
    const [text, start] = [this.pieces.join(''), this.place];
    [this.pieces, this.length] = [[], 0];
    const lines = text.split(/\r\n?|\n/);
    const column = (lines.length === 1 ? start.column : 1) + lines.at(-1)!.length;
    this.place = { file: start.file, line: start.line + lines.length - 1, column };
    return { text, start };
  }
}

function atomOf(token: string, from: number): Atom {
  const to = from + token.length;
  const [first] = token;
  if (first === '|' || first === '"') {
    const isClosed = token.split(first).length % 2 === 1;
    if (!isClosed) throw new ScriptError('syntax', `this ${first} is never closed`, from);
    const text = token.slice(1, -1);
    return first === '|'
      ? { kind: 'symbol', text, from, to }
      : { kind: 'string', text: text.replaceAll('""', '"'), from, to };
  }
  if (LITERAL.test(token)) return { kind: 'literal', text: token, from, to };
  if (SYMBOL.test(token) && !/^\d/.test(token))
    return { kind: first === ':' ? 'keyword' : 'symbol', text: token, from, to };
  throw new ScriptError('syntax', `'${token.slice(0, 40)}' is neither a symbol nor a number`, from);
}

export function located({ code, message, offset }: ScriptError, { text, start }: Omit<Command, 'list'>): InputError {
  const unixEnds = (part: string): string => part.replace(/\r\n?/g, '\n');
  const indent = ' '.repeat(start.column - 1);
  const { line, ...rest } = new Lines(indent + unixEnds(text)).placeOf(
    indent.length + unixEnds(text.slice(0, offset)).length,
  );
  return new InputError({ code, message, file: start.file, line: start.line + line - 1, ...rest });
}

export function fail(code: string, message: string, at: Expression): never {
  throw new ScriptError(code, message, at.from);
}

/** The items of a list, of which there must be `count` if that is given. `shape` shows what is expected. */
export function itemsOf(expression: Expression, shape: string, count?: number): Expression[] {
  const fits = expression.kind === 'list' && (count === undefined || expression.items.length === count);
  return fits ? expression.items : fail('syntax', `expected ${shape}`, expression);
}

export function symbolOf(expression: Expression): string {
  return expression.kind === 'symbol' ? expression.text : fail('syntax', 'expected a name', expression);
}

export function numeralOf(expression: Expression): bigint {
  const isNumeral = expression.kind === 'literal' && /^\d+$/.test(expression.text);
  return isNumeral ? BigInt(expression.text) : fail('syntax', 'expected a whole number', expression);
}

export function isSymbol(expression: Expression | undefined, text: string): boolean {
  return expression?.kind === 'symbol' && expression.text === text;
}
