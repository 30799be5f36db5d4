// The value of each term on every input, by arithmetic of its own.
import { folder, inputsOf, ones, rootsOf, type Pair, type Term } from './term.js';

const signed = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);

/** Before the result is cut to its width. `width` is that of the first operand. */
const MEANINGS: Record<string, (a: number, b: number, width: number) => number> = {
  not: (a) => ~a,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => Math.imul(a, b),
  div: (a, b) => (b === 0 ? 0 : a / b),
  rem: (a, b) => (b === 0 ? a : a % b),
  sdiv: (a, b, width) => (b === 0 ? 0 : signed(a, width) / signed(b, width)),
  srem: (a, b, width) => (b === 0 ? a : signed(a, width) % signed(b, width)),
  shl: (a, b) => (b > 31 ? 0 : a << b),
  shr: (a, b) => (b > 31 ? 0 : a >> b),
  sar: (a, b, width) => signed(a, width) >> Math.min(b, 31),
  eq: (a, b) => Number(a === b),
  lt: (a, b) => Number(a < b),
  slt: (a, b, width) => Number(signed(a, width) < signed(b, width)),
  zext: (a) => a,
  sext: (a, _, width) => signed(a, width),
  rep: (a) => -a,
};

/** A row is the bits of all inputs side by side. */
export interface Table {
  inputs: Term[];
  column(term: Term): Int32Array;
}

export interface Truth extends Table {
  /** The rows that meet the assumption. */
  rows: number[];
  /** Those of them on which the sides differ. */
  differences: number[];
}

export function tabulate(roots: readonly Term[]): Table {
  const inputs = inputsOf(roots);
  let bits = 0;
  const offsets = new Map(inputs.map(({ name, width }) => [name, (bits += width) - width]));
  const size = 2 ** bits;
  const column = folder<Int32Array>(({ op, width, args, n, name }, columns) => {
    const result = new Int32Array(size);
    const [a, b = a, c] = columns;
    const mask = ones(width) | 0;
    if (op === 'const') result.fill(n);
    else if (op === 'input')
      for (let row = 0, low = offsets.get(name)!; row < size; row++) result[row] = (row >> low) & mask;
    else if (op === 'slice') for (let row = 0; row < size; row++) result[row] = (a[row] >> n) & mask;
    else if (op === 'mux') for (let row = 0; row < size; row++) result[row] = a[row] === 1 ? b[row] : c[row];
    else if (op === 'cat')
      for (let i = args.length - 1; i >= 0; i--)
        for (let row = 0; row < size; row++) result[row] = (result[row] << args[i].width) | columns[i][row];
    else
      for (let row = 0, meaning = MEANINGS[op], from = args[0].width; row < size; row++)
        result[row] = meaning(a[row], b[row], from) & mask;
    return result;
  });
  return { inputs, column };
}

export function truthOf(pair: Pair): Truth {
  const table = tabulate(rootsOf(pair));
  const [left, right, assume] = rootsOf(pair).map(table.column);
  const rows: number[] = [];
  for (let row = 0; row < assume.length; row++) if (assume[row] === 1) rows.push(row);
  return { ...table, rows, differences: rows.filter((row) => left[row] !== right[row]) };
}
