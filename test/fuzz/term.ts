// Designs as the fuzzer sees them. Nothing here simplifies, and nothing is shared with the graph.

/** Values are JavaScript integers. */
export const WIDEST = 30;

export interface Term {
  op: string;
  width: number;
  args: Term[];
  /** The value of a constant, or the lowest bit of a slice. */
  n: number;
  /** Of an input. Its name ends in its width. */
  name?: string;
}

/** The claim that left = right wherever `assume` is 1. */
export interface Pair {
  left: Term;
  right: Term;
  assume: Term;
}

const COMPARISONS = ['eq', 'lt', 'slt'];

export const ones = (width: number): number => 2 ** width - 1;
export const make = (op: string, width: number, args: Term[], n = 0): Term => ({ op, width, args, n });
export const constant = (value: number, width: number): Term => make('const', width, [], value & ones(width));
export const input = (letter: string, width: number): Term => ({ ...make('input', width, []), name: letter + width });
export const TRUE = constant(1, 1);
export const FALSE = constant(0, 1);

/** A number takes the width of the first operand. */
export function binary(op: string, a: Term, b: Term | number): Term {
  return make(op, COMPARISONS.includes(op) ? 1 : a.width, [a, typeof b === 'number' ? constant(b, a.width) : b]);
}

export const [add, sub, mul, div, and, or, xor, shl, shr, eq, lt] = [
  'add',
  'sub',
  'mul',
  'div',
  'and',
  'or',
  'xor',
  'shl',
  'shr',
  'eq',
  'lt',
].map(
  (op) =>
    (a: Term, b: Term | number): Term =>
      binary(op, a, b),
);
export const not = (a: Term): Term => make('not', a.width, [a]);
export const neg = (a: Term): Term => sub(constant(0, a.width), a);
export const mux = (select: Term, a: Term, b: Term): Term => make('mux', a.width, [select, a, b]);
export const slice = (a: Term, low: number, width: number): Term => make('slice', width, [a], low);
export const bit = (a: Term, index: number): Term => slice(a, index, 1);
export const top = (a: Term): Term => bit(a, a.width - 1);
export const bitsOf = (a: Term): Term[] => Array.from({ length: a.width }, (_, i) => bit(a, i));
export const rep = (a: Term, width: number): Term => make('rep', width, [a]);
/** Least significant first. */
export const cat = (...parts: Term[]): Term =>
  make(
    'cat',
    parts.reduce((sum, part) => sum + part.width, 0),
    parts,
  );

export function resize(a: Term, width: number, signed = false): Term {
  if (width === a.width) return a;
  return width < a.width ? slice(a, 0, width) : make(signed ? 'sext' : 'zext', width, [a]);
}

export const rootsOf = ({ left, right, assume }: Pair): Term[] => [left, right, assume];

/** Operands before users. */
export function subterms(roots: readonly Term[]): Term[] {
  const seen = new Set<Term>();
  const visit = (term: Term): void => {
    if (seen.has(term)) return;
    term.args.forEach(visit);
    seen.add(term);
  };
  roots.forEach(visit);
  return [...seen];
}

/** A function of terms that is computed once for each, from its results on the operands. */
export function folder<T>(combine: (term: Term, args: T[]) => T): (term: Term) => T {
  const results = new Map<Term, T>();
  const fold = (term: Term): T => {
    let result = results.get(term);
    if (result === undefined) results.set(term, (result = combine(term, term.args.map(fold))));
    return result;
  };
  return fold;
}

export function replacer(old: Term, replacement: Term): (term: Term) => Term {
  return folder<Term>((term, args) =>
    term === old ? replacement : args.every((arg, i) => arg === term.args[i]) ? term : { ...term, args },
  );
}

/** One for each name. */
export function inputsOf(roots: readonly Term[]): Term[] {
  return [
    ...new Map(
      subterms(roots)
        .filter(({ op }) => op === 'input')
        .map((term) => [term.name, term]),
    ).values(),
  ];
}
