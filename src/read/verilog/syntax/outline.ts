// Cuts tokens into short stretches for Ohm, by their brackets and block keywords alone. A wrong cut can only cause a
// syntax error, since every stretch still has to match the grammar.
import { checkLimit } from '../source-error.js';
import { COLON, COMMA, kindOf, kindSet, NAME, OPEN, SEMICOLON, STRING, type Kind } from './vocabulary.js';

/** The tokens from `from` up to, but not including, `to`. */
export interface Stretch {
  from: number;
  to: number;
}

/** A stretch as Ohm reads it: one character a token, with the index of each token and that of the end. */
export interface Shape {
  text: string;
  tokens: number[];
}

const PAIRS = [
  '( )',
  '[ ]',
  '{ }',
  "'{ }",
  'begin end',
  'case endcase',
  'casez endcase',
  'casex endcase',
  'generate endgenerate',
  'function endfunction',
  'task endtask',
  'specify endspecify',
  'table endtable',
  'property endproperty',
  'sequence endsequence',
  'covergroup endgroup',
  'clocking endclocking',
  'class endclass',
  'fork join',
];
const CLOSER = new Map(PAIRS.map((pair) => pair.split(' ').map(kindOf) as [Kind, Kind]));
const CLOSERS = new Set(CLOSER.values());
const BRACKETS = kindSet("( [ { '{");
const ASSERTIONS = kindSet('assert assume cover restrict typedef');
const CONTINUATIONS = kindSet('else while ;');
const CASES = kindSet('case casez casex');
const ROUTINES = kindSet('function task');
const [BEGIN, GENERATE, INSIDE, BODY, MORE] = ['begin', 'generate', 'inside', 'BODY', 'MORE'].map(kindOf);
/** A list with this many commas has its middle parsed apart. */
const LONG_LIST = 24;
const MOST_STRAYS = 100;
const UNCLOSED = -1;

export class Outline {
  /** For each token that opens something, the token that closes it or `UNCLOSED`; else 0. */
  private readonly closers: Int32Array;

  constructor(
    private readonly kinds: ArrayLike<Kind>,
    private readonly whole: Stretch,
  ) {
    this.closers = new Int32Array(whole.to - whole.from);
    const open: number[] = [];
    let strays = 0;
    for (let i = whole.from; i < whole.to; i++) {
      const kind = kinds[i];
      if (CLOSER.has(kind) && this.opens(i)) {
        checkLimit('nesting', open.push(i), i);
        this.closers[i - whole.from] = UNCLOSED;
      } else if (CLOSERS.has(kind)) {
        let depth = open.length - 1;
        while (depth >= 0 && CLOSER.get(kinds[open[depth]]) !== kind) depth--;
        // A stray closer is a syntax error, and the first of them is all that can be reported.
        if (depth < 0 && ++strays > MOST_STRAYS) return;
        if (depth < 0) continue;
        this.closers[open[depth] - whole.from] = i;
        open.length = depth;
      }
    }
  }

  /** The end of the item, statement or case arm that starts at `from`. */
  endOfItem(from: number, to: number): number {
    const { kinds } = this;
    for (let i = from; i < to;) {
      const kind = kinds[i];
      // The rest is left whole, so that Ohm can tell where the block should have ended.
      if (this.closers[i - this.whole.from] === UNCLOSED && !BRACKETS.has(kind)) return to;
      const next = this.after(i);
      const isBlock = next > i + 1 && !BRACKETS.has(kind);
      i = isBlock && kinds[next] === COLON && kinds[next + 1] === NAME ? next + 2 : next;
      if ((isBlock || kind === SEMICOLON) && !CONTINUATIONS.has(kinds[i])) return Math.min(i, to);
    }
    return to;
  }

  /** The next token of a kind outside all brackets, or `to`. */
  find(kind: Kind, from: number, to: number): number {
    let i = from;
    while (i < to && this.kinds[i] !== kind) i = this.after(i);
    return Math.min(i, to);
  }

  shape({ from, to }: Stretch): Shape {
    let text = '';
    const tokens: number[] = [];
    const apart = new Map<number, { kind: Kind; to: number }>();
    for (let i = from; i < to; i++) {
      const skipped = apart.size > 0 ? apart.get(i) : undefined;
      if (skipped !== undefined) {
        text += String.fromCharCode(skipped.kind);
        tokens.push(i);
        i = skipped.to;
      }
      const kind = this.kinds[i];
      text += String.fromCharCode(kind);
      tokens.push(i);
      const body = this.bodyStart(i);
      if (body !== undefined) apart.set(body, { kind: BODY, to: this.after(i) - 1 });
      const lastComma = kind === COMMA && to - i > 2 * LONG_LIST ? this.lastCommaOfLongList(i, to) : undefined;
      if (lastComma !== undefined) apart.set(i + 1, { kind: MORE, to: lastComma });
    }
    tokens.push(to);
    return { text, tokens };
  }

  /** `assert property` and the prototype of a foreign function have no end keyword. */
  private opens(index: number): boolean {
    if (BRACKETS.has(this.kinds[index])) return true;
    const before = this.kinds[index - 1];
    return (
      !ASSERTIONS.has(before) &&
      !(ROUTINES.has(this.kinds[index]) && (before === STRING || (before === NAME && this.kinds[index - 2] === STRING)))
    );
  }

  /** The token after this one, or after all that it opens. */
  private after(index: number): number {
    return Math.max(this.closers[index - this.whole.from] ?? 0, index) + 1;
  }

  private bodyStart(opener: number): number | undefined {
    const closer = this.after(opener) - 1;
    if (closer === opener) return undefined;
    const { kinds } = this;
    const kind = kinds[opener];
    let start = Infinity;
    if (kind === BEGIN) start = opener + (kinds[opener + 1] === COLON ? 3 : 1);
    else if (kind === GENERATE) start = opener + 1;
    else if (ROUTINES.has(kind)) start = this.find(SEMICOLON, opener + 1, closer) + 1;
    else if (CASES.has(kind) && kinds[opener + 1] === OPEN)
      start = this.after(opener + 1) + (kinds[this.after(opener + 1)] === INSIDE ? 1 : 0);
    return start < closer ? start : undefined;
  }

  private lastCommaOfLongList(first: number, to: number): number | undefined {
    let [last, commas] = [first, 0];
    for (let i = first; i < to && this.kinds[i] !== SEMICOLON && !CLOSERS.has(this.kinds[i]); i = this.after(i)) {
      if (this.kinds[i] === COMMA) [last, commas] = [i, commas + 1];
    }
    return commas >= LONG_LIST ? last : undefined;
  }
}
