import { append } from '../../base/collections.js';
import type { Terminal } from './parse.js';
import { errorOnLine } from './scanner.js';

export interface Bus<T extends Terminal> {
  name: string;
  /** Least significant first. */
  bits: T[];
}

interface Member<T> {
  name: string;
  index: number;
  terminal: T;
}

/**
 * Groups `a[0]`, `a[1]`, … into the bus `a`, in the order in which each bus first appears. Indices with a gap make no bus.
 * A terminal without a symbol is named by `prefix` and its position, as in the symbol table: `i0`, `o3`.
 */
export function groupBuses<T extends Terminal>(file: string, terminals: readonly T[], prefix: string): Bus<T>[] {
  const groups = new Map<string, Member<T>[]>();
  terminals.forEach((terminal, position) => {
    const name = terminal.symbol ?? `${prefix}${position}`;
    const indexed = /^(.+)\[(-?\d{1,9})\]$/.exec(name);
    const stem = indexed?.[1].trimEnd() ?? name;
    append(groups, stem, { name, index: Number(indexed?.[2]), terminal });
  });
  const buses = [...groups].flatMap(([stem, members]) => busesOf(stem, members));
  const seen = new Set<string>();
  for (const { name, bits } of buses) {
    if (seen.has(name)) throw errorOnLine(file, bits[0].line, `two signals are named "${name}"`, 'duplicate-name');
    seen.add(name);
  }
  return buses;
}

function busesOf<T extends Terminal>(stem: string, members: Member<T>[]): Bus<T>[] {
  const sorted = members.toSorted((a, b) => a.index - b.index);
  if (sorted.every(({ index }, i) => index === sorted[0].index + i))
    return [{ name: stem, bits: sorted.map(({ terminal }) => terminal) }];
  return members.map(({ name, terminal }) => ({ name, bits: [terminal] }));
}
