// Terms as text: `(mul (zext 8 a4) 3)`. `a4` is an input of 4 bits and `3:8` a constant of 8; a bare second operand has
// the width of the first. `(slice LOW WIDTH t)`, `(zext WIDTH t)`, `(sext WIDTH t)` and `(rep WIDTH t)` take numbers first.
// `#1= t` names a term, and `#1` uses it again. A pair is its left side, its right side and perhaps an assumption.
import {
  binary,
  cat,
  constant,
  input,
  make,
  mux,
  not,
  rootsOf,
  slice,
  subterms,
  TRUE,
  type Pair,
  type Term,
} from './term.js';

const RESIZING = ['zext', 'sext', 'rep'];

export function parsePair(text: string): Pair {
  const tokens = text.match(/[()]|[^\s()]+/g)!.reverse();
  const named = new Map<string, Term>();
  const read = () => {
    const token = tokens.pop()!;
    if (token.endsWith('=')) return named.set(token.slice(0, -1), read()).get(token.slice(0, -1));
    if (token.startsWith('#')) return named.get(token);
    if (/^[a-z]/.test(token)) return input(token[0], Number(token.slice(1)));
    if (token.includes(':')) return constant(...(token.split(':').map(Number) as [number, number]));
    if (token !== '(') return Number(token);
    const op = tokens.pop()!;
    const args = [];
    while (tokens.at(-1) !== ')') args.push(read());
    tokens.pop();
    return apply(op, args);
  };
  return { left: read(), right: read(), assume: tokens.length > 0 ? read() : TRUE };
}

function apply(op: string, args): Term {
  if (RESIZING.includes(op)) return make(op, args[0], [args[1]]);
  if (op === 'slice') return slice(args[2], args[0], args[1]);
  if (op === 'cat') return cat(...args);
  if (op === 'not') return not(args[0]);
  return op === 'mux' ? mux(args[0], args[1], args[2]) : args.reduce((a, b) => binary(op, a, b));
}

export function formatPair(pair: Pair): string {
  const uses = [...rootsOf(pair), ...subterms(rootsOf(pair)).flatMap(({ args }) => args)];
  const names = new Map<Term, string>();
  const format = (term: Term): string => {
    const { op, width, args, n, name } = term;
    if (args.length === 0) return name ?? `${n}:${width}`;
    if (names.has(term)) return names.get(term)!;
    const numbers = op === 'slice' ? [n, width] : RESIZING.includes(op) ? [width] : [];
    const text = `(${[op, ...numbers, ...args.map(format)].join(' ')})`;
    if (uses.indexOf(term) === uses.lastIndexOf(term)) return text;
    names.set(term, `#${names.size + 1}`);
    return `${names.get(term)}= ${text}`;
  };
  return rootsOf(pair).map(format).join(' ');
}
