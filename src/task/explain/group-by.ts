import { append } from '../../base/collections.js';

/** The items with equal keys, in the order of their first appearance. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string | number): T[][] {
  const groups = new Map<string | number, T[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return [...groups.values()];
}
