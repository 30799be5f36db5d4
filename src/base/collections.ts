/** Adds an item to the list under a key, which it starts if there is none. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [item]);
  else list.push(item);
}

/** Binary search in `count` ascending keys: the last index whose key is at most `target`, or −1. */
export function lastAtOrBelow(count: number, key: (index: number) => number, target: number): number {
  let [below, above] = [-1, count];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (key(middle) <= target) below = middle;
    else above = middle;
  }
  return below;
}

/** The items with equal keys, in the order of their first appearance. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string | number): T[][] {
  const groups = new Map<string | number, T[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return [...groups.values()];
}

/** A copy with room for at least `length` entries, or the array itself if it has that. */
export function withRoom(array: Int32Array<ArrayBuffer>, length: number): Int32Array<ArrayBuffer> {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

export type OneOrMany<T> = T | readonly T[];

export function listOf<T>(value: OneOrMany<T> | undefined): T[] {
  return value === undefined ? [] : ([] as T[]).concat(value);
}
