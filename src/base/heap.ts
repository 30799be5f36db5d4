/** A priority queue of small integers, highest score first, whose scores may change. */
export class Heap {
  readonly scores: number[] = [];
  private readonly items: number[] = [];
  /** −1 for an item that is not queued. */
  private readonly positions: number[] = [];

  get size(): number {
    return this.items.length;
  }

  get top(): number {
    return this.items[0];
  }

  has(item: number): boolean {
    return item < this.positions.length && this.positions[item] >= 0;
  }

  /** Sets an item's score, whether or not it is queued. */
  score(item: number, score: number): void {
    while (this.positions.length <= item) {
      this.positions.push(-1);
      this.scores.push(0);
    }
    const rises = score > this.scores[item];
    this.scores[item] = score;
    if (this.positions[item] < 0) return;
    if (rises) this.rise(item, this.positions[item]);
    else this.sink(item, this.positions[item]);
  }

  /** The item has a score. */
  push(item: number): void {
    if (this.positions[item] < 0) this.rise(item, this.items.push(item) - 1);
  }

  pop(): number {
    const { top } = this;
    const last = this.items.pop()!;
    this.positions[top] = -1;
    if (last !== top) this.sink(last, 0);
    return top;
  }

  private rise(item: number, from: number): void {
    const { items, scores, positions } = this;
    let at = from;
    for (
      let parent = (at - 1) >> 1;
      at > 0 && scores[items[parent]] < scores[item];
      at = parent, parent = (at - 1) >> 1
    ) {
      positions[(items[at] = items[parent])] = at;
    }
    positions[(items[at] = item)] = at;
  }

  private sink(item: number, from: number): void {
    const { items, scores, positions } = this;
    let at = from;
    for (let child = 2 * at + 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && scores[items[child + 1]] > scores[items[child]]) child++;
      if (scores[items[child]] <= scores[item]) break;
      positions[(items[at] = items[child])] = at;
    }
    positions[(items[at] = item)] = at;
  }
}
