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
