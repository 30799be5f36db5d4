// The table of a user-defined primitive (IEEE 1800 §29.3).
import { fail, type At } from '../../source-error.js';
import type { Definition } from '../../syntax/ast.js';
import type { Tokens } from '../../syntax/tokens.js';

/** A set of levels is a text of those of `0`, `1` and `x` that it holds, in this order. */
export interface Row {
  /** For each input; for one that changes, the levels after that. */
  levels: string[];
  /** The input that changes, with its levels before. */
  edge?: { input: number; from: string };
  /** The levels of the state, in a sequential table. */
  state?: string;
  /** `0`, `1`, `x`, or `-` for no change. */
  output: string;
}

const LEVELS: Record<string, string> = { 0: '0', 1: '1', x: 'x', b: '01', '?': '01x' };
/** Of the changes that `p` and `n` stand for, only those between 0 and 1 are needed. */
const EDGES: Record<string, string> = { r: '(01)', f: '(10)', p: '(01)', n: '(10)', '*': '(??)' };
const ROW = /^((?:[01xb?rfpn*]|\([01xb?]{2}\))+)(?::([01xb?]))?:([01x-]);$/;

const tables = new WeakMap<Definition, Row[]>();

export function isSequential(tokens: Tokens, definition: Definition): boolean {
  return linesOf(tokens, definition).next().value?.text.split(':').length === 3;
}

export function rowsOf(tokens: Tokens, definition: Definition, inputs: number): Row[] {
  if (!tables.has(definition)) {
    const hasState = isSequential(tokens, definition);
    const rows = [...linesOf(tokens, definition)].map(({ text, at }) => rowOf(text, inputs, hasState, at));
    tables.set(definition, rows);
  }
  return tables.get(definition)!;
}

function* linesOf(tokens: Tokens, { name, items }: Definition): Generator<{ text: string; at: At }, undefined> {
  const table =
    items.find((item) => item.kind === 'table') ?? fail('syntax', `the primitive '${name.name}' has no table`, name.at);
  for (let at = table.at + 1, start = at, text = ''; at <= table.at + table.length; at++) {
    text += tokens.texts[at].toLowerCase();
    if (!text.endsWith(';') && at < table.at + table.length) continue;
    yield { text, at: start };
    [start, text] = [at + 1, ''];
  }
}

function rowOf(text: string, inputs: number, hasState: boolean, at: At): Row {
  const [, written = '', state, output] = ROW.exec(text) ?? [];
  const entries = (written.match(/\(..\)|./g) ?? []).map((entry) => EDGES[entry] ?? entry);
  const changes = entries.filter((entry) => entry.length > 1);
  const fits = hasState ? state !== undefined && changes.length <= 1 : !state && changes.length === 0 && output !== '-';
  if (entries.length !== inputs || !fits) {
    const needs = hasState ? "of which at most one changes, a ':', a state, a ':'" : "a ':'";
    fail('syntax', `a row of this table needs ${inputs} input(s), ${needs} and an output`, at);
  }
  return {
    levels: entries.map((entry) => LEVELS[entry.at(-2) ?? entry]),
    ...(changes.length > 0 && { edge: { input: entries.indexOf(changes[0]), from: LEVELS[changes[0][1]] } }),
    ...(hasState && { state: LEVELS[state] }),
    output,
  };
}
