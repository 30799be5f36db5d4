import { append } from '../base/collections.js';

export interface Bus<T> {
  name: string;
  /** The index of its first bit; absent for a single bit that keeps its whole name. */
  low?: number;
  /** Least significant first. */
  bits: T[];
}

interface Member<T> {
  name: string;
  index: number;
  bit: T;
}

/** Groups `a[0]`, `a[1]`, … into the bus `a`, in the order in which each bus first appears. Indices with a gap make no bus. */
export function groupBuses<T>(bits: readonly T[], nameOf: (bit: T, position: number) => string): Bus<T>[] {
  const groups = new Map<string, Member<T>[]>();
  bits.forEach((bit, position) => {
    const name = nameOf(bit, position);
    const indexed = /^(.+)\[(-?\d{1,9})\]$/.exec(name);
    append(groups, indexed?.[1].trimEnd() ?? name, { name, index: Number(indexed?.[2]), bit });
  });
  return [...groups].flatMap(([stem, members]) => busesOf(stem, members));
}

function busesOf<T>(stem: string, members: Member<T>[]): Bus<T>[] {
  const sorted = members.toSorted((a, b) => a.index - b.index);
  const low = sorted[0].index;
  if (sorted.every(({ index }, i) => index === low + i))
    return [{ name: stem, low, bits: sorted.map(({ bit }) => bit) }];
  return members.map(({ name, bit }) => ({ name, bits: [bit] }));
}
