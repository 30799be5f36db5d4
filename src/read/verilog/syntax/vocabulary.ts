// The kinds of tokens are the terminals of the grammar. Ohm reads each kind as one character.
import { loadGrammar } from '../grammar.generated.js';

export type Kind = number;

const kinds = new Map<string, Kind>();
const terminals: string[] = [];

/** The kind of a keyword, of an operator, or of a class of tokens such as `NAME`. */
export function kindOf(terminal: string): Kind {
  let kind = kinds.get(terminal);
  if (kind === undefined) kinds.set(terminal, (kind = terminals.push(terminal) - 1));
  return kind;
}

export function terminalOf(kind: Kind): string {
  return terminals[kind];
}

export function kindSet(words: string): Set<Kind> {
  return new Set(words.split(' ').map(kindOf));
}

export const grammar = loadGrammar((terminal) => String.fromCharCode(kindOf(terminal)));

/** Keywords and operators. */
export const FIXED_TOKENS: ReadonlyMap<string, Kind> = new Map(
  [...kinds].filter(([terminal]) => !/^[A-Z]/.test(terminal)),
);

export const NAME = kindOf('NAME');
export const STRING = kindOf('STRING');
export const BASED = kindOf('BASED');
export const COMMA = kindOf(',');
export const COLON = kindOf(':');
export const SEMICOLON = kindOf(';');
export const OPEN = kindOf('(');
/** A character that no rule names. */
export const OTHER = kindOf('OTHER');
